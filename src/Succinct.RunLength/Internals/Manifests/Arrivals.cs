using Succinct.Internals.Serialization;

namespace Succinct.RunLength.Internals.Manifests;

/// <summary>The elements from a position up to the next step's had all arrived by a time, in ticks of UTC.</summary>
internal readonly record struct ArrivalStep(long Start, long Time);

/// <summary>When a log's elements arrived, as a manifest records it. Immutable.</summary>
/// <param name="Steps">They are in order. Those before the first have been removed.</param>
/// <param name="End">Where the last step ends.</param>
/// <param name="LastTime">The latest time that the log has known.</param>
/// <param name="JournalTime">The elements after the end had arrived by this time. It is 0 if their times are not known.</param>
internal sealed record Arrivals(ArrivalStep[] Steps, long End, long LastTime, long JournalTime)
{
    public const int MostSteps = 48;

    /// <summary>What they take of a manifest at most.</summary>
    public const int MostBytes = 2 * Varint.MaxBytes * (MostSteps + 2);

    public static Arrivals Read(FrameReader frame)
    {
        long end = frame.ReadNumber(0, long.MaxValue, "the end of the times of arrival");
        long lastTime = ReadTime();
        long journalTime = ReadTime();
        List<ArrivalStep> steps = [];
        long start = 0;
        while (!frame.Rest.IsEmpty)
        {
            start += frame.ReadNumber(0, end - start, "the position of a time of arrival");
            steps.Add(new ArrivalStep(start, ReadTime()));
        }

        return new Arrivals([.. steps], end, lastTime, journalTime);

        long ReadTime() => frame.ReadNumber(0, 2 * DateTime.MaxValue.Ticks, "a time of arrival");
    }

    public void Write(FrameWriter writer)
    {
        Array.ForEach([End, LastTime, JournalTime], writer.WriteNumber);
        long start = 0;
        foreach (ArrivalStep step in Steps)
        {
            writer.WriteNumber(step.Start - start);
            writer.WriteNumber(step.Time);
            start = step.Start;
        }
    }

    /// <summary>The times of the elements before a position, and of none after it.</summary>
    public Arrivals Before(long position) =>
        position > End && JournalTime > 0
            ? new([.. Steps, new(End, JournalTime)], position, LastTime, JournalTime: 0)
            : new([.. Steps.Where(step => step.Start < position)], Math.Min(End, position), LastTime, JournalTime: 0);
}
