using System.Numerics;
using Succinct.IO.Internals.Spilling;

namespace Succinct.Partitioning.Multilevel.Internals.Levels;

/// <summary>The graph at one grain, as packed chunks of consecutive nodes.</summary>
/// <remarks>
/// A list is cut off at the size of a chunk, so that no buffer grows with a hub. Such a hub is still seen by its
/// neighbours, and keeps the block that a coarser level gave it. The first level keeps what was cut off, for counting.
/// </remarks>
internal sealed class Level : IDisposable
{
    private readonly LevelWriter[] _writers;
    private readonly long _arcWeight;

    public Level(int nodeCount, params LevelWriter[] writers)
    {
        NodeCount = nodeCount;
        _writers = writers;
        _arcWeight = writers.Sum(writer => writer.ArcWeight);
        Chunks = [.. writers.SelectMany(writer => writer.Chunks).OrderBy(chunk => chunk.First)];
        ArcCount = writers.Sum(writer => writer.ArcCount);
        double meanDegree = (double)ArcCount / Math.Max(1, nodeCount);
        double variance =
            ((double)writers.Sum(writer => writer.SquaredDegrees) / Math.Max(1, nodeCount)) - (meanDegree * meanDegree);
        HasHubs = variance > meanDegree + 20;
        HasDenseCore = variance > 100 * meanDegree;
        HeaviestNode = writers.Max(writer => writer.HeaviestNode);
        HasEqualNodes =
            writers.Aggregate(Int128.Zero, (sum, writer) => sum + writer.NodeWeight) == (Int128)HeaviestNode * nodeCount;
    }

    public int NodeCount { get; }

    public long ArcCount { get; }

    /// <summary>Whether the degrees vary well beyond those of random points, whose variance equals their mean.</summary>
    /// <remarks>Clusters of any graph vary, so a coarse level takes this from the first.</remarks>
    public bool HasHubs { get; set; }

    /// <summary>Whether the hubs are so large that they hold much of the graph's edges among them.</summary>
    public bool HasDenseCore { get; }

    public long HeaviestNode { get; }

    public bool HasEqualNodes
    {
        get => field && !Constraints.ChangesWeights;
    }

    public LevelConstraints Constraints { get; set; } = LevelConstraints.None;

    public IReadOnlyList<Entry> Chunks { get; }

    /// <summary>The virtual edges that loading adds, if any.</summary>
    public RunEdges? RunEdges { get; set; }

    /// <summary>The bits to drop from edge weights, so that any sum of one node's or one cut's fits an int.</summary>
    public int WeightShift =>
        Math.Max(0, BitOperations.Log2((ulong)(RunEdges?.ArcWeightOf(_arcWeight, NodeCount) ?? _arcWeight)) - 27);

    /// <summary>The arcs that were cut off, as far as they were kept.</summary>
    public IEnumerable<(int Source, int Target, long Weight)> CutOffArcs => _writers.SelectMany(writer => writer.CutOffArcs());

    /// <summary>An edge weight after <see cref="WeightShift"/>. It stays positive.</summary>
    public static int Narrow(long weight, int shift) => (int)((weight - 1) >> shift) + 1;

    /// <summary>Unpacks a chunk into a lane.</summary>
    public void Load(int index, Lane lane)
    {
        Entry entry = Chunks[index];
        Span<byte> bytes = lane.Bytes.Span;
        entry.File.Read(entry.Offset, bytes[..entry.Length]);
        lane.Chunk.Unpack(ref bytes);
        lane.Chunk.First = entry.First;
        RunEdges?.AddTo(lane.Chunk, NodeCount);
        Constraints.Reweigh(lane.Chunk);
    }

    /// <summary>Visits each real arc with its node, its target and its weight, those that were cut off included.</summary>
    public void ForEachArc(Context context, Action<int, int, long> visit)
    {
        RunEdges? runEdges = RunEdges;
        RunEdges = null;
        foreach (Chunk chunk in context.ChunksOf(this))
        {
            for (int index = 0; index < chunk.Count; index++)
            {
                for (int arc = chunk.Offsets[index]; arc < chunk.Offsets[index + 1]; arc++)
                {
                    visit(chunk.First + index, chunk.Targets[arc], chunk.EdgeWeights[arc]);
                }
            }
        }

        foreach ((int node, int target, long weight) in CutOffArcs)
        {
            visit(node, target, weight);
        }

        RunEdges = runEdges;
    }

    public void Dispose() => Array.ForEach(_writers, writer => writer.Dispose());

    /// <summary>Where a chunk lies, and its nodes from <paramref name="First"/> up to <paramref name="End"/>.</summary>
    internal readonly record struct Entry(int First, int End, SpillFile File, long Offset, int Length);
}
