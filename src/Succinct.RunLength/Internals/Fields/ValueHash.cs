using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>The hash that filters are stored by. Values that are equal have the same, also after their field was widened.</summary>
/// <remarks>docs/saved-vectors.md specifies it.</remarks>
internal static class ValueHash
{
    /// <summary>Of a value that is not null.</summary>
    public static ulong Of(FieldKind kind, in Scalar value) =>
        kind switch
        {
            FieldKind.String => Of(MemoryMarshal.AsBytes(value.Text.AsSpan())),
            FieldKind.Decimal => Of(value.Decimal),
            FieldKind.Int128 or FieldKind.UInt128 or FieldKind.Guid => Of(value.Whole),
            _ when kind.IsReal() => Of(Widening.RealOf(kind, value.Low)),
            _ when kind.IsWhole() => Of(Widening.WholeOf(kind, value.Low)),
            _ => Of((Int128)Order.KeyOf(kind, value.Low)),
        };

    private static ulong Of(Int128 whole) => Mix(Mix((ulong)(whole >> 64)) ^ (ulong)whole);

    private static ulong Of(double real) =>
        double.IsInteger(real) && Math.Abs(real) < 1e18 ? Of((Int128)(long)real) : Of((Int128)Scalar.Of(real).Low);

    /// <summary>Its digits without trailing zeros, and their scale.</summary>
    private static ulong Of(decimal number)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(number, bits);
        var digits = new Int128((uint)bits[2], ((ulong)(uint)bits[1] << 32) | (uint)bits[0]);
        int scale = number.Scale;
        for (; scale > 0 && digits % 10 == 0; scale--)
        {
            digits /= 10;
        }

        return Of((number < 0 ? -digits : digits) + ((Int128)scale << 100));
    }

    private static ulong Of(ReadOnlySpan<byte> bytes)
    {
        ulong hash = Mix((ulong)bytes.Length);
        for (; bytes.Length >= 8; bytes = bytes[8..])
        {
            hash = Mix(hash ^ BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        Span<byte> last = stackalloc byte[8];
        last.Clear();
        bytes.CopyTo(last);
        return Mix(hash ^ BinaryPrimitives.ReadUInt64LittleEndian(last));
    }

    /// <summary>A step of SplitMix64.</summary>
    private static ulong Mix(ulong bits)
    {
        bits += 0x9E37_79B9_7F4A_7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58_476D_1CE4_E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D0_49BB_1331_11EB;
        return bits ^ (bits >> 31);
    }
}
