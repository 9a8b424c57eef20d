using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using Succinct.Internals;

namespace Succinct.Graphs.Internals.Generators;

/// <summary>Finds the points that are near a centre, without a branch. A point is two signed halves, <c>| y | x |</c>.</summary>
/// <param name="squaredRadius">In lattice steps.</param>
internal readonly struct NearPoints(int squaredRadius)
{
    /// <summary>The most points that are searched together. A place among them fits a byte.</summary>
    public const int Stretch = 256;

    /// <summary>The points that are compared at once. So many may be read past the last.</summary>
    public const int Width = 8;

    public const int BothAxes = -1;

    /// <summary>For each mask of eight bits, the places of its ones, a byte each.</summary>
    private readonly ulong[] _placesOfOnes = [.. Enumerable.Range(0, 1 << Width).Select(PlacesOfOnes)];
    private readonly byte[] _places = new byte[Stretch + Width];

    /// <summary>The places that <see cref="Find"/> has counted, and then <see cref="Width"/> zeros.</summary>
    public ref byte Places => ref Bits.At(_places, 0);

    /// <param name="points">The first point.</param>
    /// <param name="length">From 1 to <see cref="Stretch"/>.</param>
    /// <param name="center">A point.</param>
    /// <param name="axes">All ones in each half along which distance counts.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public nint Find(ref int points, int length, int center, int axes)
    {
        ref byte places = ref Places;
        int limit = squaredRadius;
        nint count = 0;
        if (Sse2.IsSupported || AdvSimd.Arm64.IsSupported)
        {
            ref ulong placesOfOnes = ref Bits.At(_placesOfOnes, 0);
            uint isNear = 0;
            ulong firstInEachByte = 0;
            for (nuint i = 0; i < (nuint)length; i += Width, firstInEachByte += Width * 0x0101010101010101UL)
            {
                isNear = Compare(ref Unsafe.Add(ref points, i), center, axes, limit);
                Unsafe.WriteUnaligned(ref Unsafe.Add(ref places, count), Unsafe.Add(ref placesOfOnes, isNear) + firstInEachByte);
                count += (nint)uint.PopCount(isNear);
            }

            // The last vector may have reached past the length.
            count -= (nint)uint.PopCount(isNear >> (((length - 1) & (Width - 1)) + 1));
        }
        else
        {
            (int x, int y) = ((short)center, center >> 16);
            for (nint i = 0; i < length; i++)
            {
                int dx = ((short)Unsafe.Add(ref points, i) - x) & (short)axes;
                int dy = ((Unsafe.Add(ref points, i) >> 16) - y) & (axes >> 16);
                Unsafe.Add(ref places, count) = (byte)i;
                count += (nint)((uint)((dx * dx) + (dy * dy) - limit) >> 31);
            }
        }

        Unsafe.WriteUnaligned(ref Unsafe.Add(ref places, count), 0UL);
        return count;
    }

    private static ulong PlacesOfOnes(int mask) =>
        mask == 0 ? 0 : (PlacesOfOnes(mask & (mask - 1)) << 8) | (uint)int.TrailingZeroCount(mask);

    /// <summary>A bit for each of eight points whose squared distance from a centre is below a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Compare(ref int eight, int center, int axes, int limit)
    {
        if (Avx2.IsSupported)
        {
            Vector256<short> differences =
                (Vector256.LoadUnsafe(ref eight).AsInt16() - Vector256.Create(center).AsInt16())
                & Vector256.Create(axes).AsInt16();
            return (Avx2.MultiplyAddAdjacent(differences, differences) - Vector256.Create(limit)).ExtractMostSignificantBits();
        }

        Vector128<int> low = SquaredDistances(Vector128.LoadUnsafe(ref eight), center, axes) - Vector128.Create(limit);
        Vector128<int> high = SquaredDistances(Vector128.LoadUnsafe(ref eight, 4), center, axes) - Vector128.Create(limit);
        return Sse2.IsSupported
            ? low.ExtractMostSignificantBits() | (high.ExtractMostSignificantBits() << 4)
            : Vector128.Narrow(low >>> 16, high >>> 16).ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> SquaredDistances(Vector128<int> points, int center, int axes)
    {
        Vector128<short> differences = (points.AsInt16() - Vector128.Create(center).AsInt16()) & Vector128.Create(axes).AsInt16();
        return Sse2.IsSupported
            ? Sse2.MultiplyAddAdjacent(differences, differences)
            : AdvSimd.Arm64.AddPairwise(
                AdvSimd.MultiplyWideningLower(differences.GetLower(), differences.GetLower()),
                AdvSimd.MultiplyWideningUpper(differences, differences)
            );
    }
}
