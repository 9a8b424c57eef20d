using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Succinct.Graphs.Internals.Pumping;

/// <summary>Compacts the lanes of an AVX2 vector, which has no instruction for it.</summary>
internal static class Lanes
{
    /// <summary>For each mask of four lanes, the 32-bit halves of the chosen ones, in order.</summary>
    private static ReadOnlySpan<int> Orders =>
        [
            0, 0, 0, 0, 0, 0, 0, 0,
            0, 1, 0, 0, 0, 0, 0, 0,
            2, 3, 0, 0, 0, 0, 0, 0,
            0, 1, 2, 3, 0, 0, 0, 0,
            4, 5, 0, 0, 0, 0, 0, 0,
            0, 1, 4, 5, 0, 0, 0, 0,
            2, 3, 4, 5, 0, 0, 0, 0,
            0, 1, 2, 3, 4, 5, 0, 0,
            6, 7, 0, 0, 0, 0, 0, 0,
            0, 1, 6, 7, 0, 0, 0, 0,
            2, 3, 6, 7, 0, 0, 0, 0,
            0, 1, 2, 3, 6, 7, 0, 0,
            4, 5, 6, 7, 0, 0, 0, 0,
            0, 1, 4, 5, 6, 7, 0, 0,
            2, 3, 4, 5, 6, 7, 0, 0,
            0, 1, 2, 3, 4, 5, 6, 7,
        ];

    /// <summary>Writes the lanes that a mask chooses, then junk up to four in all, and returns how many were chosen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint Keep(Vector256<long> lanes, uint mask, ref long destination)
    {
        Vector256<int> order = Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(Orders), 8 * mask);
        Avx2.PermuteVar8x32(lanes.AsInt32(), order).AsInt64().StoreUnsafe(ref destination);
        return (nint)uint.PopCount(mask);
    }
}
