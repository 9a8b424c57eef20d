using Succinct.Internals;
using Succinct.Internals.Segments;

namespace Succinct;

/// <summary>
/// Consecutive ones of a bit vector, with a zero or the vector's end on either side. Immutable, and so thread-safe.
/// </summary>
/// <param name="Start">The position of the first.</param>
/// <param name="Length">How many they are.</param>
public readonly record struct BitRun(long Start, long Length)
{
    /// <summary>The position after the last.</summary>
    public long End => Start + Length;
}

public sealed partial class LearnedBitVector
{
    /// <summary>
    /// The stretches of ones, ascending. Long ones take O(1) each. Ones that are appended during a walk are not seen.
    /// </summary>
    public IEnumerable<BitRun> OneRuns
    {
        get
        {
            (int generation, long count, long length) = (Generation, OneCount, Length);
            var runs = new OneRun[RunsEncoding.MaxBatch];
            BitRun open = default;
            for (long rank = 0; rank < count;)
            {
                Throw.IfCleared(generation, Generation);
                for (int i = 0, found = CopyRuns(ref rank, count - rank, runs); i < found && runs[i].Start < length; i++)
                {
                    if (open.Length > 0 && open.End < runs[i].Start)
                    {
                        yield return open;
                    }

                    long start = open.Length > 0 && open.End == runs[i].Start ? open.Start : runs[i].Start;
                    open = new BitRun(start, Math.Min(runs[i].End, length) - start);
                }
            }

            if (open.Length > 0)
            {
                yield return open;
            }
        }
    }
}
