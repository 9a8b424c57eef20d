using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using Succinct.Internals;

namespace Succinct.RunLength.Internals.Numbers;

/// <summary>Packs and unpacks many fields of one width from 0 to 64. The bit string has a spare word at its end.</summary>
internal static class BitFields
{
    public static ulong MaskOf(int width) => width == 64 ? ulong.MaxValue : Bits.Mask(width);

    /// <summary>Writes each value less the origin into bits that are still zero.</summary>
    public static void Pack(ref ulong words, long bit, ReadOnlySpan<long> values, long origin, int width)
    {
        if (width is > 0 and < 64)
        {
            Bits.Pack(ref words, bit, values, origin, width);
        }

        for (int i = 0; width == 64 && i < values.Length; i++)
        {
            Bits.Write(ref words, bit + (64L * i), (ulong)(values[i] - origin));
        }
    }

    /// <summary>Fills the values with the fields from a bit on, each plus the origin.</summary>
    public static void Unpack(ref ulong words, long bit, int width, long origin, Span<long> values)
    {
        if (width == 0)
        {
            values.Fill(origin);
            return;
        }

        ulong mask = MaskOf(width);
        int done =
            2 * width > Bits.WindowWidth ? 0
            : Avx2.IsSupported ? UnpackFours(ref words, bit, width, origin, values)
            : AdvSimd.IsSupported ? UnpackPairs(ref words, bit, width, origin, values)
            : 0;
        bit += (long)done * width;
        foreach (ref long value in values[done..])
        {
            value = origin + (long)Bits.Read(ref words, bit, mask);
            bit += width;
        }
    }

    /// <summary>One load holds two fields. It goes to two lanes of a vector, which are shifted apart.</summary>
    private static int UnpackFours(ref ulong words, long bit, int width, long origin, Span<long> values)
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

    private static int UnpackPairs(ref ulong words, long bit, int width, long origin, Span<long> values)
    {
        Vector128<long> shifts = Vector128.Create(0, -(long)width);
        (Vector128<ulong> mask, Vector128<long> origins) = (Vector128.Create(Bits.Mask(width)), Vector128.Create(origin));
        int done = 0;
        for (; done <= values.Length - 2; done += 2, bit += 2 * width)
        {
            (
                (AdvSimd.ShiftLogical(Vector128.Create(Bits.Window(ref words, bit)), shifts) & mask).AsInt64() + origins
            ).StoreUnsafe(ref MemoryMarshal.GetReference(values), (nuint)done);
        }

        return done;
    }
}
