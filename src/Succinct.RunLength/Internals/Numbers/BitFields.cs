using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using Succinct.Internals;

namespace Succinct.RunLength.Internals.Numbers;

/// <summary>Packs and unpacks many fields of one width from 0 to 64. The bit string has a spare word at its end.</summary>
internal static class BitFields
{
    /// <summary>Four fields of up to this width fit one load.</summary>
    private const int NarrowWidth = Bits.WindowWidth / 4;

    public static ulong MaskOf(int width) => width == 64 ? ulong.MaxValue : Bits.Mask(width);

    /// <summary>
    /// Writes each value less the origin into bits that are still zero, as all after them are. Each has to fit.
    /// </summary>
    public static void Pack(ref ulong words, long bit, ReadOnlySpan<long> values, long origin, int width)
    {
        if (width is > 0 and <= NarrowWidth)
        {
            PackFours(ref words, bit, values, origin, width);
            bit += (long)(values.Length & -4) * width;
            values = values[(values.Length & -4)..];
        }

        if (width is > 0 and < 64 && !values.IsEmpty)
        {
            Bits.Pack(ref words, bit, values, origin, width);
        }

        for (int i = 0; width == 64 && i < values.Length; i++)
        {
            Bits.Write(ref words, bit + (64L * i), (ulong)(values[i] - origin));
        }
    }

    /// <summary>Fills the values with the fields from a bit on, each plus the origin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Unpack(ref ulong words, long bit, int width, long origin, Span<long> values)
    {
        int done =
            width == 0 ? 0
            : width <= NarrowWidth ? UnpackEights(ref words, bit, width, origin, values)
            : width <= 2 * NarrowWidth && Avx2.IsSupported ? UnpackPairs(ref words, bit, width, origin, values)
            : 0;
        if (done < values.Length)
        {
            UnpackEach(ref words, bit + ((long)done * width), width, origin, values[done..]);
        }
    }

    private static void PackFours(ref ulong words, long bit, ReadOnlySpan<long> values, long origin, int width)
    {
        ref byte target = ref Unsafe.Add(ref Unsafe.As<ulong, byte>(ref words), (nint)(bit >> 3));
        ref long value = ref MemoryMarshal.GetReference(values);
        (int filled, long origins) = (
            (int)bit & 7,
            origin + (origin << width) + (origin << (2 * width)) + (origin << (3 * width))
        );
        ulong pending = values.Length < 4 ? 0UL : target;
        for (int left = values.Length >> 2; left > 0; left--, value = ref Unsafe.Add(ref value, 4))
        {
            long four =
                value
                + (
                    (Unsafe.Add(ref value, 1) + ((Unsafe.Add(ref value, 2) + (Unsafe.Add(ref value, 3) << width)) << width))
                    << width
                );
            Unsafe.WriteUnaligned(ref target, pending |= (ulong)(four - origins) << filled);
            filled += 4 * width;
            target = ref Unsafe.Add(ref target, filled >> 3);
            pending >>= filled & ~7;
            filled &= 7;
        }
    }

    /// <summary>Eight fields take whole bytes, so every eight lie alike within their two loads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int UnpackEights(ref ulong words, long bit, int width, long origin, Span<long> values)
    {
        ref byte source = ref Unsafe.Add(ref Unsafe.As<ulong, byte>(ref words), (nint)(bit >> 3));
        ref long target = ref MemoryMarshal.GetReference(values);
        (int first, int second) = ((int)bit & 7, ((int)bit & 7) + (4 * width));
        for (
            int left = values.Length >> 3;
            left > 0;
            left--, source = ref Unsafe.Add(ref source, width), target = ref Unsafe.Add(ref target, 8)
        )
        {
            UnpackFour(Unsafe.ReadUnaligned<ulong>(ref source) >> first, width, origin, ref target);
            UnpackFour(
                Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref source, second >> 3)) >> (second & 7),
                width,
                origin,
                ref Unsafe.Add(ref target, 4)
            );
        }

        return values.Length & -8;
    }

    /// <summary>The window goes to every element of a vector, and those are shifted apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void UnpackFour(ulong window, int width, long origin, ref long target)
    {
        if (Avx2.IsSupported)
        {
            Vector256<ulong> shifts = Avx2.Multiply(Vector256.Create((uint)width), Vector256.Create(0UL, 1, 2, 3).AsUInt32());
            Vector256<ulong> fields =
                Avx2.ShiftRightLogicalVariable(Vector256.Create(window), shifts) & Vector256.Create(Bits.Mask(width));
            (fields.AsInt64() + Vector256.Create(origin)).StoreUnsafe(ref target);
            return;
        }

        Vector128<ulong> low = AdvSimd.IsSupported
            ? AdvSimd.ShiftLogical(Vector128.Create(window), Vector128.Create(0, -(long)width))
            : Vector128.Create(window, window >> width);
        Vector128<ulong> high = AdvSimd.IsSupported
            ? AdvSimd.ShiftLogical(low, Vector128.Create(-2L * width))
            : low >>> (2 * width);
        ((low & Vector128.Create(Bits.Mask(width))).AsInt64() + Vector128.Create(origin)).StoreUnsafe(ref target);
        ((high & Vector128.Create(Bits.Mask(width))).AsInt64() + Vector128.Create(origin)).StoreUnsafe(ref target, 2);
    }

    /// <summary>One load holds two fields.</summary>
    private static int UnpackPairs(ref ulong words, long bit, int width, long origin, Span<long> values)
    {
        Vector256<ulong> shifts = Vector256.Create(0, (ulong)width, 0, (ulong)width);
        (Vector256<ulong> mask, Vector256<long> origins) = (Vector256.Create(Bits.Mask(width)), Vector256.Create(origin));
        int done = 0;
        for (; done <= values.Length - 4; done += 4, bit += 4 * width)
        {
            Vector256<ulong> windows = Vector256.Create(
                Vector128.Create(Bits.Window(ref words, bit)),
                Vector128.Create(Bits.Window(ref words, bit + (2 * width)))
            );
            ((Avx2.ShiftRightLogicalVariable(windows, shifts) & mask).AsInt64() + origins).StoreUnsafe(
                ref MemoryMarshal.GetReference(values),
                (nuint)done
            );
        }

        return done;
    }

    private static void UnpackEach(ref ulong words, long bit, int width, long origin, Span<long> values)
    {
        if (width == 0)
        {
            values.Fill(origin);
            return;
        }

        ulong mask = MaskOf(width);
        foreach (ref long value in values)
        {
            value =
                origin + (long)(width <= Bits.WindowWidth ? Bits.Window(ref words, bit) & mask : Bits.Read(ref words, bit, mask));
            bit += width;
        }
    }
}
