using System.Text;
using Apache.Arrow.Types;

namespace Succinct.RunLength.Internals;

/// <summary>Changes the values that an Arrow type cannot hold to ones that it can, and counts each kind of change.</summary>
internal sealed class LossyValues(IArrowType type, string field, Dictionary<(string Field, string Change), long> changes)
{
    private const string Replaced = "half of a surrogate pair became U+FFFD";

    public T Fit<T>(T value) =>
        value switch
        {
            string text => (T)(object)Counted(text, Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)), Replaced),
            char letter => (T)(object)Counted(letter, char.IsSurrogate(letter) ? '\uFFFD' : letter, Replaced),
            decimal number => (T)(object)Round(number),
            DateTime time => (T)(object)InZone(time).AddTicks(-Excess(time.Ticks)),
            DateTimeOffset time => (T)(object)time.AddTicks(-Excess(time.Ticks)),
            TimeOnly time => (T)(object)new TimeOnly(time.Ticks - Excess(time.Ticks)),
            TimeSpan span => (T)(object)new TimeSpan(span.Ticks - Excess(span.Ticks)),
            _ => value,
        };

    private decimal Round(decimal number) =>
        Counted(number, Math.Round(number, DecimalCodec.ShapeOf(type)!.Value.Scale), "a decimal was rounded to the scale");

    private DateTime InZone(DateTime time)
    {
        if (time.Kind == DateTimeKind.Utc || type is not TimestampType { IsTimeZoneAware: true })
        {
            return time;
        }

        bool isLocal = time.Kind == DateTimeKind.Local;
        Count(isLocal ? "a local time was converted to UTC" : "a time of unspecified kind was taken as UTC");
        return isLocal ? time.ToUniversalTime() : DateTime.SpecifyKind(time, DateTimeKind.Utc);
    }

    /// <summary>The ticks beyond a whole number of the type's unit.</summary>
    private long Excess(long ticks)
    {
        long excess = ((TimeBasedType)(type is StructType both ? both.Fields[0].DataType : type)).Unit switch
        {
            TimeUnit.Millisecond => ticks % TimeSpan.TicksPerMillisecond,
            TimeUnit.Microsecond => ticks % TimeSpan.TicksPerMicrosecond,
            _ => 0,
        };
        if (excess != 0)
        {
            Count("a time was cut to the unit");
        }

        return excess;
    }

    private T Counted<T>(T value, T fitting, string change)
        where T : IEquatable<T>
    {
        if (!value.Equals(fitting))
        {
            Count(change);
        }

        return fitting;
    }

    private void Count(string change) => changes[(field, change)] = changes.GetValueOrDefault((field, change)) + 1;
}
