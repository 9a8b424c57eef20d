using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using Succinct.Internals;

namespace Succinct.RunLength.Internals.Numbers;

/// <summary>Moves values within a vector, as a bit for each element says. A table has the order for any bits.</summary>
internal static class Shuffles
{
    private static readonly byte[] SpreadLongs = CreateForLongs(SpreadSource);
    private static readonly byte[] PickedLongs = CreateForLongs(PickedSource);
    private static readonly byte[] SpreadInts = Create(elements: 4, partsEach: 4, partSize: 1, SpreadSource);

    public static bool IsSupported
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            Vector<long>.Count == 4
                ? Avx2.IsSupported
                : Vector<long>.Count == 2 && (Ssse3.IsSupported || AdvSimd.Arm64.IsSupported);
    }

    /// <summary>Spreads consecutive values. An element's bit says whether the next element takes a new value.</summary>
    public static ref byte SpreadingLongs => ref MemoryMarshal.GetArrayDataReference(SpreadLongs);

    /// <inheritdoc cref="SpreadingLongs"/>
    public static ref byte SpreadingInts => ref MemoryMarshal.GetArrayDataReference(SpreadInts);

    /// <summary>Moves the elements whose bits are set to the front.</summary>
    public static ref byte PickingLongs => ref MemoryMarshal.GetArrayDataReference(PickedLongs);

    /// <summary>The sign of each element, as a bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nuint SignsOf(Vector<long> values) =>
        Vector<long>.Count == 4
            ? values.AsVector256().ExtractMostSignificantBits()
            : values.AsVector128().ExtractMostSignificantBits();

    /// <summary>The lowest bits of a word, one for each long of a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nuint BitsOf(ulong word) => (nuint)word & (nuint)((1 << Vector<long>.Count) - 1);

    /// <summary>The ones of up to four bits. ARM64 would count them in a vector register.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint CountOf(nuint bits) =>
        Popcnt.IsSupported ? (nint)nuint.PopCount(bits) : (nint)((0x4332_3221_3221_2110UL >> (4 * (int)bits)) & 15);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<long> Apply(Vector<long> values, ref byte table, nuint bits) =>
        Vector<long>.Count == 4
            ? Avx2.PermuteVar8x32(values.AsVector256().AsInt32(), Vector256.LoadUnsafe(ref table, bits * 32).AsInt32())
                .AsInt64()
                .AsVector()
            : Apply(values.AsVector128().AsByte(), ref table, bits).AsInt64().AsVector();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> Apply(Vector128<byte> values, ref byte table, nuint bits) =>
        Ssse3.IsSupported
            ? Ssse3.Shuffle(values, Vector128.LoadUnsafe(ref table, bits * 16))
            : AdvSimd.Arm64.VectorTableLookup(values, Vector128.LoadUnsafe(ref table, bits * 16));

    private static int SpreadSource(int bits, int element) => BitOperations.PopCount((uint)bits & ((1u << element) - 1));

    private static int PickedSource(int bits, int element) =>
        element < BitOperations.PopCount((uint)bits) ? Bits.SelectByPrefixSums((uint)bits, element) : 0;

    private static byte[] CreateForLongs(Func<int, int, int> sourceOf) =>
        Vector<long>.Count == 4
            ? Create(elements: 4, partsEach: 2, partSize: 4, sourceOf)
            : Create(elements: 2, partsEach: 8, partSize: 1, sourceOf);

    /// <summary>For each value of the bits, the index of the part of a value that each part of the elements takes.</summary>
    private static byte[] Create(int elements, int partsEach, int partSize, Func<int, int, int> sourceOf)
    {
        byte[] table = new byte[(elements * partsEach * partSize) << elements];
        for (int part = 0; part < table.Length / partSize; part++)
        {
            (int bits, int element) = Math.DivRem(part / partsEach, elements);
            table[part * partSize] = (byte)((sourceOf(bits, element) * partsEach) + (part % partsEach));
        }

        return table;
    }
}
