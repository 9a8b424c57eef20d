using Apache.Arrow;
using Apache.Arrow.Types;

namespace Succinct.RunLength.Internals;

/// <summary>Converts between ticks and Arrow's units of time, exactly or not at all.</summary>
internal static class Ticks
{
    public static long Of(long value, TimeUnit unit) =>
        unit switch
        {
            TimeUnit.Second => checked(value * TimeSpan.TicksPerSecond),
            TimeUnit.Millisecond => checked(value * TimeSpan.TicksPerMillisecond),
            TimeUnit.Microsecond => checked(value * TimeSpan.TicksPerMicrosecond),
            _ => value % TimeSpan.NanosecondsPerTick == 0
                ? value / TimeSpan.NanosecondsPerTick
                : throw new OverflowException("It is finer than a tick: read it as a long."),
        };

    public static DateTime TimeAt(TimestampArray times, int index)
    {
        var type = (TimestampType)times.Data.DataType;
        long ticks = checked(DateTime.UnixEpoch.Ticks + Of(times.Values[index], type.Unit));
        return (ulong)ticks <= (ulong)DateTime.MaxValue.Ticks
            ? new DateTime(ticks, type.IsTimeZoneAware ? DateTimeKind.Utc : DateTimeKind.Unspecified)
            : throw new OverflowException("It is not in the years 1 to 9999.");
    }

    /// <summary>
    /// Microseconds reach every date. Nanoseconds, which reach 292 years either way, are taken only where needed.
    /// </summary>
    public static IArrowArray Write(IEnumerable<long?> ticks, Func<TimeUnit, IArrowType> typeOf) =>
        ticks.Any(value => (value ?? 0) % TimeSpan.TicksPerMicrosecond != 0)
            ? Codecs.Numbers(typeOf(TimeUnit.Nanosecond), ticks.Select(value => checked(value * TimeSpan.NanosecondsPerTick)))
            : Codecs.Numbers(typeOf(TimeUnit.Microsecond), ticks.Select(value => value / TimeSpan.TicksPerMicrosecond));
}
