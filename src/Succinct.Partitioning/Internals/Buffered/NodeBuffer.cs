using Succinct.Graphs;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Model.Internals.Maps;

namespace Succinct.Partitioning.Internals.Buffered;

/// <summary>The nodes that wait for their blocks, bounded in number and in arcs.</summary>
/// <remarks>
/// An arc is kept as a code: the block of an earlier node outside the buffer, k plus the block that a later one had in
/// the previous pass, or 2k plus a node's distance from the buffer's first.
/// </remarks>
internal sealed class NodeBuffer(Problem problem, int nodeCapacity, IBlockMap? previousPass)
{
    /// <summary>The earlier neighbours that a node may bring on average. A denser graph gets fewer nodes a buffer.</summary>
    private const int ArcsPerNode = 8;

    /// <summary>So that even a tiny buffer holds a few nodes of a dense graph.</summary>
    private const int LeastArcs = 1 << 12;

    private readonly int _k = problem.BlockCount;
    private readonly int _arcCapacity = Math.Max(LeastArcs, nodeCapacity * ArcsPerNode * (previousPass is null ? 1 : 2));
    private readonly int[] _offsets = new int[nodeCapacity + 1];
    private readonly long[] _nodeWeights = new long[problem.Header.HasNodeWeights ? nodeCapacity : 0];
    private int[] _codes = [];
    private long[] _edgeWeights = [];

    public int Count { get; private set; }

    public long WeightOf(int node) => _nodeWeights.Length == 0 ? 1 : _nodeWeights[node];

    public void Clear() => Count = 0;

    /// <summary>
    /// Takes a batch's nodes from <paramref name="start"/> on while they fit, and returns the index of the first that
    /// does not.
    /// </summary>
    /// <remarks>An empty buffer takes any one node.</remarks>
    public int Add(NodeBatch batch, int start, Assignment assignment)
    {
        int end = Count == 0 ? start + 1 : start,
            arcRoom = _arcCapacity - _offsets[Count] + batch.Offsets[start];
        while (end < batch.Count && Count + end - start < nodeCapacity && batch.Offsets[end + 1] <= arcRoom)
        {
            end++;
        }

        int next = _offsets[Count];
        Reserve(next + batch.Offsets[end] - batch.Offsets[start]);
        long first = assignment.Count;
        assignment.ResolveFar(batch, start, end, first);
        for (int index = start; index < end; index++)
        {
            ReadOnlySpan<long> weights = batch.GetEdgeWeights(index);
            weights.CopyTo(weights.IsEmpty ? default : _edgeWeights.AsSpan(next));
            foreach (long neighbor in batch.GetNeighbors(index))
            {
                _codes[next++] =
                    neighbor < first ? assignment.NearOrResolved(neighbor)
                    : neighbor - first < nodeCapacity ? (2 * _k) + (int)(neighbor - first)
                    : _k + previousPass![neighbor];
            }

            _nodeWeights
                .AsSpan(_nodeWeights.Length == 0 ? 0 : Count, Math.Min(1, _nodeWeights.Length))
                .Fill(batch.GetWeight(index));
            _offsets[++Count] = next;
        }

        return end;
    }

    /// <summary>Builds the finest level: every edge at both ends, and an edge of weight λ between consecutive nodes.</summary>
    public void Build(BufferModel model, float runWeight, Assignment assignment)
    {
        BufferLevel level = model[0];
        level.Reserve(Count + 1);
        level.Count = Count;
        int[] ends = level.Offsets;
        CountArcs(ends, runWeight > 0 ? 1 : 0);
        model.ReserveArcs(ends[Count]);

        // Each list is filled from its end, which leaves the offsets at the starts.
        (BufferArc[] arcs, int k) = (model.Arcs, _k);
        for (int node = 0; node < Count; node++)
        {
            level.Weights[node] = WeightOf(node);
            int own = ends[node];
            for (int arc = _offsets[node]; arc < _offsets[node + 1]; arc++)
            {
                int code = _codes[arc],
                    other = code - (2 * k);
                float weight = _edgeWeights.Length == 0 ? 1 : _edgeWeights[arc];
                if ((uint)other < (uint)node)
                {
                    (arcs[--own], arcs[--ends[other]]) = (new BufferArc(k + other, weight), new BufferArc(k + node, weight));
                }
                else if ((uint)other >= (uint)Count)
                {
                    arcs[--own] = new BufferArc(
                        other >= 0 ? previousPass![assignment.Count + other]
                            : code < k ? code
                            : code - k,
                        weight
                    );
                }
            }

            if (runWeight > 0)
            {
                arcs[--own] = new BufferArc(node > 0 ? k + node - 1 : assignment.PreviousBlock, runWeight);
                if (node > 0)
                {
                    arcs[--ends[node - 1]] = new BufferArc(k + node, runWeight);
                }
            }

            ends[node] = own;
        }
    }

    /// <summary>Counts the edges from a node to earlier ones: how many, how heavy, and how much of that is cut.</summary>
    public (long Count, long Weight, long Cut) Measure(int node, ReadOnlySpan<int> blocks)
    {
        (long count, long total, long cut) = (0, 0, 0);
        for (int arc = _offsets[node]; arc < _offsets[node + 1]; arc++)
        {
            int code = _codes[arc],
                other = code - (2 * _k);
            if (code < _k || (uint)other < (uint)node)
            {
                long weight = _edgeWeights.Length == 0 ? 1 : _edgeWeights[arc];
                (count, total) = (count + 1, total + weight);
                cut += weight * (blocks[code < _k ? code : _k + other] != blocks[_k + node] ? 1 : 0);
            }
        }

        return (count, total, cut);
    }

    /// <summary>Sets each node's entry to the end of its list, and the one after the last to the total.</summary>
    private void CountArcs(int[] ends, int runArcs)
    {
        Array.Clear(ends, 0, Count + 1);
        for (int node = 0; node < Count; node++)
        {
            int own = node < Count - 1 ? 2 * runArcs : runArcs;
            foreach (int code in _codes.AsSpan(_offsets[node].._offsets[node + 1]))
            {
                uint other = (uint)(code - (2 * _k));
                if (other < (uint)node)
                {
                    ends[other]++;
                }

                own += (other < (uint)node) | (other >= (uint)Count) ? 1 : 0;
            }

            ends[node] = own;
        }

        for (int node = 1; node <= Count; node++)
        {
            ends[node] += ends[node - 1];
        }
    }

    private void Reserve(int arcs)
    {
        if (arcs > _codes.Length)
        {
            int capacity = Math.Max(arcs, (int)Math.Min(_arcCapacity, Math.Max(1 << 20, 4L * arcs)));
            int[] codes = GC.AllocateUninitializedArray<int>(capacity);
            _codes.CopyTo(codes, 0);
            _codes = codes;
            Array.Resize(ref _edgeWeights, problem.Header.HasEdgeWeights ? capacity : 0);
        }
    }
}
