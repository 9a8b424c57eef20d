using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Sources;

/// <summary>Runs by their numbers. Positions and numbers are the source's own, and are not checked.</summary>
internal interface IRuns<T>
{
    /// <summary>The number of the run that holds a position.</summary>
    long RunAt(long position);

    /// <summary>Copies the ends of one or more runs from that one on, and returns how many.</summary>
    int CopyEnds(long run, Span<long> ends);

    void CopyHeads(long run, Span<T> heads);

    T HeadAt(long run);

    /// <summary>
    /// Copies a bit for each of some positions of a run and after, set where a run starts, if that is how they are kept.
    /// </summary>
    bool TryCopyStarts(long run, long position, int length, Span<ulong> words);
}

/// <summary>What a source does, for runs that have numbers.</summary>
internal static class NumberedRuns<T, TRuns>
    where TRuns : IRuns<T>
{
    public static int ReadPieces(TRuns runs, long position, long end, Span<T> heads, Span<long> ends)
    {
        long run = runs.RunAt(position);
        int most = (int)Math.Min(heads.Length, end - position);
        int count = 0;
        do
        {
            count += runs.CopyEnds(run + count, ends[count..most]);
        } while (count < most && ends[count - 1] < end);

        if (ends[count - 1] >= end)
        {
            count = Sequences.CountAtMost(ends[..count], end - 1) + 1;
            ends[count - 1] = end;
        }

        runs.CopyHeads(run, heads[..count]);
        return count;
    }

    /// <param name="runs">The runs.</param>
    /// <param name="position">A position.</param>
    /// <param name="first">The first position that the source still has.</param>
    public static (long Start, long End) BoundsAt(TRuns runs, long position, long first)
    {
        long run = runs.RunAt(position);
        return (run == (first == 0 ? 0 : runs.RunAt(first)) ? first : EndOf(runs, run - 1), EndOf(runs, run));
    }

    public static long PartitionPoint<TState>(TRuns runs, long start, long end, TState state, Func<T, TState, bool> passes)
    {
        (long first, long high) = start == end ? (0, 0) : (runs.RunAt(start), runs.RunAt(end - 1) + 1);
        long low = first;
        while (low < high)
        {
            long middle = low + ((high - low) >> 1);
            (low, high) = passes(runs.HeadAt(middle), state) ? (middle + 1, high) : (low, middle);
        }

        return low == first ? start : Math.Min(end, EndOf(runs, low - 1));
    }

    public static long EndOf(TRuns runs, long run)
    {
        long end = 0;
        runs.CopyEnds(run, new Span<long>(ref end));
        return end;
    }
}
