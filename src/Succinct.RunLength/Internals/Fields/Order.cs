using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>
/// The order of each kind: that of its default comparer, in which NaN is least and -0 equals 0. Strings are ordinal.
/// </summary>
/// <remarks>Most kinds have a key: a signed integer that has the same order, and so can be compared a vector at a time.</remarks>
internal static class Order
{
    public const long KeyOfNaN = long.MinValue;

    public static bool HasKeys(this FieldKind kind) => kind.Size() is > 0 and <= 8 || kind == FieldKind.DateTimeOffset;

    public static long KeyOf(FieldKind kind, long limb)
    {
        (long mask, long flip, long infinity) = RuleOf(kind);
        return infinity == 0 ? (limb & mask) ^ flip
            : (limb & mask) > infinity ? KeyOfNaN
            : limb < 0 ? -(limb & mask)
            : limb;
    }

    /// <summary>Replaces first limbs with their keys.</summary>
    public static void ToKeys(FieldKind kind, Span<long> limbs)
    {
        (long mask, long flip, long infinity) = RuleOf(kind);
        if ((mask, flip) == (-1, 0))
        {
            return;
        }

        Span<Vector<long>> vectors = Sequences.VectorsOf(limbs);
        (Vector<long> masks, Vector<long> flips, Vector<long> infinities) = (new(mask), new(flip), new(infinity));
        foreach (ref Vector<long> vector in vectors)
        {
            (Vector<long> size, Vector<long> sign) = (vector & masks, Vector.LessThan(vector, Vector<long>.Zero));
            vector =
                infinity == 0
                    ? size ^ flips
                    : Vector.ConditionalSelect(
                        Vector.GreaterThan(size, infinities),
                        new Vector<long>(KeyOfNaN),
                        (size ^ sign) - sign
                    );
        }

        foreach (ref long limb in limbs[(vectors.Length * Vector<long>.Count)..])
        {
            limb = KeyOf(kind, limb);
        }
    }

    /// <summary>The places of the first least and the first greatest value that is not null, or -1 if all are.</summary>
    /// <param name="kind">A kind that has keys.</param>
    /// <param name="limbs">The first limbs, which are overwritten.</param>
    /// <param name="nulls">The flags of the nulls, or none.</param>
    public static (int Least, int Greatest) FindExtremes(FieldKind kind, Span<long> limbs, ReadOnlySpan<byte> nulls)
    {
        int first = nulls.IsEmpty ? 0 : nulls.IndexOf((byte)0);
        if (first < 0)
        {
            return (-1, -1);
        }

        long filler = limbs[first];
        for (int i = first; i < nulls.Length; i++)
        {
            limbs[i] |= filler & -nulls[i];
        }

        ToKeys(kind, limbs = limbs[first..]);
        var extent = Extent.Of(limbs);
        return (first + limbs.IndexOf(extent.Least), first + limbs.IndexOf(extent.Greatest));
    }

    /// <summary>Compares two values that are not null, of any kind but bytes.</summary>
    public static int Compare(FieldKind kind, in Scalar a, in Scalar b) =>
        kind switch
        {
            FieldKind.String => string.CompareOrdinal(a.Text, b.Text),
            FieldKind.Decimal => a.Decimal.CompareTo(b.Decimal),
            FieldKind.Int128 => a.Whole.CompareTo(b.Whole),
            FieldKind.UInt128 => ((UInt128)a.Whole).CompareTo((UInt128)b.Whole),
            FieldKind.Guid => Unsafe.BitCast<Int128, Guid>(a.Whole).CompareTo(Unsafe.BitCast<Int128, Guid>(b.Whole)),
            _ => KeyOf(kind, a.Low).CompareTo(KeyOf(kind, b.Low)),
        };

    public static bool IsNaN(FieldKind kind, in Scalar value) => kind.IsReal() && KeyOf(kind, value.Low) == KeyOfNaN;

    /// <summary>The bits that count, those to flip, and for floating-point numbers the bits of infinity.</summary>
    private static (long Mask, long Flip, long Infinity) RuleOf(FieldKind kind) =>
        kind switch
        {
            FieldKind.Double => (long.MaxValue, 0, 0x7FF0_0000_0000_0000),
            FieldKind.Single => (int.MaxValue, 0, 0x7F80_0000),
            FieldKind.Half => (short.MaxValue, 0, 0x7C00),
            FieldKind.DateTime => ((1L << 62) - 1, 0, 0),
            FieldKind.UInt64 => (-1, long.MinValue, 0),
            _ => (-1, 0, 0),
        };
}
