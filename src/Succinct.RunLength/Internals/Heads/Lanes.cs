using System.Runtime.CompilerServices;

namespace Succinct.RunLength.Internals.Heads;

/// <summary>Cuts an element without references into lanes of up to 8 bytes, each of which is then a column of integers.</summary>
/// <remarks>
/// A decimal's digits depend on its scale: 12.5 has 125, and 12.51 has 1251. So where they fit, its last lane is the number of
/// billionths, and the lane before is 1 plus its scale, which no decimal's own bytes there can be.
/// </remarks>
internal static class Lanes<T>
{
    private const int CommonScale = 9;

    /// <summary>An element with references has one lane, for its code.</summary>
    public static int Count
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => HasReferences ? 1 : (Unsafe.SizeOf<T>() + 7) / 8;
    }

    public static bool HasReferences
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => RuntimeHelpers.IsReferenceOrContainsReferences<T>();
    }

    private static bool IsDecimal
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => typeof(T) == typeof(decimal) || typeof(T) == typeof(decimal?);
    }

    /// <summary>For each scale, the billionths in its last place.</summary>
    private static ReadOnlySpan<int> Billionths =>
        [1_000_000_000, 100_000_000, 10_000_000, 1_000_000, 100_000, 10_000, 1000, 100, 10, 1];

    /// <summary>Writes an element's lanes, with zeros for its padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Split(T value, Span<long> lanes)
    {
        if (Element<T>.IsInteger)
        {
            lanes[0] = Element<T>.ToInteger(value);
            return;
        }

        lanes[Count - 1] = 0;
        Unsafe.WriteUnaligned(ref Unsafe.As<long, byte>(ref lanes[0]), value);
        for (int lane = 0; Element<T>.HasPadding && lane < Count; lane++)
        {
            lanes[lane] &= Element<T>.MaskOf(lane);
        }

        if (IsDecimal)
        {
            ToCommonScale(ref lanes[Count - 2], ref lanes[Count - 1]);
        }
    }

    /// <summary>The element of some lanes, which may be overwritten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Join(Span<long> lanes)
    {
        if (Element<T>.IsInteger)
        {
            return Element<T>.FromInteger(lanes[0]);
        }

        if (IsDecimal)
        {
            ToOwnScale(ref lanes[Count - 2], ref lanes[Count - 1]);
        }

        return Unsafe.ReadUnaligned<T>(ref Unsafe.As<long, byte>(ref lanes[..Count][0]));
    }

    /// <summary>Fills the elements from their lanes, which lie one whole column after another.</summary>
    [SkipLocalsInit]
    public static void Join(ReadOnlySpan<long> columns, Span<T> values)
    {
        Span<long> lanes = stackalloc long[Count];
        for (int i = 0; i < values.Length; i++)
        {
            for (int lane = 0; !Element<T>.IsInteger && lane < Count; lane++)
            {
                lanes[lane] = columns[(lane * values.Length) + i];
            }

            values[i] = Element<T>.IsInteger ? Element<T>.FromInteger(columns[i]) : Join(lanes);
        }
    }

    /// <summary>Writes the lanes of some elements, one whole column after another.</summary>
    [SkipLocalsInit]
    public static void Split(ReadOnlySpan<T> values, Span<long> columns)
    {
        for (int i = 0; Element<T>.IsInteger && i < values.Length; i++)
        {
            columns[i] = Element<T>.ToInteger(values[i]);
        }

        Span<long> lanes = stackalloc long[Count];
        for (int i = 0; !Element<T>.IsInteger && i < values.Length; i++)
        {
            Split(values[i], lanes);
            for (int lane = 0; lane < Count; lane++)
            {
                columns[(lane * values.Length) + i] = lanes[lane];
            }
        }
    }

    /// <param name="flags">The sign, the scale, and the highest 32 bits of the digits.</param>
    /// <param name="digits">Their lowest 64 bits.</param>
    private static void ToCommonScale(ref long flags, ref long digits)
    {
        int scale = (byte)(flags >> 16);
        bool isNegative = (int)flags < 0;
        if (
            (flags & ~0x80FF_0000L) == 0
            && scale <= CommonScale
            && (digits != 0 || !isNegative)
            && Math.BigMul((ulong)digits, (ulong)Billionths[scale], out ulong scaled) == 0
            && scaled <= long.MaxValue
        )
        {
            (flags, digits) = (1 + scale, isNegative ? -(long)scaled : (long)scaled);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ToOwnScale(ref long flags, ref long digits)
    {
        if ((ulong)(flags - 1) <= CommonScale)
        {
            long sign = digits >> 63;
            (flags, digits) = (
                ((flags - 1) << 16) | (sign & 0x8000_0000L),
                (long)((ulong)((digits ^ sign) - sign) / (uint)Billionths[(int)flags - 1])
            );
        }
    }
}
