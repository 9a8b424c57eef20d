using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Aggregates;

/// <summary>Integers in the order of values of up to 8 bytes. Unlike the keys of <see cref="Order"/>, they give those back.</summary>
/// <remarks>So -0 comes just before 0, and a time's kind is the least part of its key. All NaNs become one.</remarks>
internal static class SortKeys
{
    public static void Of(FieldKind kind, ReadOnlySpan<long> limbs, Span<long> keys)
    {
        limbs.CopyTo(keys);
        if (kind == FieldKind.DateTime)
        {
            foreach (ref long key in keys)
            {
                key = long.RotateLeft(key, 2) ^ long.MinValue;
            }

            return;
        }

        Order.ToKeys(kind, keys);
        if (kind.IsReal() && Extent.Of(limbs).Least < 0)
        {
            for (int row = 0; row < keys.Length; row++)
            {
                keys[row] += keys[row] == Order.KeyOfNaN ? 0 : limbs[row] >> 63;
            }
        }
    }

    public static long ToLimb(FieldKind kind, long key)
    {
        if (kind == FieldKind.DateTime)
        {
            return long.RotateRight(key ^ long.MinValue, 2);
        }

        if (!kind.IsReal())
        {
            return Order.KeyOf(kind, key);
        }

        // Ones throughout are a NaN.
        long sign = long.MinValue >> (64 - (8 * kind.Size()));
        return key == Order.KeyOfNaN ? -1
            : key < 0 ? ~key | sign
            : key;
    }
}
