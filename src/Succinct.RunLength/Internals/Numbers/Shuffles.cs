using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Succinct.RunLength.Internals.Numbers;

/// <summary>
/// Spreads consecutive values over a vector. Each element has a bit, which says whether the next takes a new value.
/// </summary>
internal static class Shuffles
{
    private static readonly byte[] FourLongs = Create(elements: 4, partsEach: 2, partSize: 4);
    private static readonly byte[] TwoLongs = Create(elements: 2, partsEach: 8, partSize: 1);
    private static readonly byte[] FourInts = Create(elements: 4, partsEach: 4, partSize: 1);

    public static bool IsSupported
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            Vector<long>.Count == 4
                ? Avx2.IsSupported
                : Vector<long>.Count == 2 && (Ssse3.IsSupported || AdvSimd.Arm64.IsSupported);
    }

    public static ref byte ForLongs => ref MemoryMarshal.GetArrayDataReference(Vector<long>.Count == 4 ? FourLongs : TwoLongs);

    public static ref byte ForInts => ref MemoryMarshal.GetArrayDataReference(FourInts);

    /// <summary>The lowest bits of a word, one for each long of a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nuint BitsOf(ulong word) => (nuint)word & (nuint)((1 << Vector<long>.Count) - 1);

    /// <summary>The ones of up to four bits. ARM64 would count them in a vector register.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint CountOf(nuint bits) =>
        Popcnt.IsSupported ? (nint)nuint.PopCount(bits) : (nint)((0x4332_3221_3221_2110UL >> (4 * (int)bits)) & 15);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<long> Spread(ref long values, ref byte table, nuint bits) =>
        Vector<long>.Count == 4
            ? Avx2.PermuteVar8x32(
                    Vector256.LoadUnsafe(ref values).AsInt32(),
                    Vector256.LoadUnsafe(ref table, bits * 32).AsInt32()
                )
                .AsInt64()
                .AsVector()
            : Spread(Vector128.LoadUnsafe(ref values).AsByte(), ref table, bits).AsInt64().AsVector();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> Spread(Vector128<byte> values, ref byte table, nuint bits) =>
        Ssse3.IsSupported
            ? Ssse3.Shuffle(values, Vector128.LoadUnsafe(ref table, bits * 16))
            : AdvSimd.Arm64.VectorTableLookup(values, Vector128.LoadUnsafe(ref table, bits * 16));

    /// <summary>For each value of the bits, the index of the part of a value that each part of the elements takes.</summary>
    private static byte[] Create(int elements, int partsEach, int partSize)
    {
        byte[] table = new byte[(elements * partsEach * partSize) << elements];
        for (int part = 0; part < table.Length / partSize; part++)
        {
            (int bits, int element) = Math.DivRem(part / partsEach, elements);
            table[part * partSize] = (byte)(
                (BitOperations.PopCount((uint)bits & ((1u << element) - 1)) * partsEach) + (part % partsEach)
            );
        }

        return table;
    }
}
