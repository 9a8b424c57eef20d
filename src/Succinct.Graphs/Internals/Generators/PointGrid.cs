using System.Runtime.CompilerServices;
using Succinct.Internals;

namespace Succinct.Graphs.Internals.Generators;

/// <summary>One cell's points, which are the nodes from <see cref="FirstNode"/> on.</summary>
internal sealed class Cell
{
    public int X = -1,
        Y,
        Count;
    public long FirstNode;

    /// <summary>Each point as <c>| y (16) | x (16) |</c>, in lattice steps from the cell's corner.</summary>
    public int[] Points = [];
}

/// <summary>
/// Uniform points in a grid of cells, any of which can be made alone (Funke et al., "Communication-free massively
/// distributed graph generation").
/// </summary>
/// <remarks>
/// Each stretch of the curve splits its points between its halves by a draw that is seeded with the stretch. A chunk of
/// cells around the current one is kept, and a cell that has dropped out of it is made again, the same as before.
/// </remarks>
internal sealed class PointGrid
{
    /// <summary>A cell's side has 2^14 lattice steps. Differences then fit 16 bits, and their squares add up within 31.</summary>
    public const int SideBits = 14;

    private const int CoordinateMask = ((1 << SideBits) - 1) * 0x10001;

    private readonly PointSplits _splits;
    private readonly SeededHash _places;
    private readonly Cell?[] _chunk;
    private readonly int _chunkBits;

    /// <summary>The first node and the count of each stretch that holds the cell last asked for, the whole curve first.</summary>
    private readonly (long First, long Count)[] _path;
    private long _pathIndex;

    /// <param name="nodeCount">The number of points.</param>
    /// <param name="levels">The grid's side is 2^levels cells.</param>
    /// <param name="chunkBits">The chunk's side is 2^chunkBits cells, at least 4.</param>
    /// <param name="seed">The seed.</param>
    public PointGrid(long nodeCount, int levels, int chunkBits, ulong seed)
    {
        (Levels, _chunkBits, _chunk) = (levels, chunkBits, new Cell[1 << (2 * chunkBits)]);
        (_splits, _places) = (new PointSplits(new SeededHash(seed).Branch(2), 2 * levels), new SeededHash(seed).Branch(3));
        _path = new (long, long)[(2 * levels) + 1];
        _path[0] = (0, nodeCount);
        Descend(0, 0);
    }

    public int Levels { get; }

    /// <summary>Whether a point that falls on an earlier one is drawn again.</summary>
    public bool HasDistinctPoints { get; init; }

    /// <summary>A cell, valid while only cells next to one common cell are asked for.</summary>
    public Cell this[int x, int y]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int mask = (1 << _chunkBits) - 1;
            Cell cell = _chunk[((y & mask) << _chunkBits) + (x & mask)] ??= new Cell();
            if (cell.X != x || cell.Y != y)
            {
                Make(cell, x, y);
            }

            return cell;
        }
    }

    private void Make(Cell cell, int x, int y)
    {
        long index = HilbertCurve.IndexOf(x, y, Levels);
        Descend(index, (2 * Levels) - Bits.Width((ulong)(index ^ _pathIndex)));
        (cell.X, cell.Y, cell.FirstNode, cell.Count) = (x, y, _path[^1].First, (int)_path[^1].Count);
        if (cell.Points.Length < cell.Count + NearPoints.Width)
        {
            cell.Points = new int[cell.Count + (cell.Count >> 1) + NearPoints.Width];
        }

        SeededHash hash = _places.Branch((ulong)index);
        for (int i = 0; i < cell.Count; i += 2)
        {
            ulong two = hash.At((ulong)i);
            (cell.Points[i], cell.Points[i + 1]) = ((int)two & CoordinateMask, (int)(two >> 32) & CoordinateMask);
        }

        for (int i = 1, draw = cell.Count; HasDistinctPoints && i < cell.Count; i++)
        {
            while (cell.Points.AsSpan(0, i).Contains(cell.Points[i]))
            {
                cell.Points[i] = (int)hash.At((ulong)draw++) & CoordinateMask;
            }
        }
    }

    private void Descend(long index, int depth)
    {
        for (_pathIndex = index; depth < 2 * Levels; depth++)
        {
            _path[depth + 1] = _splits.Halve(_path[depth], index, depth);
        }
    }
}
