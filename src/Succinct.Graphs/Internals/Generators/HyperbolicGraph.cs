using System.Runtime.CompilerServices;
using Succinct.Internals.Serialization;

namespace Succinct.Graphs.Internals.Generators;

/// <summary>A threshold random hyperbolic graph, numbered by angle.</summary>
/// <remarks>
/// A sweep around the disk keeps the points in concentric bands, in each of which a new point searches one range of angles (Funke
/// et al., "Communication-free massively distributed graph generation"). What is kept grows with the degree of the largest hub.
/// </remarks>
internal sealed class HyperbolicGraph : NodeStream
{
    /// <summary>
    /// The a of a band's points differ by up to 2 to this power. Wider bands are fewer, and have more points out of reach.
    /// </summary>
    private const int BandBits = 3;

    private readonly double _rootOfHalfCosh;
    private HyperbolicBand[] _bands;
    private long _nextSector;
    private int _next;

    public HyperbolicGraph(long nodeCount, double degree, double gamma, ulong seed)
    {
        Disk = HyperbolicDisk.WithDensity(degree / Math.Max(1, nodeCount - 1), gamma);
        Points = new HyperbolicPoints(Disk, nodeCount, seed);
        Header = new GraphHeader(nodeCount, nodeCount < 2 ? 0 : (long)Math.Round(nodeCount * degree / 2))
        {
            EarlierNeighborsOnly = true,
        };
        _rootOfHalfCosh = Math.Sqrt(Disk.HalfCosh);
        _bands = NewBands();
    }

    public override GraphHeader Header { get; }

    public override bool CanRestart => true;

    public HyperbolicDisk Disk { get; }

    public HyperbolicPoints Points { get; }

    /// <summary>The expected degree of the innermost point.</summary>
    public double LargestDegree => Header.NodeCount * Disk.DensityAt(Points.Innermost.A, Points.Innermost.E);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Fill(NodeBatch batch)
    {
        batch.IsSifted = true;
        while (batch.NextNode < Header.NodeCount && !batch.IsFull)
        {
            HyperbolicPoint point = NextPoint();
            double pull = HyperbolicBand.PullOf(point.A, _rootOfHalfCosh);
            int arcs = batch.ArcCount;
            batch.Reserve(batch.Count + 1, arcs);
            foreach (HyperbolicBand band in _bands)
            {
                arcs = band.FindNear(point, pull, batch, arcs);
            }

            _bands[Math.Min(BandOf(point.A), _bands.Length - 1)].Add(point, pull, batch.NextNode);
            batch.EndNode(arcs);
        }
    }

    protected override void Rewind() => (_nextSector, _next, _bands) = (0, Points.Count, NewBands());

    /// <summary>The bands are too large to save, so the earlier points are made again. Their edges are not.</summary>
    private protected override void Seek(FrameReader bookmark, long position, CancellationToken cancellationToken)
    {
        for (long node = 0; node < position; node++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            HyperbolicPoint point = NextPoint();
            _bands[Math.Min(BandOf(point.A), _bands.Length - 1)]
                .Add(point, HyperbolicBand.PullOf(point.A, _rootOfHalfCosh), node);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private HyperbolicPoint NextPoint()
    {
        while (_next == Points.Count)
        {
            Points.Make(_nextSector++);
            _next = 0;
        }

        return Points[_next++];
    }

    private HyperbolicBand[] NewBands() =>
        [
            .. Enumerable
                .Range(0, BandOf(Points.Innermost.A) + 1)
                .Select(_ => new HyperbolicBand(Disk.HalfCosh, HyperbolicBand.PullOf(Points.Innermost.A, _rootOfHalfCosh))),
        ];

    /// <summary>The bits of a double are nearly its logarithm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int BandOf(double a) =>
        (int)(Math.Abs(BitConverter.DoubleToInt64Bits(a) - BitConverter.DoubleToInt64Bits(Points.LeastA)) >> 52) / BandBits;
}
