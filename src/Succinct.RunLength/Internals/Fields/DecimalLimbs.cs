using System.Runtime.CompilerServices;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>The two limbs of a decimal.</summary>
/// <remarks>
/// A decimal's digits depend on its scale: 12.5 has 125, and 12.51 has 1251. So where they fit, its last limb is the number of
/// billionths, and the limb before is 1 plus its scale, which no decimal's own bytes there can be.
/// </remarks>
internal static class DecimalLimbs
{
    /// <summary>The greatest first limb of a decimal in billionths.</summary>
    public const int MostCommonLimb = 1 + CommonScale;

    private const int CommonScale = 9;
    private const int MostScale = 28;

    /// <summary>For each scale, the billionths in its last place.</summary>
    private static ReadOnlySpan<int> Billionths =>
        [1_000_000_000, 100_000_000, 10_000_000, 1_000_000, 100_000, 10_000, 1000, 100, 10, 1];

    public static (long Low, long High) Of(decimal value)
    {
        var bits = Unsafe.BitCast<decimal, Int128>(value);
        (long flags, long digits) = ((long)bits, (long)(bits >> 64));
        ToCommonScale(ref flags, ref digits);
        return (flags, digits);
    }

    /// <summary>Whether a first limb is a decimal's: a common scale, or else a sign, a scale and digits.</summary>
    public static bool IsValid(long flags) =>
        (ulong)flags <= MostCommonLimb || ((flags & 0x7F00_FFFF) == 0 && (byte)(flags >> 16) <= MostScale);

    public static decimal ToDecimal(long flags, long digits)
    {
        ToOwnScale(ref flags, ref digits);
        return Unsafe.BitCast<Int128, decimal>(new Int128((ulong)digits, (ulong)flags));
    }

    /// <param name="flags">The sign, the scale, and the highest 32 bits of the digits.</param>
    /// <param name="digits">Their lowest 64 bits.</param>
    public static void ToCommonScale(ref long flags, ref long digits)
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
    public static void ToOwnScale(ref long flags, ref long digits)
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
