using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Parts;

/// <summary>
/// The saved form of a field's statistics: no bytes if nothing is known, and else flags and what they announce.
/// </summary>
internal static class StatisticsFormat
{
    private const int HasBounds = 1;
    private const int HasExtremes = 2;
    private const int HasFirst = 4;
    private const int HasSum = 8;
    private const int HasNulls = 16;
    private const int HasOneTimeKind = 32;

    public static void Write(FrameWriter writer, FieldKind kind, in Statistics own)
    {
        if (!own.IsKnown)
        {
            return;
        }

        int flags =
            (own.HasBounds ? HasBounds + (own.Least.IsPresent ? HasExtremes : 0) + (own.First.IsPresent ? HasFirst : 0) : 0)
            + (own.Sum.IsPresent ? HasSum : 0)
            + (own.NullCount > 0 ? HasNulls : 0)
            + (own.HasOneTimeKind ? HasOneTimeKind : 0);
        writer.WriteNumber(flags);
        if ((flags & HasNulls) != 0)
        {
            writer.WriteNumber(own.NullCount);
        }

        if ((flags & HasExtremes) != 0)
        {
            writer.WriteScalar(kind, own.Least);
            writer.WriteScalar(kind, own.Greatest, own.Least);
        }

        if ((flags & HasFirst) != 0)
        {
            writer.WriteScalar(kind, own.First, own.Least);
        }

        if ((flags & HasSum) != 0)
        {
            writer.WriteScalar(KindOfSum(kind), own.Sum);
        }
    }

    public static Statistics Read(FrameReader frame, FieldKind kind)
    {
        if (frame.Rest.IsEmpty || kind == FieldKind.Bytes)
        {
            return default;
        }

        long flags = frame.ReadNumber(0, long.MaxValue, "the flags of the statistics");
        var own = new Statistics { IsKnown = true, HasBounds = (flags & HasBounds) != 0 };
        own.HasOneTimeKind = (flags & HasOneTimeKind) != 0;
        own.NullCount = (flags & HasNulls) != 0 ? frame.ReadNumber(0, long.MaxValue, "the count of nulls") : 0;
        own.Least = (flags & HasExtremes) != 0 ? frame.ReadScalar(kind) : default;
        own.Greatest = (flags & HasExtremes) != 0 ? frame.ReadScalar(kind, own.Least) : default;
        own.First = (flags & HasFirst) != 0 ? frame.ReadScalar(kind, own.Least) : default;
        own.Sum = (flags & HasSum) != 0 ? frame.ReadScalar(KindOfSum(kind)) : default;
        return own;
    }

    private static FieldKind KindOfSum(FieldKind kind) =>
        kind.IsReal() ? FieldKind.Double
        : kind == FieldKind.Decimal ? FieldKind.Decimal
        : FieldKind.Int128;
}
