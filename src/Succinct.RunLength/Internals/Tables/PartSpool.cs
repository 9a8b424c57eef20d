using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Tables;

/// <summary>Keeps parts in a hidden file until all are known, and then gives them back in order.</summary>
/// <remarks>Each is a frame, so that a failing disk cannot get wrong values into a file with right checksums.</remarks>
/// <param name="neighbor">A full path. The file lies in the same folder.</param>
internal sealed class PartSpool(string neighbor) : IDisposable
{
    private readonly Draft _file = new(neighbor, FileAccess.ReadWrite);
    private readonly FrameWriter _writer = new();
    private readonly FrameWriter _section = new();

    /// <summary>The elements of all parts.</summary>
    public long Length { get; private set; }

    public void Add(EncodedPart part)
    {
        _writer.WriteNumber(part.Length);
        for (int field = 0; field < part.ChunkEnds.Length; field++)
        {
            _section.Length = 0;
            StatisticsFormat.Write(_section, part.Schema.Fields[field].Kind, part.Statistics[field]);
            _writer.WriteNumber(part.ChunkEnds[field]);
            _writer.WriteNumber(_section.Length);
            _writer.WriteBytes(_section.Body);
        }

        _writer.WriteNumber(part.Blocks.Length);
        foreach (TaggedBlock block in part.Blocks)
        {
            Array.ForEach([block.Tag, block.Field, block.Start, block.End], _writer.WriteNumber);
        }

        _writer.WriteBytes(part.Bytes);
        _file.Stream.Write(_writer.EndFrame(salt: 0, Length, out _));
        Length += part.Length;
    }

    /// <summary>Each part is valid until the next.</summary>
    /// <param name="schema">The fields, which may differ from those of the added parts in whether they are nullable.</param>
    /// <param name="cancellation">Ends the reading.</param>
    public IEnumerable<EncodedPart> Read(Schema schema, CancellationToken cancellation)
    {
        _file.Stream.Position = 0;
        var input = new SavedStream(Transport.Blocking(_file.Stream), SavedKind.LogParts);
        long start = 0;
        while (start < Length)
        {
            cancellation.ThrowIfCancellationRequested();
            EncodedPart part = ReadPart(Transport.Result(input.ReadSaltedAsync(salt: 0, start).AsTask()), schema, start);
            start = part.End;
            yield return part;
        }
    }

    public void Dispose() => _file.Dispose();

    private static EncodedPart ReadPart(FrameReader frame, Schema schema, long start)
    {
        long length = frame.ReadNumber(1, long.MaxValue, "the length of a part");
        int[] ends = new int[schema.Fields.Length];
        var statistics = new Statistics[ends.Length];
        for (int field = 0; field < ends.Length; field++)
        {
            ends[field] = Next();
            statistics[field] = StatisticsFormat.Read(frame.ReadSection(), schema.Fields[field].Kind);
        }

        var blocks = new TaggedBlock[Next()];
        for (int number = 0; number < blocks.Length; number++)
        {
            blocks[number] = new TaggedBlock(Next(), Next(), Next(), Next());
        }

        return new EncodedPart(schema, start, length, frame.Remainder, ends) { Statistics = statistics, Blocks = blocks };

        int Next() => (int)frame.ReadNumber(0, int.MaxValue, "a place in a part");
    }
}
