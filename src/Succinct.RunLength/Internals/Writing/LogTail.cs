using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Log;
using Succinct.RunLength.Internals.Manifests;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Writing;

/// <summary>A writer's elements after the last full part, whatever their type. All members need the writer's lock.</summary>
internal abstract class LogTail
{
    public abstract long Start { get; }

    public abstract long End { get; }

    /// <summary>The runs before the tail, or -1 if they are not counted.</summary>
    public abstract long FirstRun { get; }

    /// <summary>The runs up to its end, or -1.</summary>
    public abstract long EndRun { get; }

    /// <summary>The tail as it was found, if it has other fields than today's type. It becomes a part as it is.</summary>
    public EncodedPart? Foreign { get; set; }

    /// <summary>The elements from a position on as a record of the journal, or null if there are none.</summary>
    public EncodedPart? EncodeFrom(long position) => position == End ? null : Encode(position, hasStatistics: false);

    /// <summary>All elements, which are one or more, as a part.</summary>
    public EncodedPart ToPart() => (Foreign ?? Encode(Start, hasStatistics: true)) with { FirstRun = FirstRun };

    /// <summary>Takes the journal's elements of a log that has just been opened, or refuses the log.</summary>
    /// <param name="manifest">Its manifest.</param>
    /// <param name="records">Its journal.</param>
    /// <param name="start">The position of its first element.</param>
    public abstract void Load(Manifest manifest, JournalRecord[] records, long start);

    /// <summary>A stored schema with all that the writer knows of its members.</summary>
    public virtual Schema Describe(Schema stored) => stored;

    /// <summary>Drops the elements, which are in a file now.</summary>
    /// <param name="endRun">The runs up to their end, or -1.</param>
    public abstract void Clear(long endRun);

    protected abstract EncodedPart Encode(long position, bool hasStatistics);
}

/// <inheritdoc/>
internal sealed class LogTail<T>(LogElements<T> elements, Schema schema, string folder) : LogTail, IDisposable
{
    private readonly PartEncoder _encoder = new(schema);

    public LogElements<T> Elements => elements;

    public override long Start => elements.TailStart;

    public override long End => elements.End;

    public override long FirstRun => elements.TailRun;

    public override long EndRun => FirstRun < 0 ? -1 : FirstRun + elements.Tail.RunCount;

    public override void Load(Manifest manifest, JournalRecord[] records, long start)
    {
        elements.Start(manifest, start);
        elements.Load(records, long.MaxValue);
    }

    public override Schema Describe(Schema stored) => elements.Binder.Describe(stored);

    public override void Clear(long endRun)
    {
        elements.StartTail(End, endRun);
        Foreign = null;
    }

    public void Dispose() => _encoder.Dispose();

    protected override EncodedPart Encode(long position, bool hasStatistics)
    {
        EncodedPart part = _encoder.Encode(
            elements.Tail.Columns,
            position - Start,
            elements.Tail.End,
            position,
            long.MaxValue,
            hasStatistics
        );
        return part.End == End
            ? part.Detach()
            : throw new InvalidDataException($"The journal in '{folder}' holds more runs than a part.");
    }
}
