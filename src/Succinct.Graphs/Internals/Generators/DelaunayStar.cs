using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Succinct.Internals;

namespace Succinct.Graphs.Internals.Generators;

/// <summary>The lattice points in a square of cells around one cell, and the Delaunay neighbours of that cell's own.</summary>
/// <remarks>
/// From a point's nearest neighbour it walks around the point. Left of the edge to q, the next neighbour r is the one whose circle
/// through both has its centre least far to the left, which is r · (r − q) / (q × r) half edges. Both terms are exact in doubles,
/// and rounding their quotient keeps the order. So only equal quotients need whole numbers, and the outcome is exact.
/// </remarks>
internal sealed class DelaunayStar
{
    private const int Side = 1 << PointGrid.SideBits;
    private const int Width = 4;

    private double[] _x = [];
    private double[] _y = [];
    private double[] _keys = [];
    private long[] _nodes = [];
    private int _count;
    private int _rings;

    /// <summary>The cell's own points come first.</summary>
    public int OwnCount { get; private set; }

    /// <summary>Takes the points of a cell, and of some rings of cells around it on the torus.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(PointGrid grid, int x, int y, int rings)
    {
        int mask = (1 << grid.Levels) - 1;
        (_count, _rings) = (0, rings);
        Add(grid[x, y], 0, 0);
        OwnCount = _count;
        for (int up = -rings; up <= rings && OwnCount > 0; up++)
        {
            for (int right = -rings; right <= rings; right++)
            {
                if ((up | right) != 0)
                {
                    Add(grid[(x + right) & mask, (y + up) & mask], right, up);
                }
            }
        }

        // No comparison holds for what fills the last vector.
        _x.AsSpan(_count, Width).Fill(double.NaN);
    }

    /// <summary>
    /// Finds the nodes of an own point's neighbours, or returns false if points beyond the rings may be among them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryFind(int center, List<long> neighbors)
    {
        neighbors.Clear();
        int first = NearestTo(center);
        for (int next = first; next >= 0;)
        {
            neighbors.Add(_nodes[next]);
            if ((next = LeftOf(center, next)) == first)
            {
                return true;
            }
        }

        return false;
    }

    private static Int128 Cross((long X, long Y) a, (long X, long Y) b, (long X, long Y) c) =>
        ((b.X - a.X) * (c.Y - a.Y)) - ((b.Y - a.Y) * (c.X - a.X));

    /// <summary>No key is NaN, so this need not pay for what <see cref="Vector256.Min"/> promises about it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Min(Vector256<double> one, Vector256<double> other) =>
        Vector256.ConditionalSelect(Vector256.LessThan(one, other), one, other);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double LeastOf(Vector256<double> keys)
    {
        keys = Min(keys, Vector256.Shuffle(keys, Vector256.Create(2L, 3, 0, 1)));
        return Min(keys, Vector256.Shuffle(keys, Vector256.Create(1L, 0, 3, 2))).ToScalar();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(Cell cell, int right, int up)
    {
        if (_x.Length < _count + cell.Count + Width)
        {
            int length = 2 * (_count + cell.Count + Width);
            Array.Resize(ref _x, length);
            Array.Resize(ref _y, length);
            Array.Resize(ref _nodes, length);
            _keys = new double[length];
        }

        for (int index = 0; index < cell.Count; index++, _count++)
        {
            int point = cell.Points[index];
            (_x[_count], _y[_count], _nodes[_count]) = (
                (ushort)point + (right * Side),
                (point >> 16) + (up * Side),
                cell.FirstNode + index
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NearestTo(int center)
    {
        (var x, var y, var none) = (
            Vector256.Create(_x[center]),
            Vector256.Create(_y[center]),
            Vector256.Create(double.MaxValue)
        );
        Vector256<double> least = none;
        for (int index = 0; index < _count; index += Width)
        {
            (Vector256<double> dx, Vector256<double> dy) = (
                Vector256.LoadUnsafe(ref Bits.At(_x, index)) - x,
                Vector256.LoadUnsafe(ref Bits.At(_y, index)) - y
            );
            Vector256<double> keys = (dx * dx) + (dy * dy);
            keys = Vector256.ConditionalSelect(Vector256.GreaterThan(keys, Vector256<double>.Zero), keys, none);
            keys.StoreUnsafe(ref Bits.At(_keys, index));
            least = Min(least, keys);
        }

        double key = LeastOf(least);
        return key == double.MaxValue
            ? -1
            : MemoryMarshal.Cast<double, long>(_keys.AsSpan()).IndexOf(BitConverter.DoubleToInt64Bits(key));
    }

    /// <summary>The third point of the triangle left of an edge, or -1 if its circle does not lie within the rings.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int LeftOf(int center, int neighbor)
    {
        (double edgeX, double edgeY) = (_x[neighbor] - _x[center], _y[neighbor] - _y[center]);
        (var x, var y, var none) = (
            Vector256.Create(_x[center]),
            Vector256.Create(_y[center]),
            Vector256.Create(double.MaxValue)
        );
        (var qx, var qy) = (Vector256.Create(edgeX), Vector256.Create(edgeY));
        Vector256<double> least = none;
        for (int index = 0; index < _count; index += Width)
        {
            (Vector256<double> rx, Vector256<double> ry) = (
                Vector256.LoadUnsafe(ref Bits.At(_x, index)) - x,
                Vector256.LoadUnsafe(ref Bits.At(_y, index)) - y
            );
            Vector256<double> cross = (qx * ry) - (qy * rx);
            Vector256<double> keys = Vector256.ConditionalSelect(
                Vector256.GreaterThan(cross, Vector256<double>.Zero),
                ((rx * (rx - qx)) + (ry * (ry - qy))) / cross,
                none
            );
            keys.StoreUnsafe(ref Bits.At(_keys, index));
            least = Min(least, keys);
        }

        double key = LeastOf(least);
        (double toCenterX, double toCenterY) = ((edgeX - (key * edgeY)) / 2, (edgeY + (key * edgeX)) / 2);
        double room = ((_rings + 0.5) * Side) - 1 - Math.Sqrt((toCenterX * toCenterX) + (toCenterY * toCenterY));
        if (!(Math.Abs(_x[center] + toCenterX - (Side / 2)) < room && Math.Abs(_y[center] + toCenterY - (Side / 2)) < room))
        {
            return -1;
        }

        (int best, int ties) = Locate(key);
        return ties == 1 ? best : BreakTie(center, neighbor, key);
    }

    /// <summary>How many keys have a value, and the sum of their places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Places, int Count) Locate(double key)
    {
        Vector256<long> sums = Vector256<long>.Zero;
        Vector256<long> places = Vector256.Create(0L, 1, 2, 3) + Vector256.Create(1L << 32);
        for (int index = 0; index < _count; index += Width, places += Vector256.Create((long)Width))
        {
            sums += places & Vector256.Equals(Vector256.LoadUnsafe(ref Bits.At(_keys, index)), Vector256.Create(key)).AsInt64();
        }

        long sum = Vector256.Sum(sums);
        return ((int)sum, (int)(sum >> 32));
    }

    private int BreakTie(int center, int neighbor, double key) =>
        Enumerable
            .Range(0, _count)
            .Where(index => _keys[index] == key)
            .Aggregate((best, other) => IsInCircle(At(center), At(neighbor), At(best), At(other)) ? other : best);

    private (long X, long Y) At(int index) => ((long)_x[index], (long)_y[index]);

    /// <summary>Whether d lies in the circle through a, b and c, which turn left.</summary>
    /// <remarks>
    /// Of four points on one circle, the last by x and then y counts as just outside that of the others, wherever it is asked.
    /// </remarks>
    private static bool IsInCircle((long X, long Y) a, (long X, long Y) b, (long X, long Y) c, (long X, long Y) d)
    {
        (Int128 weightA, Int128 weightB, Int128 weightC) = (Cross(d, b, c), Cross(a, d, c), Cross(a, b, d));
        Int128 depth = (weightA * SquareTo(a)) + (weightB * SquareTo(b)) + (weightC * SquareTo(c));
        (long, long) last = new[] { a, b, c, d }.Max();
        return (
                depth != 0 ? depth
                : last == a ? weightA
                : last == b ? weightB
                : last == c ? weightC
                : 0
            ) > 0;

        long SquareTo((long X, long Y) point) => ((point.X - d.X) * (point.X - d.X)) + ((point.Y - d.Y) * (point.Y - d.Y));
    }
}
