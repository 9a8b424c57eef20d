using System.Runtime.CompilerServices;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>Cuts an element without references into limbs of up to 8 bytes, each of which is then a column of integers.</summary>
internal static class Limbs<T>
{
    /// <summary>An element with references has one limb, for its code.</summary>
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

    /// <summary>Writes an element's limbs, with zeros for its padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Split(T value, Span<long> limbs)
    {
        if (Element<T>.IsInteger)
        {
            limbs[0] = Element<T>.ToInteger(value);
            return;
        }

        limbs[Count - 1] = 0;
        Unsafe.WriteUnaligned(ref Unsafe.As<long, byte>(ref limbs[0]), value);
        for (int limb = 0; Element<T>.HasPadding && limb < Count; limb++)
        {
            limbs[limb] &= Element<T>.MaskOf(limb);
        }

        if (IsDecimal)
        {
            DecimalLimbs.ToCommonScale(ref limbs[Count - 2], ref limbs[Count - 1]);
        }
    }

    /// <summary>The element of some limbs, which may be overwritten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Join(Span<long> limbs)
    {
        if (Element<T>.IsInteger)
        {
            return Element<T>.FromInteger(limbs[0]);
        }

        if (IsDecimal)
        {
            DecimalLimbs.ToOwnScale(ref limbs[Count - 2], ref limbs[Count - 1]);
        }

        return Unsafe.ReadUnaligned<T>(ref Unsafe.As<long, byte>(ref limbs[..Count][0]));
    }

    /// <summary>Fills the elements from their limbs, whose columns start a stride apart.</summary>
    [SkipLocalsInit]
    public static void Join(ReadOnlySpan<long> columns, int stride, Span<T> values)
    {
        Span<long> limbs = stackalloc long[Count];
        for (int i = 0; i < values.Length; i++)
        {
            for (int limb = 0; !Element<T>.IsInteger && limb < Count; limb++)
            {
                limbs[limb] = columns[(limb * stride) + i];
            }

            values[i] = Element<T>.IsInteger ? Element<T>.FromInteger(columns[i]) : Join(limbs);
        }
    }

    /// <summary>Writes the limbs of some elements, in columns that start a stride apart.</summary>
    [SkipLocalsInit]
    public static void Split(ReadOnlySpan<T> values, Span<long> columns, int stride)
    {
        for (int i = 0; Element<T>.IsInteger && i < values.Length; i++)
        {
            columns[i] = Element<T>.ToInteger(values[i]);
        }

        Span<long> limbs = stackalloc long[Count];
        for (int i = 0; !Element<T>.IsInteger && i < values.Length; i++)
        {
            Split(values[i], limbs);
            for (int limb = 0; limb < Count; limb++)
            {
                columns[(limb * stride) + i] = limbs[limb];
            }
        }
    }
}
