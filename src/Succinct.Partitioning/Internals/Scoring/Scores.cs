using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Succinct.Partitioning.Internals.Scoring;

/// <summary>Branch-free operations on scores, which are never NaN.</summary>
internal static class Scores
{
    private const long InfinityBits = 0x7FF0000000000000;

    /// <summary>The larger score. On x64, <c>Math.Max</c> pays for its rules on NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Max(double a, double b) =>
        Sse2.IsSupported
            ? Sse2.MaxScalar(Vector128.CreateScalarUnsafe(a), Vector128.CreateScalarUnsafe(b)).ToScalar()
            : Math.Max(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Max(float a, float b) =>
        Sse.IsSupported
            ? Sse.MaxScalar(Vector128.CreateScalarUnsafe(a), Vector128.CreateScalarUnsafe(b)).ToScalar()
            : Math.Max(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double InfinityIfNegative(long value) => BitConverter.Int64BitsToDouble((value >> 63) & InfinityBits);
}
