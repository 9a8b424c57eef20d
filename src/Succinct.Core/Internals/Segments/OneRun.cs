namespace Succinct.Internals.Segments;

/// <summary>Consecutive ones, from <paramref name="Start"/> up to but not including <paramref name="End"/>.</summary>
internal record struct OneRun(long Start, long End)
{
    public readonly long Length => End - Start;

    /// <summary>
    /// Joins one or more ascending positions into runs, and returns how many. There has to be room for one a position.
    /// </summary>
    public static int Find(ReadOnlySpan<long> ones, Span<OneRun> runs)
    {
        long start = ones[0];
        long end = start;
        long last = 0;
        foreach (long one in ones)
        {
            long isNew = (end - one) >> 63;
            last -= isNew;
            start += (one - start) & isNew;
            end = one + 1;
            runs[(int)last] = new OneRun(start, end);
        }

        return (int)last + 1;
    }

    public static long CountOnes(ReadOnlySpan<OneRun> runs)
    {
        long count = 0;
        foreach (OneRun run in runs)
        {
            count += run.Length;
        }

        return count;
    }
}
