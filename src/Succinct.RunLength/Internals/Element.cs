using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Succinct.RunLength.Internals;

/// <summary>What the vector needs to know of an element type. For value types, the tests of the type fold to constants.</summary>
[UnconditionalSuppressMessage("Trimming", "IL2091", Justification = "A type whose fields are gone is compared by its bytes.")]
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

    /// <summary>The usual types are named, so that code compiled ahead of time need not ask for their layout.</summary>
    public static bool HasPadding
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            Unsafe.SizeOf<T>() > 2
            && typeof(T) != typeof(int)
            && typeof(T) != typeof(long)
            && typeof(T) != typeof(double)
            && Layout<T>.HasPadding;
    }

    /// <summary>
    /// The element's bytes without padding, sign-extended. Numbers near zero come out narrow, whether the type is signed or not.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long ToInteger(T value) =>
        HasPadding
            ? SignExtend(value)
                & (Unsafe.SizeOf<T>() == 4 ? BitConverter.ToInt32(Layout<T>.Mask) : BitConverter.ToInt64(Layout<T>.Mask))
            : SignExtend(value);

    /// <summary>The same memory as longs, for elements of 8 plain bytes. Write only to what was writable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<long> AsLongs(ReadOnlySpan<T> values) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<T, long>(ref MemoryMarshal.GetReference(values)), values.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T FromInteger(long value) =>
        Unsafe.SizeOf<T>() == 1 ? Reinterpret((sbyte)value)
        : Unsafe.SizeOf<T>() == 2 ? Reinterpret((short)value)
        : Unsafe.SizeOf<T>() == 4 ? Reinterpret((int)value)
        : Reinterpret(value);

    /// <summary>Ones where some 8 bytes of an element with padding hold a field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long MaskOf(int limb) => Layout<T>.LimbMasks[limb];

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
        return RuntimeHelpers.IsReferenceOrContainsReferences<T>()
                ? EqualityComparer<T>.Default.Equals(a, b)
                    && (BytesOf(ref a).SequenceEqual(BytesOf(ref b)) || FieldComparer.AreIdentical(a, b))
            : HasPadding ? AreIdenticalWithin(BytesOf(ref a), BytesOf(ref b), Layout<T>.Mask)
            : BytesOf(ref a).SequenceEqual(BytesOf(ref b));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreIdenticalWithin(ReadOnlySpan<byte> a, ReadOnlySpan<byte> b, ReadOnlySpan<byte> mask)
    {
        long differences = 0;
        int next = 0;
        for (; next <= a.Length - 8; next += 8)
        {
            differences |=
                (MemoryMarshal.Read<long>(a[next..]) ^ MemoryMarshal.Read<long>(b[next..]))
                & MemoryMarshal.Read<long>(mask[next..]);
        }

        for (; next < a.Length; next++)
        {
            differences |= (long)((a[next] ^ b[next]) & mask[next]);
        }

        return differences == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long SignExtend(T value) =>
        Unsafe.SizeOf<T>() == 1 ? Unsafe.As<T, sbyte>(ref value)
        : Unsafe.SizeOf<T>() == 2 ? Unsafe.As<T, short>(ref value)
        : Unsafe.SizeOf<T>() == 4 ? Unsafe.As<T, int>(ref value)
        : Unsafe.As<T, long>(ref value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Reinterpret<TInteger>(TInteger value) => Unsafe.As<TInteger, T>(ref value);
}
