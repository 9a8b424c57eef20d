using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals.Sources;
using Succinct.RunLength.Internals.Stores;

namespace Succinct.RunLength.Internals.Queries;

/// <summary>Appends the elements at the ones of a bit vector to an empty store. It reads no part that has no one.</summary>
internal static class Filtering
{
    /// <summary>Where the next ones are this far apart in the mean, each is read alone.</summary>
    private const int WideGap = 64;

    private const int LoneOnes = 16;

    [SkipLocalsInit]
    public static void Apply<T>(RunSource<T> source, long origin, LearnedBitVector bits, RunStore<T> result)
    {
        Span<long> ones = stackalloc long[LoneOnes];
        using var buffers = new RunBuffers<T>();
        while (result.End < bits.OneCount)
        {
            int count = bits.CopyOnes(result.End, ones);
            if (ones[count - 1] - ones[0] >= WideGap * (count - 1))
            {
                foreach (long one in ones[..count])
                {
                    result.Add(source.ValueAt(origin + one), 1);
                }

                continue;
            }

            count = source.ReadPieces(origin + ones[0], origin + bits.Length, buffers.Heads, buffers.Ends);
            Span<long> ranks = buffers.Ends[..count];
            bits.CountThrough(ranks, -origin - 1, ranks);
            count = KeepThoseWithOnes(buffers.Heads, ranks, result.End);
            result.AddRuns(buffers.Heads[..count], ranks[..count]);
        }
    }

    private static int KeepThoseWithOnes<T>(Span<T> heads, Span<long> ranks, long before)
    {
        int count = 0;
        for (int run = 0; run < ranks.Length; run++)
        {
            long rank = ranks[count] = ranks[run];
            heads[count] = heads[run];
            count -= (int)((before - rank) >> 63);
            before = rank;
        }

        return count;
    }
}
