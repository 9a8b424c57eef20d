using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Succinct.Graphs.Internals.Pumping;

/// <summary>Picks some of four numbers without a branch, in one vector of AVX2 or in two of 128 bits.</summary>
internal static class Compaction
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

    /// <summary>A bit for each of four numbers that is below a bound, given in every lane. No difference overflows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Below(ref long four, Vector256<long> bounds)
    {
        if (Avx2.IsSupported)
        {
            return (Vector256.LoadUnsafe(ref four) - bounds).ExtractMostSignificantBits();
        }

        Vector128<long> low = Vector128.LoadUnsafe(ref four) - bounds.GetLower();
        Vector128<long> high = Vector128.LoadUnsafe(ref four, 2) - bounds.GetLower();
        return Vector128.Narrow(low >>> 32, high >>> 32).ExtractMostSignificantBits();
    }

    /// <summary>The same for those that are not negative either.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Within(ref long four, Vector256<long> bounds) =>
        Avx2.IsSupported
            ? Vector256
                .AndNot(Vector256.LoadUnsafe(ref four) - bounds, Vector256.LoadUnsafe(ref four))
                .ExtractMostSignificantBits()
            : Below(ref four, bounds) & ~Below(ref four, default);

    /// <summary>Writes the numbers that a mask chooses, then junk up to four in all, and returns how many were chosen.</summary>
    /// <remarks>It may read a fifth number.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint Keep(ref long four, uint mask, ref long destination)
    {
        if (Avx2.IsSupported)
        {
            Vector256<int> order = Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(Orders), 8 * mask);
            Avx2.PermuteVar8x32(Vector256.LoadUnsafe(ref four).AsInt32(), order).AsInt64().StoreUnsafe(ref destination);
            return (nint)uint.PopCount(mask);
        }

        // Of two numbers, the chosen ones come first if the load starts at the second wherever the first is not chosen.
        Vector128.LoadUnsafe(ref four, ~mask & 1).StoreUnsafe(ref destination);
        Vector128.LoadUnsafe(ref four, 3 - ((mask >> 2) & 1)).StoreUnsafe(ref destination, CountOf(mask & 3));
        return (nint)CountOf(mask);
    }

    /// <summary>The same for four consecutive numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint KeepFrom(long first, uint mask, ref long destination)
    {
        ref int halves = ref Unsafe.Add(ref MemoryMarshal.GetReference(Orders), 8 * mask);
        if (Avx2.IsSupported)
        {
            ((Vector256.LoadUnsafe(ref halves).AsInt64() >>> 33) + Vector256.Create(first)).StoreUnsafe(ref destination);
            return (nint)uint.PopCount(mask);
        }

        ((Vector128.LoadUnsafe(ref halves).AsInt64() >>> 33) + Vector128.Create(first)).StoreUnsafe(ref destination);
        ((Vector128.LoadUnsafe(ref halves, 4).AsInt64() >>> 33) + Vector128.Create(first)).StoreUnsafe(ref destination, 2);
        return (nint)CountOf(mask);
    }

    /// <summary>The ones in four bits, from a table within a number. ARM64 counts bits only in its vector registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nuint CountOf(uint mask) => (nuint)(0x4332322132212110 >> (int)(4 * mask)) & 7;
}
