using System.Numerics;
using System.Runtime.CompilerServices;
using Apache.Arrow;
using Apache.Arrow.Types;

namespace Succinct.RunLength.Internals;

/// <summary>Decimals of every width, exactly or not at all. Arrow's own conversions round.</summary>
internal static class DecimalCodec
{
    private const int MaxScale = 28;

    /// <summary>Beyond this many places either way, no decimal but zero fits any width.</summary>
    private const int FarScale = 120;

    private static readonly BigInteger MaxDigits = new(decimal.MaxValue);

    public static Codec<decimal?> Decimals { get; } =
        new(Read, values => new Decimal128Type(precision: 38, scale: values.Max(value => value?.Scale) ?? 0), Write);

    public static (int Precision, int Scale)? ShapeOf(IArrowType type) =>
        type switch
        {
            Decimal32Type own => (own.Precision, own.Scale),
            Decimal64Type own => (own.Precision, own.Scale),
            Decimal128Type own => (own.Precision, own.Scale),
            Decimal256Type own => (own.Precision, own.Scale),
            _ => null,
        };

    private static Func<int, decimal?>? Read(IArrowArray array)
    {
        if (ShapeOf(array.Data.DataType) is not (_, int scale))
        {
            return null;
        }

        int width = ((FixedSizeBinaryType)array.Data.DataType).ByteWidth;
        return index => ToDecimal(new BigInteger(array.Data.Buffers[1].Span.Slice((array.Offset + index) * width, width)), scale);
    }

    private static decimal ToDecimal(BigInteger digits, int givenScale)
    {
        int scale = Math.Clamp(givenScale, -FarScale, FarScale);
        BigInteger size = BigInteger.Abs(digits) * BigInteger.Pow(10, Math.Max(0, -scale));
        for (scale = Math.Max(0, scale); scale > MaxScale || size > MaxDigits; scale--, size /= 10)
        {
            if (scale == 0 || !(size % 10).IsZero)
            {
                throw new OverflowException($"It is {digits}E{-(long)givenScale}, which has more digits than a decimal holds.");
            }
        }

        var bits = (UInt128)size;
        return new decimal((int)bits, (int)(bits >> 32), (int)(bits >> 64), digits.Sign < 0, (byte)scale);
    }

    private static IArrowArray? Write(IArrowType type, IEnumerable<decimal?> values)
    {
        if (ShapeOf(type) is not (int precision, int scale))
        {
            return null;
        }

        int width = ((FixedSizeBinaryType)type).ByteWidth;
        int mostDigits =
            width == 4 ? 9
            : width == 8 ? 18
            : width == 16 ? 38
            : 76;
        BigInteger bound =
            precision >= 1 && precision <= mostDigits
                ? BigInteger.Pow(10, precision)
                : throw new ArgumentException($"A {type.Name} has from 1 to {mostDigits} digits, not {precision}.", nameof(type));
        return width switch
        {
            4 => NumberCodec.Build(type, values, value => (int)DigitsOf(value, scale, bound)),
            8 => NumberCodec.Build(type, values, value => (long)DigitsOf(value, scale, bound)),
            16 => NumberCodec.Build(type, values, value => (Int128)DigitsOf(value, scale, bound)),
            _ => NumberCodec.Build(type, values, value => Widest.Of(DigitsOf(value, scale, bound))),
        };
    }

    private static BigInteger DigitsOf(decimal value, int scale, BigInteger bound)
    {
        int[] parts = decimal.GetBits(value);
        BigInteger digits = new(new decimal(parts[0], parts[1], parts[2], value < 0, scale: 0));
        int shift = Math.Clamp(scale, -FarScale, FarScale) - value.Scale;
        (digits, BigInteger rest) = BigInteger.DivRem(
            digits * BigInteger.Pow(10, Math.Max(0, shift)),
            BigInteger.Pow(10, Math.Max(0, -shift))
        );
        return !rest.IsZero ? throw new OverflowException("It has more places than the scale.")
            : BigInteger.Abs(digits) < bound ? digits
            : throw new OverflowException(
                "It has more digits than the precision. ToArrow(type) takes up to 76, as a decimal256."
            );
    }

    [InlineArray(32)]
    private struct Widest
    {
        private byte _first;

        public static Widest Of(BigInteger digits)
        {
            Widest bytes = default;
            ((Span<byte>)bytes).Fill(digits.Sign < 0 ? byte.MaxValue : (byte)0);
            digits.TryWriteBytes(bytes, out _);
            return bytes;
        }
    }
}
