using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Graphs;
using Succinct.IO.Internals.Spilling;

namespace Succinct.Partitioning.Multilevel.Internals.Levels;

/// <summary>Packs the nodes that one lane finishes into chunks, and owns their storage.</summary>
/// <param name="context">The storage and the size of a chunk.</param>
/// <param name="chunk">The chunk to fill.</param>
/// <param name="lane">The lane whose bytes may be used.</param>
internal sealed class LevelWriter(Context context, Chunk chunk, Lane lane) : IDisposable
{
    private readonly SpillFile _file = context.Storage.NewFile();
    private readonly int _chunkArcs = context.ChunkArcs;
    private Spool? _cutOff;

    public List<Level.Entry> Chunks { get; } = [];

    public long ArcCount { get; private set; }

    public long ArcWeight { get; private set; }

    public long SquaredDegrees { get; private set; }

    public long NodeWeight { get; private set; }

    public long HeaviestNode { get; private set; }

    /// <summary>Where the next node's targets go, after <see cref="Reserve"/>.</summary>
    public Span<int> Targets
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => chunk.Targets.Span[chunk.ArcCount..];
    }

    public Span<long> Weights
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => chunk.EdgeWeights.Span[chunk.ArcCount..];
    }

    /// <summary>Makes room for a node of at most a chunk's arcs. Between two flushes, nodes are consecutive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(int node, int degree)
    {
        if (chunk.Count == chunk.NodeWeights.Length || chunk.ArcCount + degree > _chunkArcs)
        {
            Flush();
        }

        chunk.First = node - chunk.Count;
    }

    /// <inheritdoc cref="Chunk.EndNode"/>
    public void EndNode(long weight, int degree) => chunk.EndNode(weight, degree);

    /// <summary>Copies in bulk as many nodes without loops as the chunk has room for, and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Append(NodeBatch batch, int first)
    {
        (int firstArc, int start) = (batch.Offsets[first], chunk.ArcCount);
        int end = first;
        chunk.First = (int)batch.FirstNode + first - chunk.Count;
        for (
            ;
            end < batch.Count
                && chunk.Count < chunk.NodeWeights.Length
                && start + batch.Offsets[end + 1] - firstArc <= _chunkArcs;
            end++
        )
        {
            chunk.EndNode(batch.GetWeight(end), batch.Offsets[end + 1] - batch.Offsets[end]);
        }

        // Both the batch and the chunk have room for a vector past the last arc.
        int arcs = batch.Offsets[end] - firstArc;
        for (int arc = 0; arc < arcs; arc += Vector<int>.Count)
        {
            Vector
                .Narrow(
                    new Vector<long>(batch.Targets, firstArc + arc),
                    new Vector<long>(batch.Targets, firstArc + arc + Vector<long>.Count)
                )
                .CopyTo(chunk.Targets.Span[(start + arc)..]);
        }

        Span<long> weights = chunk.EdgeWeights.Part(start, arcs).Span;
        if (batch.Header.HasEdgeWeights)
        {
            batch.EdgeWeights.AsSpan(firstArc, arcs).CopyTo(weights);
        }
        else
        {
            weights.Fill(1);
        }

        return end - first;
    }

    public void KeepCutOff(int source, int target, long weight) =>
        (_cutOff ??= context.Storage.NewSpool()).Write([(ulong)source, (ulong)target, (ulong)weight]);

    public IEnumerable<(int Source, int Target, long Weight)> CutOffArcs()
    {
        _cutOff?.Rewind();
        while (_cutOff is not null && _cutOff.TryRead(out ulong source))
        {
            yield return ((int)source, (int)_cutOff.ReadNumber(), _cutOff.ReadNumber());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Flush()
    {
        if (chunk.Count == 0)
        {
            return;
        }

        (long arcWeight, long heaviest, long squares) = (0, HeaviestNode, 0);
        foreach (long weight in chunk.EdgeWeights.Between(0, chunk.ArcCount))
        {
            arcWeight += weight;
        }

        for (int index = 0; index < chunk.Count; index++)
        {
            (long weight, long degree) = (chunk.NodeWeights[index], chunk.Offsets[index + 1] - chunk.Offsets[index]);
            heaviest = Math.Max(heaviest, weight);
            NodeWeight += weight;
            squares += degree * degree;
        }

        SquaredDegrees += squares;

        HeaviestNode = heaviest;
        ArcWeight += arcWeight;
        ArcCount += chunk.ArcCount;

        Span<byte> rest = lane.Bytes.Span;
        chunk.Pack(ref rest);
        int length = lane.Bytes.Length - rest.Length;
        Chunks.Add(
            new Level.Entry(chunk.First, chunk.First + chunk.Count, _file, _file.Append(lane.Bytes.Between(0, length)), length)
        );
        chunk.Count = 0;
    }

    public void Dispose()
    {
        _file.Dispose();
        _cutOff?.Dispose();
    }
}
