using System.Numerics;
using System.Text;
using Apache.Arrow;
using Apache.Arrow.Types;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals;

/// <summary>The Arrow type of each element type.</summary>
internal static class Codecs
{
    /// <summary>Refuses a lone surrogate and broken bytes, where the usual one would replace them.</summary>
    public static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    private static readonly Dictionary<Type, object> ByType = [];

    /// <summary>The same for integers, through boxes, by which an enum can pass for its underlying type.</summary>
    private static readonly Dictionary<Type, Codec<object?>> Boxed = [];

    static Codecs()
    {
        AddNumber<sbyte>(Int8Type.Default);
        AddNumber<byte>(UInt8Type.Default);
        AddNumber<short>(Int16Type.Default);
        AddNumber<ushort>(UInt16Type.Default);
        AddNumber<int>(Int32Type.Default);
        AddNumber<uint>(UInt32Type.Default);
        AddNumber<long>(Int64Type.Default);
        AddNumber<ulong>(UInt64Type.Default);
        AddNumber<nint>(nint.Size == 8 ? Int64Type.Default : Int32Type.Default);
        AddNumber<nuint>(nint.Size == 8 ? UInt64Type.Default : UInt32Type.Default);
        AddNumber<Half>(HalfFloatType.Default);
        AddNumber<float>(FloatType.Default);
        AddNumber<double>(DoubleType.Default);
        Add(
            new Codec<bool?>(
                array => array is BooleanArray bits ? bits.GetValue : null,
                _ => BooleanType.Default,
                (type, values) =>
                    type is BooleanType
                        ? values.Aggregate(new BooleanArray.Builder(), (builder, value) => builder.NullableAppend(value)).Build()
                        : null
            )
        );
        Add(OtherCodecs.Guids);
        Add(OtherCodecs.Chars);
        Add(OtherCodecs.Wide<Int128>());
        Add(OtherCodecs.Wide<UInt128>());
        Add(TimeCodec.TimesOfDay);
        Add(TimeCodec.Dates);
        Add(TimeCodec.Spans);
        Add(TimeCodec.Times);
        Add(TimeCodec.Instants);
        Add(DecimalCodec.Decimals);
        ByType[typeof(string)] = new Codec<string?>(ReadStrings, _ => StringType.Default, WriteStrings);
    }

    public static Codec<T> For<T>()
    {
        if (ByType.TryGetValue(typeof(T), out object? known))
        {
            return (Codec<T>)known;
        }

        Type type = Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T);
        Codec<object?> boxed = type.IsEnum
            ? Boxed[Enum.GetUnderlyingType(type)]
            : throw new NotSupportedException($"Arrow has no type for {typeof(T)}. Map the elements to one that it has.");
        return new Codec<T>(
            array =>
                boxed.Read(array) is Func<int, object?> valueAt ? index => (T)Enum.ToObject(type, valueAt(index)!)
                : ReadStrings(array) is Func<int, string?> textAt ? ByName(textAt)
                : null,
            _ => boxed.TypeOf([]),
            (arrowType, values) => boxed.Write(arrowType, values.Select(value => (object?)value))
        );

        Func<int, T> ByName(Func<int, string?> textAt)
        {
            Func<string, long> numberOf = NameLookup.NumbersOf(EnumNames.Of(type.Name, type)[0].Members);
            return index => (T)Enum.ToObject(type, numberOf(textAt(index)!));
        }
    }

    private static void Add<T>(Codec<T?> codec)
        where T : struct
    {
        ByType[typeof(T?)] = codec;
        ByType[typeof(T)] = Convert(codec, value => value!.Value, value => value);
    }

    private static void AddNumber<T>(IArrowType type)
        where T : struct, INumber<T>
    {
        Codec<T?> codec = NumberCodec.Of<T>(type);
        Add(codec);
        Boxed[typeof(T)] = Convert<T?, object?>(codec, value => value, value => value is null ? null : (T)value);
    }

    private static Codec<TOuter> Convert<T, TOuter>(Codec<T> codec, Func<T, TOuter> read, Func<TOuter, T> write) =>
        new(
            array => codec.Read(array) is Func<int, T> valueAt ? index => read(valueAt(index)) : null,
            values => codec.TypeOf(values.Select(write)),
            (type, values) => codec.Write(type, values.Select(write))
        );

    /// <remarks>Arrow's own GetString trusts the offsets, and with damaged ones reads outside its memory.</remarks>
    public static Func<int, string?>? ReadStrings(IArrowArray array) =>
        array switch
        {
            StringArray texts => index => Utf8.GetString(texts.GetBytes(index)),
            LargeStringArray texts => index => Utf8.GetString(texts.GetBytes(index)),
            StringViewArray texts => index => Utf8.GetString(texts.GetBytes(index)),
            _ => null,
        };

    public static IArrowArray? WriteStrings(IArrowType type, IEnumerable<string?> values) =>
        type switch
        {
            StringType => values.Aggregate(new StringArray.Builder(), (builder, text) => builder.Append(text, Utf8)).Build(),
            LargeStringType => values
                .Aggregate(new LargeStringArray.Builder(), (builder, text) => builder.Append(text, Utf8))
                .Build(),
            StringViewType => values
                .Aggregate(new StringViewArray.Builder(), (builder, text) => builder.Append(text, Utf8))
                .Build(),
            _ => null,
        };
}
