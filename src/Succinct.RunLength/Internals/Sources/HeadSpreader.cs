using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using Succinct.Internals;

namespace Succinct.RunLength.Internals.Sources;

/// <summary>
/// Repeats heads over their short runs, without a branch: a bit for each element says whether it takes the next head.
/// </summary>
/// <remarks>With vectors, the bits of a few elements choose a shuffle of the next few heads.</remarks>
internal static class HeadSpreader
{
    /// <summary>The elements after the last that a load of heads may touch.</summary>
    public const int Slack = 8;

    private static readonly byte[] FourLongs = Shuffles(elements: 4, partsEach: 2, partSize: 4);
    private static readonly byte[] TwoLongs = Shuffles(elements: 2, partsEach: 8, partSize: 1);
    private static readonly byte[] FourInts = Shuffles(elements: 4, partsEach: 4, partSize: 1);

    /// <param name="window">Ends its first <paramref name="length"/> elements with the heads.</param>
    /// <param name="length">The elements to fill.</param>
    /// <param name="count">The heads.</param>
    /// <param name="starts">A bit for each element, set where a run starts. The first does not matter.</param>
    public static void Spread<T>(Span<T> window, int length, int count, Span<ulong> starts)
    {
        ref T elements = ref MemoryMarshal.GetReference(window);

        // From here on, a bit says that the element after it takes the next head.
        starts[Bits.Words(length)] = 0;
        (nint next, nint head) = (0, length - count);
        for (int index = 0; next < length; index++)
        {
            ulong steps = (starts[index] >> 1) | (starts[index + 1] << 63);
            nint end = Math.Min(length, next + 64);
            if (IsShuffled<T>() && end == next + 64 && head + BitOperations.PopCount(steps) + Slack <= window.Length)
            {
                SpreadWord(
                    ref Unsafe.As<T, byte>(ref Unsafe.Add(ref elements, next)),
                    ref Unsafe.As<T, byte>(ref Unsafe.Add(ref elements, head)),
                    steps,
                    Unsafe.SizeOf<T>()
                );
                (next, head) = (end, head + BitOperations.PopCount(steps));
            }

            for (; next < end; next++, steps >>= 1)
            {
                Unsafe.Add(ref elements, next) = Unsafe.Add(ref elements, head);
                head += (nint)(steps & 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsShuffled<T>() =>
        (Ssse3.IsSupported || AdvSimd.Arm64.IsSupported)
        && !RuntimeHelpers.IsReferenceOrContainsReferences<T>()
        && (Unsafe.SizeOf<T>() == 8 || Unsafe.SizeOf<T>() == 4);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SpreadWord(ref byte target, ref byte heads, ulong steps, int size)
    {
        bool isWide = size == 8 && Avx2.IsSupported;
        int group = isWide || size == 4 ? 4 : 2;
        ref byte shuffles = ref MemoryMarshal.GetArrayDataReference(
            isWide ? FourLongs
            : size == 8 ? TwoLongs
            : FourInts
        );
        nuint read = 0;
        for (nuint written = 0; written < (nuint)(64 * size); written += (nuint)(group * size), steps >>= group)
        {
            nuint bits = (nuint)steps & (nuint)((1 << group) - 1);
            nuint shuffle = bits * (nuint)(group * size);
            if (isWide)
            {
                Avx2.PermuteVar8x32(
                        Vector256.LoadUnsafe(ref heads, read).AsInt32(),
                        Vector256.LoadUnsafe(ref shuffles, shuffle).AsInt32()
                    )
                    .AsByte()
                    .StoreUnsafe(ref target, written);
            }
            else
            {
                (Vector128<byte> some, Vector128<byte> order) = (
                    Vector128.LoadUnsafe(ref heads, read),
                    Vector128.LoadUnsafe(ref shuffles, shuffle)
                );
                (Ssse3.IsSupported ? Ssse3.Shuffle(some, order) : AdvSimd.Arm64.VectorTableLookup(some, order)).StoreUnsafe(
                    ref target,
                    written
                );
            }

            // The count of ones of each number below 16, in four bits each.
            read += (nuint)((0x4332_3221_3221_2110UL >> (4 * (int)bits)) & 15) * (nuint)size;
        }
    }

    /// <summary>For each value of the bits, the index of the part of a head that each part of the elements takes.</summary>
    private static byte[] Shuffles(int elements, int partsEach, int partSize)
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
