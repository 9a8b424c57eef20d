using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Succinct.Graphs.Internals;

namespace Succinct.Partitioning.Internals.OnePass;

/// <summary>Sorts out a node's neighbours without a branch on any of them.</summary>
internal static class NeighborSieve
{
    /// <summary>Counts the neighbours before <paramref name="node"/>, and copies out those before <paramref name="runStart"/>.</summary>
    /// <remarks>Both arrays need a batch's padding.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (nint Earlier, nint Older) Sift(ref long neighbors, nint count, long node, long runStart, ref long older)
    {
        nint earlierCount = 0, olderCount = 0;
        if (Avx2.IsSupported)
        {
            Vector256<long> nodes = Vector256.Create(node);
            Vector256<long> runStarts = Vector256.Create(runStart);
            for (nint i = 0; i < count; i += 8)
            {
                uint inside = (1u << (int)Succinct.Internals.Bits.Min(count - i, 8)) - 1;
                Vector256<long> low = Vector256.LoadUnsafe(ref neighbors, (nuint)i);
                Vector256<long> high = Vector256.LoadUnsafe(ref neighbors, (nuint)i + 4);
                uint isEarlier = ((low - nodes).ExtractMostSignificantBits() | ((high - nodes).ExtractMostSignificantBits() << 4)) & inside;
                earlierCount += (nint)uint.PopCount(isEarlier);
                olderCount += Lanes.Keep(low, (low - runStarts).ExtractMostSignificantBits() & inside, ref Unsafe.Add(ref older, olderCount));
                olderCount += Lanes.Keep(high, (high - runStarts).ExtractMostSignificantBits() & (inside >> 4), ref Unsafe.Add(ref older, olderCount));
            }

            return (earlierCount, olderCount);
        }

        for (nint i = 0; i < count; i++)
        {
            long neighbor = Unsafe.Add(ref neighbors, i);
            Unsafe.Add(ref older, olderCount) = neighbor;
            earlierCount += (nint)((neighbor - node) >>> 63);
            olderCount += (nint)((neighbor - runStart) >>> 63);
        }

        return (earlierCount, olderCount);
    }
}
