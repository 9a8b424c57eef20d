using System.Runtime.InteropServices;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>Tells the limbs that are values of a kind from those that are not.</summary>
/// <remarks>.NET trusts the bits of its own types. A decimal with a scale of 255 ends the process when it is added to.</remarks>
internal static class ValueRanges
{
    private const long TicksOfDateTime = (1L << 62) - 1;
    private const int MostMinutes = 14 * 60;

    private static long MostTicks => DateTime.MaxValue.Ticks;

    public static bool Allows(FieldKind kind, long low, long high) =>
        kind switch
        {
            FieldKind.Decimal => DecimalLimbs.IsValid(low),
            FieldKind.DateTime => (low & TicksOfDateTime) <= MostTicks,
            FieldKind.DateTimeOffset => high is >= -MostMinutes and <= MostMinutes
                && (ulong)low <= (ulong)MostTicks
                && (ulong)(low + (high * TimeSpan.TicksPerMinute)) <= (ulong)MostTicks,
            _ => RangeOf(kind) is not Extent range || (low >= range.Least && low <= range.Greatest),
        };

    public static string Describe(string name, FieldKind kind) => $"{name} has a value that no {kind} can have";

    /// <summary>What is wrong with the heads of a field, or null if nothing is.</summary>
    public static string? FindFault(Field field, RunBatch batch)
    {
        if (field.Kind != FieldKind.Bytes)
        {
            return AllowsAll(field.Kind, batch.Low, batch.High) ? null : Describe($"the field {field.Name}", field.Kind);
        }

        foreach (Member member in field.Members)
        {
            if (NeedsCheck(member, field.Members) && !AllowsMember(member, batch))
            {
                return Describe($"the field {member.Name}", member.Kind);
            }
        }

        return null;
    }

    /// <summary>Any bytes are a number. A member of a union may hold another member's value.</summary>
    private static bool NeedsCheck(Member member, Member[] all) =>
        member.Kind is FieldKind.Decimal or (>= FieldKind.DateTime and <= FieldKind.TimeOnly)
        && !Array.Exists(all, other => !ReferenceEquals(other, member) && other.MayOverlap(member));

    private static bool AllowsMember(Member member, RunBatch batch)
    {
        using var scratch = new Scratch(3 * batch.Count);
        Span<long> low = scratch.Span[..batch.Count];
        Span<long> high = scratch.Span.Slice(batch.Count, batch.Count);
        Span<byte> nulls = MemoryMarshal.AsBytes(scratch.Span[(2 * batch.Count)..]);
        if (member.Kind == FieldKind.Decimal)
        {
            // A decimal's own bytes start with 16 zeros. Others could pass for the limb of its common scale.
            (member with { Kind = FieldKind.Int16 }).Gather(batch, batch.LimbCount, low, high, nulls);
            if (low.ContainsAnyExcept(0))
            {
                return false;
            }
        }

        member.Gather(batch, batch.LimbCount, low, high, nulls);
        return AllowsAll(member.Kind, low, high);
    }

    private static bool AllowsAll(FieldKind kind, ReadOnlySpan<long> low, ReadOnlySpan<long> high)
    {
        if (RangeOf(kind) is Extent range)
        {
            return !low.ContainsAnyExceptInRange(range.Least, range.Greatest);
        }

        if (kind is not (FieldKind.Decimal or FieldKind.DateTime or FieldKind.DateTimeOffset))
        {
            return true;
        }

        // As a rule all times are of one kind, and all decimals have the common scale.
        long origin = kind == FieldKind.DateTime ? low[0] & ~TicksOfDateTime : 0;
        long size = kind == FieldKind.DateTime ? MostTicks : DecimalLimbs.MostCommonLimb;
        if (kind != FieldKind.DateTimeOffset && !low.ContainsAnyExceptInRange(origin, origin + size))
        {
            return true;
        }

        for (int run = 0; run < low.Length; run++)
        {
            if (!Allows(kind, low[run], high.IsEmpty ? 0 : high[run]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The limbs of a kind whose values are one range that is not all of 64 bits.</summary>
    private static Extent? RangeOf(FieldKind kind) =>
        kind switch
        {
            FieldKind.Boolean => new(0, 1),
            FieldKind.SByte => new(sbyte.MinValue, sbyte.MaxValue),
            FieldKind.Byte => new(0, byte.MaxValue),
            FieldKind.Int16 or FieldKind.Half => new(short.MinValue, short.MaxValue),
            FieldKind.UInt16 or FieldKind.Char => new(0, ushort.MaxValue),
            FieldKind.Int32 or FieldKind.Single => new(int.MinValue, int.MaxValue),
            FieldKind.UInt32 => new(0, uint.MaxValue),
            FieldKind.DateOnly => new(0, DateOnly.MaxValue.DayNumber),
            FieldKind.TimeOnly => new(0, TimeOnly.MaxValue.Ticks),
            _ => null,
        };
}
