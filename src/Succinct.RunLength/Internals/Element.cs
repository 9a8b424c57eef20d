using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Succinct.RunLength.Internals;

/// <summary>What the vector needs to know of an element type. For value types, every test here folds to a constant.</summary>
internal static class Element<T>
{
    /// <summary>Whether an element is 1, 2, 4 or 8 plain bytes, and so can be treated as an integer.</summary>
    public static bool IsInteger
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            !RuntimeHelpers.IsReferenceOrContainsReferences<T>()
            && (Unsafe.SizeOf<T>() == 1 || Unsafe.SizeOf<T>() == 2 || Unsafe.SizeOf<T>() == 4 || Unsafe.SizeOf<T>() == 8);
    }

    /// <summary>
    /// The element's bytes, sign-extended. Numbers near zero come out narrow, whether the type is signed or not.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long ToInteger(T value) =>
        Unsafe.SizeOf<T>() == 1 ? Unsafe.As<T, sbyte>(ref value)
        : Unsafe.SizeOf<T>() == 2 ? Unsafe.As<T, short>(ref value)
        : Unsafe.SizeOf<T>() == 4 ? Unsafe.As<T, int>(ref value)
        : Unsafe.As<T, long>(ref value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T FromInteger(long value) =>
        Unsafe.SizeOf<T>() == 1 ? Reinterpret((sbyte)value)
        : Unsafe.SizeOf<T>() == 2 ? Reinterpret((short)value)
        : Unsafe.SizeOf<T>() == 4 ? Reinterpret((int)value)
        : Reinterpret(value);

    public static Span<byte> BytesOf(ref T value) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<T, byte>(ref value), Unsafe.SizeOf<T>());

    /// <summary>
    /// Whether one element can stand for the other with nothing lost. <c>Equals</c> is too lax: it joins 0.0 and -0.0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AreIdentical(T a, T b)
    {
        if (IsInteger)
        {
            return ToInteger(a) == ToInteger(b);
        }

        if (!typeof(T).IsValueType)
        {
            return ReferenceEquals(a, b) || (a is string first && b is string second && first == second);
        }

        // A collection may move objects while their addresses are compared, so Equals has to agree.
        return BytesOf(ref a).SequenceEqual(BytesOf(ref b))
            && (!RuntimeHelpers.IsReferenceOrContainsReferences<T>() || EqualityComparer<T>.Default.Equals(a, b));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Reinterpret<TInteger>(TInteger value) => Unsafe.As<TInteger, T>(ref value);
}
