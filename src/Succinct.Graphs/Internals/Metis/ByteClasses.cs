using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;

namespace Succinct.Graphs.Internals.Metis;

/// <summary>
/// 64 bytes of text as bit masks: which are digits, which end a line, and which are none of those and no blank either.
/// </summary>
internal readonly record struct ByteClasses(ulong Digits, ulong LineEnds, ulong Foreign)
{
    public const int Size = 64;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ByteClasses Of(ref byte text)
    {
        if (Vector256.IsHardwareAccelerated)
        {
            Vector256<byte> low = Vector256.LoadUnsafe(ref text);
            Vector256<byte> high = Vector256.LoadUnsafe(ref text, 32);
            return new ByteClasses(
                Mask(IsDigit(low), IsDigit(high)),
                Mask(Is(low, '\n'), Is(high, '\n')),
                ~Mask(IsKnown(low), IsKnown(high))
            );
        }

        Vector128<byte> a = Vector128.LoadUnsafe(ref text);
        Vector128<byte> b = Vector128.LoadUnsafe(ref text, 16);
        Vector128<byte> c = Vector128.LoadUnsafe(ref text, 32);
        Vector128<byte> d = Vector128.LoadUnsafe(ref text, 48);
        return new ByteClasses(
            Mask(IsDigit(a), IsDigit(b), IsDigit(c), IsDigit(d)),
            Mask(Is(a, '\n'), Is(b, '\n'), Is(c, '\n'), Is(d, '\n')),
            ~Mask(IsKnown(a), IsKnown(b), IsKnown(c), IsKnown(d))
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> Is(Vector256<byte> text, char wanted) =>
        Vector256.Equals(text, Vector256.Create((byte)wanted));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Is(Vector128<byte> text, char wanted) =>
        Vector128.Equals(text, Vector128.Create((byte)wanted));

    // Adding 70 makes '9' the largest signed byte, so that one comparison tests both ends of the range.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> IsDigit(Vector256<byte> text) =>
        Vector256.GreaterThan(text.AsSByte() + Vector256.Create((sbyte)70), Vector256.Create((sbyte)117)).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> IsDigit(Vector128<byte> text) =>
        Vector128.GreaterThan(text.AsSByte() + Vector128.Create((sbyte)70), Vector128.Create((sbyte)117)).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> IsKnown(Vector256<byte> text) =>
        IsDigit(text) | Is(text, '\n') | Is(text, ' ') | Is(text, '\t');

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> IsKnown(Vector128<byte> text) =>
        IsDigit(text) | Is(text, '\n') | Is(text, ' ') | Is(text, '\t');

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mask(Vector256<byte> low, Vector256<byte> high) =>
        low.ExtractMostSignificantBits() | ((ulong)high.ExtractMostSignificantBits() << 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mask(Vector128<byte> a, Vector128<byte> b, Vector128<byte> c, Vector128<byte> d)
    {
        if (AdvSimd.Arm64.IsSupported)
        {
            // NEON cannot gather sign bits. Give each lane its own bit, and add neighbours until eight bytes are left.
            Vector128<byte> bits = Vector128.Create(0x8040201008040201).AsByte();
            Vector128<byte> sums = AdvSimd.Arm64.AddPairwise(
                AdvSimd.Arm64.AddPairwise(a & bits, b & bits),
                AdvSimd.Arm64.AddPairwise(c & bits, d & bits)
            );
            return AdvSimd.Arm64.AddPairwise(sums, sums).AsUInt64().ToScalar();
        }

        return a.ExtractMostSignificantBits()
            | (b.ExtractMostSignificantBits() << 16)
            | ((ulong)c.ExtractMostSignificantBits() << 32)
            | ((ulong)d.ExtractMostSignificantBits() << 48);
    }
}
