using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Succinct.Internals;

namespace Succinct.RunLength.Internals.Numbers;

/// <summary>
/// Repeats heads over their short runs, without a branch: a bit for each element says whether it takes the next head.
/// </summary>
internal static class HeadSpreader
{
    /// <summary>The elements after the last that a load of heads may touch.</summary>
    public const int Slack = 4;

    /// <param name="window">Ends its first <paramref name="length"/> elements with the heads.</param>
    /// <param name="length">The elements to fill.</param>
    /// <param name="count">The heads.</param>
    /// <param name="starts">A bit for each element, set where a run starts, and a spare word. The first does not matter.</param>
    public static void Spread<T>(Span<T> window, int length, int count, Span<ulong> starts)
    {
        ref T elements = ref MemoryMarshal.GetReference(window);
        starts[Bits.Words(length)] = 0;
        (nint next, nint head) = (0, length - count);
        for (int index = 0; next < length; index++)
        {
            // Here a bit says that the element after it takes the next head.
            ulong steps = (starts[index] >> 1) | (starts[index + 1] << 63);
            nint end = Math.Min(length, next + 64);
            if (IsShuffled<T>() && end == next + 64 && head + BitOperations.PopCount(steps) + Slack <= window.Length)
            {
                if (Unsafe.SizeOf<T>() == sizeof(long))
                {
                    SpreadLongs(
                        ref Unsafe.As<T, long>(ref Unsafe.Add(ref elements, next)),
                        ref Unsafe.As<T, long>(ref Unsafe.Add(ref elements, head)),
                        steps
                    );
                }
                else
                {
                    SpreadInts(
                        ref Unsafe.As<T, int>(ref Unsafe.Add(ref elements, next)),
                        ref Unsafe.As<T, int>(ref Unsafe.Add(ref elements, head)),
                        steps
                    );
                }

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
        Shuffles.IsSupported
        && !RuntimeHelpers.IsReferenceOrContainsReferences<T>()
        && (Unsafe.SizeOf<T>() == 8 || Unsafe.SizeOf<T>() == 4);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SpreadLongs(ref long target, ref long heads, ulong steps)
    {
        ref byte table = ref Shuffles.SpreadingLongs;
        for (nuint next = 0; next < 64; next += (nuint)Vector<long>.Count, steps >>= Vector<long>.Count)
        {
            Shuffles.Apply(Vector.LoadUnsafe(ref heads), ref table, Shuffles.BitsOf(steps)).StoreUnsafe(ref target, next);
            heads = ref Unsafe.Add(ref heads, Shuffles.CountOf(Shuffles.BitsOf(steps)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SpreadInts(ref int target, ref int heads, ulong steps)
    {
        ref byte table = ref Shuffles.SpreadingInts;
        for (nuint next = 0; next < 64; next += 4, steps >>= 4)
        {
            Shuffles
                .Apply(Vector128.LoadUnsafe(ref heads).AsByte(), ref table, (nuint)steps & 15)
                .AsInt32()
                .StoreUnsafe(ref target, next);
            heads = ref Unsafe.Add(ref heads, Shuffles.CountOf((nuint)steps & 15));
        }
    }
}
