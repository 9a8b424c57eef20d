using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Succinct.RunLength.Internals;

/// <summary>Finds run starts in a span by comparing it with itself, shifted by one element.</summary>
internal static class RunDetector
{
    public const int BlockSize = 32;

    /// <summary>
    /// Sets bit i where element <c>start + i</c> differs from the one before, for a whole block after the first
    /// element.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Changes<T>(ReadOnlySpan<T> values, int start)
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
