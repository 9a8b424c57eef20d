namespace Succinct.RunLength.Internals.Sources;

/// <summary>Binary search over the heads of some runs.</summary>
/// <param name="Runs">The source.</param>
/// <param name="FirstRun">Its number of the first run.</param>
/// <param name="RunCount">The runs to search.</param>
/// <param name="Start">Its position of the first element.</param>
/// <param name="Length">The elements to search.</param>
internal readonly record struct RunSearch<T, TRuns>(TRuns Runs, long FirstRun, long RunCount, long Start, long Length)
    where TRuns : IRuns<T>
{
    public long PartitionPoint(Func<T, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return StartOf(CountPassing(predicate, static (head, passes) => passes(head)));
    }

    public long BinarySearch(T value, IComparer<T>? comparer)
    {
        comparer ??= Comparer<T>.Default;
        long count = CountPassing((value, comparer), static (head, sought) => sought.comparer.Compare(head, sought.value) < 0);
        return count < RunCount && comparer.Compare(Runs.HeadAt(FirstRun + count), value) == 0 ? StartOf(count) : ~StartOf(count);
    }

    private long CountPassing<TState>(TState state, Func<T, TState, bool> passes)
    {
        (long low, long high) = (0, RunCount);
        while (low < high)
        {
            long middle = low + ((high - low) >> 1);
            (low, high) = passes(Runs.HeadAt(FirstRun + middle), state) ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private long StartOf(long run)
    {
        long end = Start;
        if (run > 0)
        {
            Runs.CopyEnds(FirstRun + run - 1, new Span<long>(ref end));
        }

        return Math.Min(end - Start, Length);
    }
}
