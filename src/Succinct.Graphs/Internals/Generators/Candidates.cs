using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using Succinct.Graphs.Internals.Pumping;
using Succinct.Internals;

namespace Succinct.Graphs.Internals.Generators;

/// <summary>The points that a cell's own may be joined to, in that cell's coordinates, and the search among them.</summary>
/// <param name="squaredRadius">In lattice steps.</param>
internal sealed class Candidates(int squaredRadius)
{
    private const int Side = 1 << PointGrid.SideBits;

    /// <summary>Each as two signed halves, <c>| y | x |</c>.</summary>
    private int[] _points = [];
    private long[] _nodes = [];

    public int Count { get; private set; }

    public void Clear() => Count = 0;

    /// <summary>Adds the points of a cell that lies that many cells away, as far as they are within reach of this one.</summary>
    public void Add(Cell cell, int right, int up)
    {
        if (_points.Length < Count + cell.Count + NodeBatch.Padding)
        {
            Array.Resize(ref _points, 2 * (Count + cell.Count + NodeBatch.Padding));
            Array.Resize(ref _nodes, _points.Length);
        }

        (int[] points, long[] nodes, nint count, long node) = (_points, _nodes, Count, cell.FirstNode);
        (int edgeX, int edgeY) = (right > 0 ? Side - 1 : 0, up > 0 ? Side - 1 : 0);
        foreach (int point in cell.Points.AsSpan(0, cell.Count))
        {
            int x = (ushort)point + (right * Side),
                y = (point >> 16) + (up * Side);
            int gapX = (x - edgeX) * right,
                gapY = (y - edgeY) * up;
            (Bits.At(points, count), Bits.At(nodes, count)) = ((y << 16) | (ushort)x, node++);
            count += (nint)((uint)((gapX * gapX) + (gapY * gapY) - squaredRadius) >> 31);
        }

        Count = (int)count;
    }

    /// <summary>Writes the nodes of the candidates before one that are nearer to it than the radius, and counts them.</summary>
    /// <remarks>The destination needs room for them all, and a batch's padding.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FindNear(int index, ref long destination)
    {
        ref int points = ref Bits.At(_points, 0);
        ref long nodes = ref Bits.At(_nodes, 0);
        nint count = 0;
        if (Sse2.IsSupported || AdvSimd.Arm64.IsSupported)
        {
            int center = _points[index];
            int limit = squaredRadius;
            uint isNear = 0;
            for (nuint i = 0; i <= (nuint)index; i += 8)
            {
                isNear = Near(ref Unsafe.Add(ref points, i), center, limit);
                count += Compaction.Keep(ref Unsafe.Add(ref nodes, i), isNear & 15, ref Unsafe.Add(ref destination, count));
                count += Compaction.Keep(ref Unsafe.Add(ref nodes, i + 4), isNear >> 4, ref Unsafe.Add(ref destination, count));
            }

            // The last vector reached to the candidate itself, and perhaps beyond.
            return (int)(count - uint.PopCount(isNear >> (index & 7)));
        }

        (int x, int y) = ((short)_points[index], _points[index] >> 16);
        for (nint i = 0; i < index; i++)
        {
            (int dx, int dy) = ((short)Unsafe.Add(ref points, i) - x, (Unsafe.Add(ref points, i) >> 16) - y);
            Unsafe.Add(ref destination, count) = Unsafe.Add(ref nodes, i);
            count += (nint)((uint)((dx * dx) + (dy * dy) - squaredRadius) >> 31);
        }

        return (int)count;
    }

    /// <summary>A bit for each of eight points whose squared distance from a centre is below a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Near(ref int eight, int center, int limit)
    {
        if (Avx2.IsSupported)
        {
            Vector256<short> differences = Vector256.LoadUnsafe(ref eight).AsInt16() - Vector256.Create(center).AsInt16();
            return (Avx2.MultiplyAddAdjacent(differences, differences) - Vector256.Create(limit)).ExtractMostSignificantBits();
        }

        Vector128<int> low = SquaredDistances(Vector128.LoadUnsafe(ref eight), center) - Vector128.Create(limit);
        Vector128<int> high = SquaredDistances(Vector128.LoadUnsafe(ref eight, 4), center) - Vector128.Create(limit);
        return Sse2.IsSupported
            ? low.ExtractMostSignificantBits() | (high.ExtractMostSignificantBits() << 4)
            : Vector128.Narrow(low >>> 16, high >>> 16).ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> SquaredDistances(Vector128<int> points, int center)
    {
        Vector128<short> differences = points.AsInt16() - Vector128.Create(center).AsInt16();
        return Sse2.IsSupported
            ? Sse2.MultiplyAddAdjacent(differences, differences)
            : AdvSimd.Arm64.AddPairwise(
                AdvSimd.MultiplyWideningLower(differences.GetLower(), differences.GetLower()),
                AdvSimd.MultiplyWideningUpper(differences, differences)
            );
    }
}
