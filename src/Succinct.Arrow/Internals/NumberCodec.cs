using System.Numerics;
using Apache.Arrow;
using Apache.Arrow.Types;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals;

/// <summary>Integers and floating-point numbers, which go into any numeric type that holds them exactly.</summary>
internal static class NumberCodec
{
    public static Codec<T?> Of<T>(IArrowType own)
        where T : struct, INumber<T> => new(Read<T>, _ => own, Write<T>);

    /// <summary>Reads numbers of any type that this one holds exactly, and for integers also decimals without places.</summary>
    public static Func<int, T?>? Read<T>(IArrowArray array)
        where T : struct, INumber<T>
    {
        return array switch
        {
            PrimitiveArray<T> numbers => index => numbers.Values[index],
            Int8Array numbers => Converted(numbers),
            UInt8Array numbers => Converted(numbers),
            Int16Array numbers => Converted(numbers),
            UInt16Array numbers => Converted(numbers),
            Int32Array numbers => Converted(numbers),
            UInt32Array numbers => Converted(numbers),
            Int64Array numbers => Converted(numbers),
            UInt64Array numbers => Converted(numbers),
            HalfFloatArray numbers => Converted(numbers),
            FloatArray numbers => Converted(numbers),
            DoubleArray numbers => Converted(numbers),
            _ when DecimalCodec.ShapeOf(array.Data.DataType) is (_, 0) && !FieldCodec<T>.Kind.IsReal() => index =>
                T.CreateChecked(DecimalCodec.DigitsAt(array, index)),
            _ => null,
        };

        static Func<int, T?> Converted<TRaw>(PrimitiveArray<TRaw> numbers)
            where TRaw : struct, INumber<TRaw> => index => Exactly<TRaw, T>(numbers.Values[index]);
    }

    /// <summary>An array of a type whose values are laid out as <typeparamref name="TRaw"/>.</summary>
    public static IArrowArray Build<T, TRaw>(IArrowType type, IEnumerable<T?> values, Func<T, TRaw> convert)
        where T : struct
        where TRaw : struct
    {
        var isPresent = new ArrowBuffer.BitmapBuilder();
        var raw = new ArrowBuffer.Builder<TRaw>();
        foreach (T? value in values)
        {
            isPresent.Append(value is not null);
            raw.Append(value is T present ? convert(present) : default);
        }

        return ArrowArrayFactory.BuildArray(
            new ArrayData(type, raw.Length, isPresent.UnsetBitCount, 0, [isPresent.Build(), raw.Build()])
        );
    }

    private static IArrowArray? Write<T>(IArrowType type, IEnumerable<T?> values)
        where T : struct, INumber<T> =>
        type.TypeId switch
        {
            ArrowTypeId.Int8 => Build(type, values, Exactly<T, sbyte>),
            ArrowTypeId.UInt8 => Build(type, values, Exactly<T, byte>),
            ArrowTypeId.Int16 => Build(type, values, Exactly<T, short>),
            ArrowTypeId.UInt16 => Build(type, values, Exactly<T, ushort>),
            ArrowTypeId.Int32 => Build(type, values, Exactly<T, int>),
            ArrowTypeId.UInt32 => Build(type, values, Exactly<T, uint>),
            ArrowTypeId.Int64 => Build(type, values, Exactly<T, long>),
            ArrowTypeId.UInt64 => Build(type, values, Exactly<T, ulong>),
            ArrowTypeId.HalfFloat => Build(type, values, Exactly<T, Half>),
            ArrowTypeId.Float => Build(type, values, Exactly<T, float>),
            ArrowTypeId.Double => Build(type, values, Exactly<T, double>),
            _ => null,
        };

    private static TRaw Exactly<T, TRaw>(T value)
        where T : INumber<T>
        where TRaw : INumber<TRaw>
    {
        TRaw raw = TRaw.CreateChecked(value);
        return T.CreateChecked(raw).Equals(value) ? raw : throw new OverflowException("It would be rounded.");
    }
}
