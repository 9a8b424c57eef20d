using System.Runtime.CompilerServices;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Levels;

/// <summary>Joins the parts in a bucket into whole lists, with one arc for each neighbour.</summary>
internal sealed class BucketMerger
{
    private readonly Context _context;
    private readonly Lane _lane;
    private readonly Arena _arena;
    private readonly Buckets[] _buckets;
    private readonly bool _keepsCutOff;
    private readonly LabelTally _tally;

    public BucketMerger(Context context, Lane lane, Arena arena, Buckets[] buckets, bool keepsCutOff)
    {
        _context = context;
        _lane = lane;
        _arena = arena;
        _buckets = buckets;
        _keepsCutOff = keepsCutOff;
        _tally = new LabelTally(arena, context.ChunkArcs);
        Writer = new LevelWriter(context, new Chunk(arena, Chunk.NodesFor(context.ChunkArcs), context.ChunkArcs), lane);
    }

    public LevelWriter Writer { get; }

    /// <summary>What the constructor takes of the arena. Merging makes do with what is left.</summary>
    public static long BytesFor(int chunkArcs) =>
        LabelTally.BytesFor(chunkArcs) + Chunk.ArenaBytesFor(Chunk.NodesFor(chunkArcs), chunkArcs);

    /// <summary>Writes the nodes of a bucket. One that does not fit is read several times, for fewer nodes each time.</summary>
    public void Merge(int bucket, int first, int end)
    {
        long parts = _buckets.Sum(buckets => buckets.SizeOf(bucket).Parts);
        long arcs = _buckets.Sum(buckets => buckets.SizeOf(bucket).Arcs);
        double share = Math.Min(1, _arena.Free / (1 + (12.0 * (parts + arcs)) + (16.0 * (end - first))));
        int mostNodes = Math.Max(1, (int)(share * (end - first)));
        for (int count = mostNodes; first < end;)
        {
            _context.CancellationToken.ThrowIfCancellationRequested();
            count = Math.Min(count, end - first);
            if (TryMerge(bucket, first, count, (int)Math.Min(share * parts, 1 << 30), (int)Math.Min(share * arcs, 1 << 30)))
            {
                first += count;
                count = Math.Min(mostNodes, count + (count / 4) + 1);
            }
            else if (count == 1)
            {
                MergeHub(bucket, first++);
            }
            else
            {
                count /= 2;
            }
        }

        Writer.Flush();
    }

    private IEnumerable<Chunk> Read(int bucket) => _buckets.SelectMany(buckets => buckets.Read(bucket, _lane));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryMerge(int bucket, int first, int count, int mostParts, int mostArcs)
    {
        using Arena.Scope scope = _arena.Open();
        ArenaArray<Node> nodes = _arena.Take(count, new Node { LastPart = -1 });
        ArenaArray<Part> parts = _arena.Take<Part>(mostParts);
        ArenaArray<int> targets = _arena.Take<int>(mostArcs);
        ArenaArray<long> weights = _arena.Take<long>(mostArcs);
        (int partCount, int arcCount) = (0, 0);
        foreach (Chunk chunk in Read(bucket))
        {
            // Parts that are wanted one after another are copied in one go.
            for (int index = 0; index < chunk.Count; index++)
            {
                int start = chunk.Offsets[index];
                for (; index < chunk.Count && (uint)(_lane.Gathered[index] - first) < (uint)count; index++)
                {
                    (int from, int to) = (arcCount + chunk.Offsets[index] - start, arcCount + chunk.Offsets[index + 1] - start);
                    if (partCount == mostParts || to > mostArcs)
                    {
                        return false;
                    }

                    ref Node node = ref nodes[_lane.Gathered[index] - first];
                    parts[partCount] = new Part(node.LastPart, from, to);
                    node.LastPart = partCount++;
                    node.ArcCount += to - from;
                    node.Weight += chunk.NodeWeights[index];
                }

                chunk.Targets.Between(start, chunk.Offsets[index]).CopyTo(targets.Span[arcCount..]);
                chunk.EdgeWeights.Between(start, chunk.Offsets[index]).CopyTo(weights.Span[arcCount..]);
                arcCount += chunk.Offsets[index] - start;
            }
        }

        LabelTally tally = _tally;
        for (int index = 0; index < count; index++)
        {
            bool isWritten = false;
            tally.Start(nodes[index].ArcCount);
            for (int part = nodes[index].LastPart; part >= 0; part = parts[part].Previous)
            {
                (_, int from, int to) = parts[part];
                Add(
                    first + index,
                    nodes[index].Weight,
                    targets.Between(from, to),
                    weights.Between(from, to),
                    ref tally,
                    ref isWritten
                );
            }

            Write(first + index, nodes[index].Weight, ref tally, ref isWritten);
        }

        return true;
    }

    /// <summary>Tallies a node whose parts alone are too many to hold, straight from the bucket.</summary>
    private void MergeHub(int bucket, int node)
    {
        IEnumerable<(Chunk Chunk, int Index)> parts = Read(bucket)
            .SelectMany(chunk =>
                Enumerable.Range(0, chunk.Count).Where(index => _lane.Gathered[index] == node).Select(index => (chunk, index))
            );
        long weight = parts.Sum(part => part.Chunk.NodeWeights[part.Index]);
        LabelTally tally = _tally;
        bool isWritten = false;
        tally.Start(int.MaxValue);
        foreach ((Chunk chunk, int index) in parts)
        {
            Add(node, weight, chunk.TargetsOf(index), chunk.WeightsOf(index), ref tally, ref isWritten);
        }

        Write(node, weight, ref tally, ref isWritten);
    }

    private void Add(
        int node,
        long weight,
        ReadOnlySpan<int> targets,
        ReadOnlySpan<long> weights,
        ref LabelTally tally,
        ref bool isWritten
    )
    {
        for (int done = 0; done < targets.Length;)
        {
            if (tally.Count == _context.ChunkArcs)
            {
                Write(node, weight, ref tally, ref isWritten);
            }

            int count = Math.Min(targets.Length - done, _context.ChunkArcs - tally.Count);
            tally.AddAll(targets.Slice(done, count), weights.Slice(done, count));
            done += count;
        }
    }

    /// <summary>Empties the tally: the first time as the node's list, and after that as arcs that are cut off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Write(int node, long weight, ref LabelTally tally, ref bool isWritten)
    {
        if (!isWritten)
        {
            Writer.Reserve(node, tally.Count);
            Writer.EndNode(weight, tally.Drain(Writer.Targets, Writer.Weights));
            isWritten = true;
            return;
        }

        for (int index = 0; index < tally.Count; index++)
        {
            (int target, long sum) = tally.Take(index);
            if (_keepsCutOff)
            {
                Writer.KeepCutOff(node, target, sum);
            }
        }

        tally.Start(int.MaxValue);
    }

    private record struct Node(long Weight, int LastPart, int ArcCount);

    private readonly record struct Part(int Previous, int From, int To);
}
