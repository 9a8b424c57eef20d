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
        new(
            Read,
            values => new Decimal128Type(precision: 38, scale: values.Max(value => value?.Scale) ?? 0),
            (type, values) => WriteDigits(type, values, Split)
        );

    /// <summary>The type for batches, which is wider where 38 digits are too few.</summary>
    public static IArrowType WideEnoughFor(IEnumerable<decimal?> values, int? wantedScale)
    {
        (int scale, decimal most) = values
            .OfType<decimal>()
            .Aggregate((0, 0m), (own, value) => (Math.Max(own.Item1, value.Scale), Math.Max(own.Item2, Math.Abs(value))));
        scale = wantedScale ?? scale;
        return new BigInteger(most) < BigInteger.Pow(10, 38 - scale)
            ? new Decimal128Type(38, scale)
            : new Decimal256Type(76, scale);
    }

    public static BigInteger DigitsAt(IArrowArray array, int index)
    {
        int width = ((FixedSizeBinaryType)array.Data.DataType).ByteWidth;
        return new BigInteger(array.Data.Buffers[1].Span.Slice((array.Offset + index) * width, width));
    }

    public static (int Precision, int Scale)? ShapeOf(IArrowType type) =>
        type switch
        {
            Decimal32Type own => (own.Precision, own.Scale),
            Decimal64Type own => (own.Precision, own.Scale),
            Decimal128Type own => (own.Precision, own.Scale),
            Decimal256Type own => (own.Precision, own.Scale),
            _ => null,
        };

    private static Func<int, decimal?>? Read(IArrowArray array) =>
        ShapeOf(array.Data.DataType) is (_, int scale)
            ? index => ToDecimal(DigitsAt(array, index), scale)
            : NumberCodec.Read<decimal>(array);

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

    public static IArrowArray? WriteDigits<T>(
        IArrowType type,
        IEnumerable<T?> values,
        Func<T, (BigInteger Digits, int Scale)> split
    )
        where T : struct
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
            4 => NumberCodec.Build(type, values, value => (int)DigitsOf(split(value), scale, bound)),
            8 => NumberCodec.Build(type, values, value => (long)DigitsOf(split(value), scale, bound)),
            16 => NumberCodec.Build(type, values, value => (Int128)DigitsOf(split(value), scale, bound)),
            _ => NumberCodec.Build(type, values, value => Widest.Of(DigitsOf(split(value), scale, bound))),
        };
    }

    private static (BigInteger Digits, int Scale) Split(decimal value)
    {
        int[] parts = decimal.GetBits(value);
        return (new(new decimal(parts[0], parts[1], parts[2], value < 0, scale: 0)), value.Scale);
    }

    private static BigInteger DigitsOf((BigInteger Digits, int Scale) value, int scale, BigInteger bound)
    {
        BigInteger digits = value.Digits;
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
