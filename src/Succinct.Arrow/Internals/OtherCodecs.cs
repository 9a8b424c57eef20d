using System.Numerics;
using System.Runtime.InteropServices;
using Apache.Arrow.Types;

namespace Succinct.RunLength.Internals;

/// <summary>
/// Types that Arrow has only as others: Guids as 16 bytes, chars as strings, and integers of 128 bits as decimals.
/// </summary>
internal static class OtherCodecs
{
    public static Codec<Guid?> Guids { get; } =
        new(
            array =>
                array.Data.DataType is FixedSizeBinaryType { ByteWidth: 16, TypeId: ArrowTypeId.FixedSizedBinary }
                    ? index => new Guid(array.Data.Buffers[1].Span.Slice(16 * (array.Offset + index), 16), bigEndian: true)
                : Codecs.ReadStrings(array) is Func<int, string?> textAt
                    ? index => Guid.TryParse(textAt(index), out Guid id) ? id : throw new OverflowException("It is no Guid.")
                : null,
            _ => new FixedSizeBinaryType(16),
            (type, values) =>
                type is FixedSizeBinaryType { ByteWidth: 16, TypeId: ArrowTypeId.FixedSizedBinary }
                    ? NumberCodec.Build(type, values, id => MemoryMarshal.Read<Int128>(id.ToByteArray(bigEndian: true)))
                    : null
        );

    public static Codec<char?> Chars { get; } =
        new(
            array =>
                Codecs.ReadStrings(array) is Func<int, string?> textAt
                    ? index => textAt(index) is [char only] ? only : throw new OverflowException("It is not one char.")
                    : null,
            _ => StringType.Default,
            (type, values) => Codecs.WriteStrings(type, values.Select(value => value?.ToString()))
        );

    public static Codec<T?> Wide<T>()
        where T : struct, IBinaryInteger<T>
    {
        // 39 digits would hold the larger values, but DuckDB misreads Parquet decimals of that precision.
        T bound = T.CreateChecked(BigInteger.Pow(10, 38));
        return new(
            NumberCodec.Read<T>,
            values =>
                values.All(value => value is not T own || (own < bound && (!T.IsNegative(own) || own > -bound)))
                    ? new Decimal128Type(38, 0)
                    : new Decimal256Type(76, 0),
            (type, values) => DecimalCodec.WriteDigits(type, values, value => (BigInteger.CreateChecked(value), 0))
        );
    }
}
