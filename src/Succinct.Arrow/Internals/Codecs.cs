using System.Text;
using Apache.Arrow;
using Apache.Arrow.Types;

namespace Succinct.RunLength.Internals;

/// <summary>The Arrow type of each element type.</summary>
internal static class Codecs
{
    /// <summary>Refuses a lone surrogate and broken bytes, where the usual one would replace them.</summary>
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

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
        AddNumber<Half>(HalfFloatType.Default);
        AddNumber<float>(FloatType.Default);
        AddNumber<double>(DoubleType.Default);
        Add<bool>(
            array => array is BooleanArray bits ? index => bits.GetValue(index)!.Value : null,
            values => values.Aggregate(new BooleanArray.Builder(), (builder, value) => builder.NullableAppend(value)).Build()
        );
        Add<DateOnly>(
            array => array is IReadOnlyList<DateOnly?> dates ? index => dates[index]!.Value : null,
            values =>
                Numbers(
                    Date32Type.Default,
                    values.Select(date => date?.DayNumber - DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber)
                )
        );
        Add<TimeSpan>(
            array =>
                array is DurationArray spans ? index => new TimeSpan(Ticks.Of(spans.Values[index], spans.DataType.Unit)) : null,
            values => Ticks.Write(values.Select(span => span?.Ticks), DurationType.FromTimeUnit)
        );
        Add<DateTime>(
            array => array is TimestampArray times ? index => Ticks.TimeAt(times, index) : null,
            values =>
                Ticks.Write(values.Select(time => time?.Ticks - DateTime.UnixEpoch.Ticks), unit => new TimestampType(
                    unit,
                    (string?)null
                ))
        );
        Add<DateTimeOffset>(
            array =>
                array is TimestampArray times
                    ? index => new DateTimeOffset(Ticks.TimeAt(times, index).Ticks, TimeSpan.Zero)
                    : null,
            values =>
                Ticks.Write(values.Select(time => time?.UtcTicks - DateTime.UnixEpoch.Ticks), unit => new TimestampType(
                    unit,
                    "UTC"
                ))
        );
        Add<decimal>(array => array is Decimal128Array numbers ? index => numbers.GetValue(index)!.Value : null, Decimals);
        ByType[typeof(string)] = new Codec<string?>(StringsOf, values =>
            values.Aggregate(new StringArray.Builder(), (builder, text) => builder.Append(text, Utf8)).Build()
        );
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
            array => boxed.Read(array) is Func<int, object?> valueAt ? index => (T)Enum.ToObject(type, valueAt(index)!) : null,
            values => boxed.Write(values.Select(value => (object?)value))
        );
    }

    public static IArrowArray Numbers<T>(IArrowType type, IEnumerable<T?> values)
        where T : struct
    {
        var isPresent = new ArrowBuffer.BitmapBuilder();
        var numbers = new ArrowBuffer.Builder<T>();
        foreach (T? value in values)
        {
            isPresent.Append(value is not null);
            numbers.Append(value.GetValueOrDefault());
        }

        return ArrowArrayFactory.BuildArray(
            new ArrayData(type, numbers.Length, isPresent.UnsetBitCount, 0, [isPresent.Build(), numbers.Build()])
        );
    }

    private static void Add<T>(Func<IArrowArray, Func<int, T>?> read, Func<IEnumerable<T?>, IArrowArray> write)
        where T : struct
    {
        ByType[typeof(T)] = new Codec<T>(read, values => write(values.Select(value => (T?)value)));
        ByType[typeof(T?)] = new Codec<T?>(array => read(array) is Func<int, T> valueAt ? index => valueAt(index) : null, write);
    }

    private static void AddNumber<T>(IArrowType type)
        where T : struct, IEquatable<T>
    {
        Add<T>(
            array => array is PrimitiveArray<T> numbers ? index => numbers.Values[index] : null,
            values => Numbers(type, values)
        );
        Boxed[typeof(T)] = new(
            array => array is PrimitiveArray<T> numbers ? index => numbers.Values[index] : null,
            values => Numbers(type, values.Select(value => value is null ? (T?)null : (T)value))
        );
    }

    private static Func<int, string?>? StringsOf(IArrowArray array) =>
        array switch
        {
            StringArray texts => index => texts.GetString(index, Utf8),
            LargeStringArray texts => index => texts.GetString(index, Utf8),
            StringViewArray texts => index => texts.GetString(index, Utf8),
            _ => null,
        };

    private static IArrowArray Decimals(IEnumerable<decimal?> values)
    {
        var builder = new Decimal128Array.Builder(
            new Decimal128Type(precision: 38, scale: values.Max(value => value?.Scale) ?? 0)
        );
        return values
            .Aggregate(builder, (_, value) => value is null ? builder.AppendNull() : builder.Append(value.Value))
            .Build();
    }
}
