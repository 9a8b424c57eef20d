using System.Runtime.CompilerServices;
using Apache.Arrow.Types;
using Succinct.RunLength.Internals.Fields;
using Field = Apache.Arrow.Field;

namespace Succinct.RunLength.Internals;

/// <summary>Finds the Arrow type for some times: in microseconds, which every reader keeps, unless one is finer.</summary>
/// <remarks>
/// Times with one offset of whole hours get it as their zone, which is all that polars reads. Others become a struct of the
/// instant and the offset.
/// </remarks>
internal sealed class TimeSurvey(FieldKind kind)
{
    public const string Instant = "timestamp";
    public const string Offset = "offset_minutes";

    private const long TickMask = (1L << 62) - 1;
    private const long WestmostZone = -12 * 60;

    private bool _isFine;
    private bool _hasUtc;
    private (long Least, long Greatest) _offsets = (long.MaxValue, long.MinValue);

    public static bool Covers(FieldKind kind) =>
        kind is FieldKind.DateTime or FieldKind.DateTimeOffset or FieldKind.TimeOnly or FieldKind.TimeSpan;

    /// <summary>Replaces limbs with numbers of the type's unit.</summary>
    public static void Convert(FieldKind kind, IArrowType type, Span<long> limbs, ReadOnlySpan<byte> nulls)
    {
        TimeUnit unit = ((TimeBasedType)type).Unit;
        bool needsUtc = kind == FieldKind.DateTime && type is TimestampType { IsTimeZoneAware: true };
        (long mask, long epoch) = type is TimestampType ? (TickMask, DateTime.UnixEpoch.Ticks) : (-1, 0);
        for (int i = 0; i < limbs.Length; i++)
        {
            long ticks = nulls[i] != 0 ? 0 : (limbs[i] & mask) - epoch;
            limbs[i] =
                needsUtc && limbs[i] >>> 62 != (long)DateTimeKind.Utc && nulls[i] == 0
                    ? throw new OverflowException("Its kind is not UTC, as that of others is.")
                : unit == TimeUnit.Microsecond ? DivideExactly(ticks, TimeSpan.TicksPerMicrosecond)
                : unit == TimeUnit.Millisecond ? DivideExactly(ticks, TimeSpan.TicksPerMillisecond)
                : ticks is >= long.MinValue / TimeSpan.NanosecondsPerTick and <= long.MaxValue / TimeSpan.NanosecondsPerTick
                    ? ticks * TimeSpan.NanosecondsPerTick
                : throw new OverflowException("Nanoseconds reach only 292 years from 1970 or from zero.");
        }
    }

    /// <param name="wanted">The unit, if it is settled. Arrow's 64-bit times of day have no milliseconds.</param>
    public IArrowType ChooseType(TimeUnit? wanted)
    {
        TimeUnit unit = wanted ?? (_isFine ? TimeUnit.Nanosecond : TimeUnit.Microsecond);
        bool hasZone = _offsets.Least == _offsets.Greatest && _offsets.Least % 60 == 0 && _offsets.Least >= WestmostZone;
        long hours = hasZone ? _offsets.Least / 60 : 0;
        var instant = new TimestampType(unit, hours == 0 ? "UTC" : $"{(hours < 0 ? '-' : '+')}{Math.Abs(hours):00}:00");
        return kind switch
        {
            FieldKind.TimeSpan => DurationType.FromTimeUnit(unit),
            FieldKind.TimeOnly => new Time64Type(unit == TimeUnit.Millisecond ? TimeUnit.Microsecond : unit),
            FieldKind.DateTime => _hasUtc ? instant : new TimestampType(unit, (string?)null),
            _ when hasZone || _offsets.Least > _offsets.Greatest => instant,
            _ => new StructType([
                new Field(Instant, instant, nullable: false),
                new Field(Offset, Int16Type.Default, nullable: false),
            ]),
        };
    }

    public void Add(ReadOnlySpan<long> low, ReadOnlySpan<long> high, ReadOnlySpan<byte> nulls)
    {
        (long mask, long rests, bool hasUtc) = (kind == FieldKind.DateTime ? TickMask : -1, 0, false);
        foreach (long limb in low)
        {
            rests |= (limb & mask) % TimeSpan.TicksPerMicrosecond;
            hasUtc |= limb >>> 62 == (long)DateTimeKind.Utc;
        }

        for (int i = 0; kind == FieldKind.DateTimeOffset && i < low.Length; i++)
        {
            _offsets = nulls[i] != 0 ? _offsets : (Math.Min(_offsets.Least, high[i]), Math.Max(_offsets.Greatest, high[i]));
        }

        (_isFine, _hasUtc) = (_isFine || rests != 0, _hasUtc || hasUtc);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long DivideExactly(long ticks, long perUnit) =>
        ticks % perUnit == 0 ? ticks / perUnit : throw new OverflowException("It is finer than the unit.");
}
