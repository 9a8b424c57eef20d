using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Succinct.Graphs.Internals.Generators;

/// <summary>The points of a hyperbolic disk in the order of their angles, one sector at a time.</summary>
/// <remarks>
/// Each arc of the circle splits its points between its halves by a seeded draw. Within a sector, exponential gaps give uniform
/// angles that need no sorting. The innermost point is drawn first, as the least of n, so the largest reach is known from the start.
/// </remarks>
internal sealed class HyperbolicPoints
{
    private const int SectorPoints = 1024;

    private readonly HyperbolicDisk _disk;
    private readonly long _nodeCount;
    private readonly int _levels;
    private readonly SeededHash _hash;
    private readonly long _innermostNode;

    /// <summary>The share of the disk's points that is expected within the innermost one.</summary>
    private readonly double _innermostShare;

    private double[] _angles = [];
    private double[] _a = [];
    private double[] _e = [];

    public HyperbolicPoints(HyperbolicDisk disk, long nodeCount, ulong seed)
    {
        (_disk, _nodeCount, _hash) = (disk, nodeCount, new SeededHash(seed).Branch(4));
        _levels = (int)long.Log2(nodeCount / SectorPoints);
        _innermostNode = (long)_hash.Below(0, (ulong)nodeCount);
        double gap = -PortableMath.Log(Uniform(_hash.At(1))) / Math.Max(1, nodeCount);
        _innermostShare = gap < 1e-5 ? gap * (1 - (gap / 2)) : 1 - PortableMath.Exp(-gap);
        (Vector256<double> a, Vector256<double> e) = disk.At(Vector256.Create(_innermostShare, 1, 1, 1));
        (Innermost, LeastA) = (new HyperbolicPoint(0, a[0], e[0]), a[1]);
    }

    /// <summary>Without its angle.</summary>
    public HyperbolicPoint Innermost { get; }

    /// <summary>That of the rim.</summary>
    public double LeastA { get; }

    /// <summary>The points of the sector that was made last.</summary>
    public int Count { get; private set; }

    public HyperbolicPoint this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_angles[index], _a[index], _e[index]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Make(long sector)
    {
        (long first, long count) = (0, _nodeCount);
        var splits = new PointSplits(_hash.Branch(2), _levels);
        for (int depth = 0; depth < _levels; depth++)
        {
            (first, count) = splits.Halve((first, count), sector, depth);
        }

        // One more gap leads to the sector's end.
        Count = (int)count;
        int length = (Count + 4) & -4;
        if (_angles.Length < length)
        {
            (_angles, _a, _e) = (new double[2 * length], new double[2 * length], new double[2 * length]);
        }

        SeededHash hash = _hash.Branch(3).Branch((ulong)sector);
        Span<double> angles = _angles.AsSpan(0, length);
        Span<double> shares = _a.AsSpan(0, length);
        for (int index = 0; index < length; index++)
        {
            angles[index] = Uniform(hash.At(2 * (ulong)index));
            shares[index] = _innermostShare + ((1 - _innermostShare) * Uniform(hash.At((2 * (ulong)index) + 1)));
        }

        if (_innermostNode >= first && _innermostNode < first + count)
        {
            shares[(int)(_innermostNode - first)] = _innermostShare;
        }

        Span<Vector256<double>> gaps = MemoryMarshal.Cast<double, Vector256<double>>(angles);
        Span<Vector256<double>> a = MemoryMarshal.Cast<double, Vector256<double>>(shares);
        Span<Vector256<double>> e = MemoryMarshal.Cast<double, Vector256<double>>(_e.AsSpan());
        for (int index = 0; index < gaps.Length; index++)
        {
            gaps[index] = PortableMath.Log(gaps[index]);
            (a[index], e[index]) = _disk.At(a[index]);
        }

        double sum = 0;
        foreach (ref double angle in angles[..(Count + 1)])
        {
            angle = sum -= angle;
        }

        (double start, double width) = (sector, Math.ScaleB(1, -_levels));
        foreach (ref Vector256<double> four in gaps)
        {
            four = (Vector256.Create(start) + (four / sum)) * width;
        }
    }

    /// <summary>Above 0 and below 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Uniform(ulong bits) => ((long)(bits >> 11) | 1) * (1.0 / (1L << 53));
}

/// <summary>A point by its angle in turns, and the a and e of <see cref="HyperbolicDisk"/>.</summary>
internal readonly record struct HyperbolicPoint(double Angle, double A, double E);
