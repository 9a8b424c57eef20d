using System.Runtime.CompilerServices;
using Succinct.Internals;

namespace Succinct.Graphs.Internals.Generators;

/// <summary>The points that a cell's own may be joined to, in that cell's coordinates, and the search among them.</summary>
/// <param name="squaredRadius">In lattice steps.</param>
internal sealed class Candidates(int squaredRadius)
{
    private const int Side = 1 << PointGrid.SideBits;

    private readonly NearPoints _near = new(squaredRadius);

    /// <summary>Each as two signed halves, <c>| y | x |</c>.</summary>
    private int[] _points = [];
    private long[] _nodes = [];

    public int Count { get; private set; }

    public void Clear() => Count = 0;

    /// <summary>Adds the points of a cell that lies that many cells away, as far as they are within reach of this one.</summary>
    public void Add(Cell cell, int right, int up)
    {
        if (_points.Length < Count + cell.Count + NearPoints.Width)
        {
            Array.Resize(ref _points, 2 * (Count + cell.Count + NearPoints.Width));
            Array.Resize(ref _nodes, _points.Length);
        }

        // The nearest corner or side of this cell, as that one sees it.
        int nearest = Point(right > 0 ? -1 : Side, up > 0 ? -1 : Side);
        int axes = Point(-(right & 1), -(up & 1));
        int shift = Point(right * Side, up * Side);
        for (int start = 0; start < cell.Count; start += NearPoints.Stretch)
        {
            ref int source = ref Bits.At(cell.Points, start);
            nint found = _near.Find(ref source, Math.Min(NearPoints.Stretch, cell.Count - start), nearest, axes);
            ref byte places = ref _near.Places;
            ref int points = ref Bits.At(_points, Count);
            ref long nodes = ref Bits.At(_nodes, Count);
            long first = cell.FirstNode + start;
            for (nint i = 0; i < found; i++)
            {
                byte place = Unsafe.Add(ref places, i);
                Unsafe.Add(ref points, i) = Unsafe.Add(ref source, (nuint)place) + shift;
                Unsafe.Add(ref nodes, i) = first + place;
            }

            Count += (int)found;
        }
    }

    /// <summary>Writes the nodes of the candidates before one that are nearer to it than the radius, and counts them.</summary>
    /// <remarks>The destination needs room for them all, and a batch's padding.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FindNear(int index, ref long destination)
    {
        nint count = 0;
        for (int start = 0; start < index; start += NearPoints.Stretch)
        {
            int length = Math.Min(NearPoints.Stretch, index - start);
            nint found = _near.Find(ref Bits.At(_points, start), length, _points[index], NearPoints.BothAxes);
            ref byte places = ref _near.Places;
            ref long nodes = ref Bits.At(_nodes, start);

            // Copying whole groups, junk and all, spares most mispredicted ends of the loop.
            for (nint i = 0; i < found; i += NearPoints.Width)
            {
                CopyFour(ref nodes, ref Unsafe.Add(ref places, i), ref Unsafe.Add(ref destination, count + i));
                CopyFour(ref nodes, ref Unsafe.Add(ref places, i + 4), ref Unsafe.Add(ref destination, count + i + 4));
            }

            count += found;
        }

        return (int)count;
    }

    private static int Point(int x, int y) => (y << 16) | (ushort)x;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyFour(ref long nodes, ref byte places, ref long destination)
    {
        destination = Unsafe.Add(ref nodes, (nuint)places);
        Unsafe.Add(ref destination, 1) = Unsafe.Add(ref nodes, (nuint)Unsafe.Add(ref places, 1));
        Unsafe.Add(ref destination, 2) = Unsafe.Add(ref nodes, (nuint)Unsafe.Add(ref places, 2));
        Unsafe.Add(ref destination, 3) = Unsafe.Add(ref nodes, (nuint)Unsafe.Add(ref places, 3));
    }
}
