using Apache.Arrow;
using Apache.Arrow.Types;

namespace Succinct.RunLength.Internals;

/// <summary>Dates, times and spans, exactly or not at all.</summary>
internal static class TimeCodec
{
    private const string Utc = "UTC";
    private const long MillisecondsPerDay = TimeSpan.TicksPerDay / TimeSpan.TicksPerMillisecond;

    private static readonly long Epoch = DateTime.UnixEpoch.Ticks;
    private static readonly int EpochDay = DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber;

    public static Codec<DateOnly?> Dates { get; } =
        new(
            array =>
                array switch
                {
                    Date32Array days => index => DateOf(days.Values[index]),
                    Date64Array times => index =>
                        DateOf(Divide(times.Values[index], MillisecondsPerDay, "It has a time of day.")),
                    _ => null,
                },
            _ => Date32Type.Default,
            (type, values) =>
                type switch
                {
                    Date32Type => NumberCodec.Build(type, values, date => date.DayNumber - EpochDay),
                    Date64Type => NumberCodec.Build(type, values, date => (date.DayNumber - EpochDay) * MillisecondsPerDay),
                    _ => null,
                }
        );

    public static Codec<TimeSpan?> Spans { get; } =
        new(
            array =>
                array switch
                {
                    DurationArray spans => index => new TimeSpan(TicksOf(spans.Values[index], spans.DataType.Unit)),
                    DayTimeIntervalArray spans => index =>
                        SpanOf(0, spans.Values[index].Days, spans.Values[index].Milliseconds * 1_000_000L),
                    MonthDayNanosecondIntervalArray spans => index =>
                        SpanOf(spans.Values[index].Months, spans.Values[index].Days, spans.Values[index].Nanoseconds),
                    _ => null,
                },
            values => DurationType.FromTimeUnit(UnitOf(values.Select(span => span?.Ticks))),
            (type, values) =>
                type is DurationType own ? NumberCodec.Build(type, values, span => InUnit(span.Ticks, own.Unit)) : null
        );

    public static Codec<TimeOnly?> TimesOfDay { get; } =
        new(
            array =>
                array switch
                {
                    Time32Array times => index => TimeOfDay(times.Values[index], times.Data.DataType),
                    Time64Array times => index => TimeOfDay(times.Values[index], times.Data.DataType),
                    _ => null,
                },
            _ => new Time64Type(TimeUnit.Nanosecond),
            (type, values) =>
                type switch
                {
                    Time32Type own => NumberCodec.Build(type, values, time => (int)InUnit(time.Ticks, own.Unit)),
                    Time64Type own => NumberCodec.Build(type, values, time => InUnit(time.Ticks, own.Unit)),
                    _ => null,
                }
        );

    public static Codec<DateTime?> Times { get; } =
        new(
            array => array is TimestampArray times ? index => TimeAt(times, index) : null,
            values => new TimestampType(
                UnitOf(values.Select(time => time?.Ticks - Epoch)),
                values.Any(time => time?.Kind == DateTimeKind.Utc) ? Utc : null
            ),
            (type, values) => type is TimestampType own ? NumberCodec.Build(type, values, time => NumberOf(time, own)) : null
        );

    public static Codec<DateTimeOffset?> Instants { get; } =
        new(
            array =>
                array is StructArray both ? WithOffsets(both)
                : array is not TimestampArray times ? null
                : times.Data.DataType is TimestampType { IsTimeZoneAware: true }
                    ? index => new DateTimeOffset(TimeAt(times, index))
                : throw new ArgumentException(
                    "The timestamps have no zone, so they are clock readings and no instants. Read them as DateTime.",
                    nameof(array)
                ),
            values => new TimestampType(UnitOf(values.Select(time => time?.UtcTicks - Epoch)), Utc),
            (type, values) =>
                type is TimestampType { IsTimeZoneAware: true } own
                    ? NumberCodec.Build(type, values, time => NumberOf(time.UtcDateTime, own))
                    : null
        );

    /// <summary>The zone of timestamps, if that is an offset.</summary>
    public static TimeSpan? OffsetOf(IArrowType type) =>
        type is TimestampType { Timezone: ['+' or '-', ..] zone }
        && TimeSpan.TryParse(zone.TrimStart('+'), null, out TimeSpan offset)
            ? offset
            : null;

    /// <summary>Whether it is the struct of an instant and an offset.</summary>
    public static bool HasOffsets(IArrowType type) =>
        type
            is StructType
        {
            Fields: [{ DataType: TimestampType { IsTimeZoneAware: true } }, { Name: TimeSurvey.Offset, DataType: Int16Type }],
        };

    /// <summary>Nanoseconds hold every tick, and reach 292 years either way. Microseconds reach every date.</summary>
    private static TimeUnit UnitOf(IEnumerable<long?> ticks) =>
        ticks.Any(value =>
            value is < long.MinValue / TimeSpan.NanosecondsPerTick or > long.MaxValue / TimeSpan.NanosecondsPerTick
        )
            ? TimeUnit.Microsecond
            : TimeUnit.Nanosecond;

    private static long NumberOf(DateTime time, TimestampType type) =>
        time.Kind == DateTimeKind.Utc || !type.IsTimeZoneAware
            ? InUnit(time.Ticks - Epoch, type.Unit)
            : throw new OverflowException(
                $"Its kind is {time.Kind}, and a column with a zone holds UTC times. Map all to UTC, or give ToArrow a type "
                    + "without a zone to keep the clock readings."
            );

    private static DateTime TimeAt(TimestampArray times, int index)
    {
        var type = (TimestampType)times.Data.DataType;
        long ticks = checked(Epoch + TicksOf(times.Values[index], type.Unit));
        return (ulong)ticks <= (ulong)DateTime.MaxValue.Ticks
            ? new DateTime(ticks, type.IsTimeZoneAware ? DateTimeKind.Utc : DateTimeKind.Unspecified)
            : throw OutsideTheCalendar();
    }

    private static Func<int, DateTimeOffset?>? WithOffsets(StructArray array) =>
        HasOffsets(array.Data.DataType) && array.Fields is [TimestampArray times, Int16Array offsets]
            ? index => new DateTimeOffset(TimeAt(times, index)).ToOffset(TimeSpan.FromMinutes(offsets.Values[index]))
            : null;

    private static TimeSpan SpanOf(int months, long days, long nanoseconds) =>
        months == 0
            ? new TimeSpan(checked((days * TimeSpan.TicksPerDay) + TicksOf(nanoseconds, TimeUnit.Nanosecond)))
            : throw new OverflowException("It has months, which differ in length.");

    private static TimeOnly TimeOfDay(long value, IArrowType type) =>
        TicksOf(value, ((TimeBasedType)type).Unit) is >= 0 and < TimeSpan.TicksPerDay and long ticks
            ? new TimeOnly(ticks)
            : throw new OverflowException("It is not within a day.");

    private static DateOnly DateOf(long days) =>
        (ulong)(days + EpochDay) <= (ulong)DateOnly.MaxValue.DayNumber
            ? DateOnly.FromDayNumber((int)days + EpochDay)
            : throw OutsideTheCalendar();

    private static long TicksOf(long value, TimeUnit unit) =>
        unit == TimeUnit.Nanosecond
            ? Divide(value, TimeSpan.NanosecondsPerTick, "It is finer than a tick: read it as a long.")
            : checked(value * TicksPer(unit));

    private static long InUnit(long ticks, TimeUnit unit) =>
        unit == TimeUnit.Nanosecond
            ? checked(ticks * TimeSpan.NanosecondsPerTick)
            : Divide(ticks, TicksPer(unit), "It is finer than the unit.");

    private static long TicksPer(TimeUnit unit) =>
        unit switch
        {
            TimeUnit.Second => TimeSpan.TicksPerSecond,
            TimeUnit.Millisecond => TimeSpan.TicksPerMillisecond,
            _ => TimeSpan.TicksPerMicrosecond,
        };

    private static long Divide(long value, long divisor, string otherwise) =>
        value % divisor == 0 ? value / divisor : throw new OverflowException(otherwise);

    private static OverflowException OutsideTheCalendar() => new("It is not in the years 1 to 9999.");
}
