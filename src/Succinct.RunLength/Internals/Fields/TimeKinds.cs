using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>The kinds of a <see cref="DateTime"/>, as a set.</summary>
[Flags]
internal enum TimeKind
{
    None = 0,
    Unspecified = 1,
    Utc = 2,
    Local = 4,
}

/// <summary>Local times and UTC times cannot be compared by their clock readings.</summary>
internal static class TimeKinds
{
    /// <summary>No zone is further from UTC.</summary>
    public const long MostOffsetTicks = 15 * TimeSpan.TicksPerHour;

    /// <summary>Whether the two differ on this machine.</summary>
    public static bool Matter =>
        TimeZoneInfo.Local is var zone && (zone.BaseUtcOffset != default || zone.GetAdjustmentRules() is not []);

    public static bool Clash(this TimeKind kinds) => kinds.HasFlag(TimeKind.Utc | TimeKind.Local);

    public static TimeKind Of(long limb) => (TimeKind)(1 << (int)Math.Min(2, (ulong)limb >> 62));

    /// <summary>The kinds of the times that are not null.</summary>
    public static TimeKind Of(RunSlice times)
    {
        ReadOnlySpan<long> limbs = times.Low;
        ReadOnlySpan<byte> nulls = times.Nulls;
        var extent = Extent.Of(limbs);
        if (nulls.IsEmpty && extent.Least >> 62 == extent.Greatest >> 62)
        {
            return Of(extent.Least);
        }

        TimeKind kinds = TimeKind.None;
        for (int run = 0; run < limbs.Length; run++)
        {
            kinds |= nulls.IsEmpty || nulls[run] == 0 ? Of(limbs[run]) : TimeKind.None;
        }

        return kinds;
    }
}
