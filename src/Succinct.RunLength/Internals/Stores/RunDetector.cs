using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Succinct.RunLength.Internals.Stores;

/// <summary>Finds run starts in a span by comparing it with itself, shifted by one element.</summary>
internal static class RunDetector
{
    /// <summary>The elements after the last head that may be overwritten.</summary>
    public const int Slack = 8;

    private const int BlockSize = 32;

    /// <summary>Finds the runs that start after the first of some integers, and returns how many.</summary>
    /// <param name="values">One more than a multiple of 64.</param>
    /// <param name="starts">Gets a bit for each value but the first, set where it differs from the one before.</param>
    /// <param name="heads">Gets those values.</param>
    public static int FindRuns<T>(ReadOnlySpan<T> values, Span<ulong> starts, Span<T> heads)
    {
        int count = 0;
        for (int next = 1; next < values.Length; next += 64)
        {
            ulong word = starts[next / 64] = Changes(values, next) | ((ulong)Changes(values, next + BlockSize) << BlockSize);
            int found = BitOperations.PopCount(word);
            ref T source = ref Unsafe.Add(ref MemoryMarshal.GetReference(values), next);
            ref T head = ref MemoryMarshal.GetReference(heads.Slice(count, found + Slack));
            count += found;

            // Four at a time, whether there are as many or not, since a loop whose length varies less is mispredicted less.
            for (; word != 0; head = ref Unsafe.Add(ref head, 4))
            {
                head = Take(ref source, ref word);
                Unsafe.Add(ref head, 1) = Take(ref source, ref word);
                Unsafe.Add(ref head, 2) = Take(ref source, ref word);
                Unsafe.Add(ref head, 3) = Take(ref source, ref word);
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Take<T>(ref T source, ref ulong word)
    {
        T value = Unsafe.Add(ref source, (nuint)(ulong.TrailingZeroCount(word) & 63));
        word &= word - 1;
        return value;
    }

    /// <summary>
    /// Sets bit i where element <c>start + i</c> differs from the one before, for a whole block after the first
    /// element.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Changes<T>(ReadOnlySpan<T> values, int start)
    {
        ref T before = ref MemoryMarshal.GetReference(values.Slice(start - 1, BlockSize + 1));
        return Unsafe.SizeOf<T>() == 1 ? Changes(ref Unsafe.As<T, byte>(ref before))
            : Unsafe.SizeOf<T>() == 2 ? Changes(ref Unsafe.As<T, ushort>(ref before))
            : Unsafe.SizeOf<T>() == 4 ? Changes(ref Unsafe.As<T, uint>(ref before))
            : Changes(ref Unsafe.As<T, ulong>(ref before));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Changes<TInteger>(ref TInteger before)
        where TInteger : unmanaged
    {
        uint same = 0;
        if (Vector256.IsHardwareAccelerated)
        {
            for (int i = 0; i < BlockSize; i += Vector256<TInteger>.Count)
            {
                same |=
                    Vector256
                        .Equals(Vector256.LoadUnsafe(ref before, (nuint)i), Vector256.LoadUnsafe(ref before, (nuint)i + 1))
                        .ExtractMostSignificantBits() << i;
            }
        }
        else
        {
            for (int i = 0; i < BlockSize; i += Vector128<TInteger>.Count)
            {
                same |=
                    Vector128
                        .Equals(Vector128.LoadUnsafe(ref before, (nuint)i), Vector128.LoadUnsafe(ref before, (nuint)i + 1))
                        .ExtractMostSignificantBits() << i;
            }
        }

        return ~same;
    }
}
