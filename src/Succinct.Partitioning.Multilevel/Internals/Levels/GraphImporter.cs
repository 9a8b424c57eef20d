using Succinct.Graphs;
using Succinct.Graphs.Internals;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Levels;

/// <summary>Reads the graph into the first level, and counts its totals.</summary>
internal sealed class GraphImporter(Context context, GraphSource source, NodeRanges ranges)
{
    /// <summary>Each arc adds a hash of its edge at one end and subtracts it at the other.</summary>
    private long _checksum;
    private long _edgeCount;
    private long _edgeWeight;

    /// <summary>The most that it takes of the arena before the graph has been read to its end, with room for rounding.</summary>
    public static long MostBytesFor(int chunkArcs) =>
        (2 * LabelTally.BytesFor(chunkArcs)) + LevelAssembler.MostBucketBytesPerLane + (1 << 16);

    /// <summary>The level, and the graph's header with its totals as counted.</summary>
    /// <exception cref="GraphFormatException">The graph is malformed.</exception>
    public (Level Level, GraphHeader Header) Import()
    {
        GraphHeader given = source.Nodes.Header;
        Level level = ranges.AreSingleNodes && !given.EarlierNeighborsOnly ? Copy() : Assemble();
        return (
            level,
            new GraphHeader(given.NodeCount, _edgeCount)
            {
                HasNodeWeights = given.HasNodeWeights,
                HasEdgeWeights = given.HasEdgeWeights,
                TotalNodeWeight = source.Totals[0],
                TotalEdgeWeight = _edgeWeight,
            }
        );
    }

    private Level Copy()
    {
        context[0].Chunk.Count = 0;
        var writer = new LevelWriter(context, context[0].Chunk, context[0]);
        long arcs = 0;
        source.Read(earlierOnly: false, batch => arcs += Copy(batch, writer));
        writer.Flush();
        if (_checksum != 0)
        {
            throw new GraphFormatException(
                0,
                "the graph is not symmetric: some edge has no reverse of the same weight. List every edge at both ends, "
                    + "or set EarlierNeighborsOnly in the header. GraphChecker names the edges"
            );
        }

        context.Arena.AllocateAll();
        var level = new Level(ranges.Count, writer);
        _edgeCount = arcs / 2;
        _edgeWeight = (writer.ArcWeight + level.CutOffArcs.Sum(arc => arc.Weight)) / 2;
        return level;
    }

    /// <summary>Copies a batch without its loops, and counts the arcs.</summary>
    private long Copy(NodeBatch batch, LevelWriter writer)
    {
        long arcs = 0;
        for (int index = 0; index < batch.Count; index++)
        {
            int node = (int)batch.FirstNode + index;
            if (source.Nodes.IsKnownSymmetric && writer.Append(batch, index) is > 0 and int count)
            {
                arcs += batch.Offsets[index + count] - batch.Offsets[index];
                index += count - 1;
                continue;
            }

            ReadOnlySpan<long> neighbors = batch.GetNeighbors(index);
            ReadOnlySpan<long> given = batch.GetEdgeWeights(index);
            int degree = Math.Min(neighbors.Length, context.ChunkArcs);
            writer.Reserve(node, degree);
            Span<int> targets = writer.Targets;
            Span<long> weights = writer.Weights;
            int kept = 0;
            for (int arc = 0; arc < neighbors.Length; arc++)
            {
                (int target, long weight) = ((int)neighbors[arc], given.IsEmpty ? 1 : given[arc]);
                if (target == node)
                {
                    continue;
                }

                if (kept < degree)
                {
                    (targets[kept], weights[kept]) = (target, weight);
                }
                else
                {
                    writer.KeepCutOff(node, target, weight);
                }

                kept++;
            }

            writer.EndNode(batch.GetWeight(index), Math.Min(kept, degree));
            arcs += kept;
            _checksum += source.Nodes.IsKnownSymmetric ? 0 : ChecksumOf(node, neighbors, given);
        }

        return arcs;
    }

    private static long ChecksumOf(long node, ReadOnlySpan<long> neighbors, ReadOnlySpan<long> weights)
    {
        long sum = 0;
        for (int arc = 0; arc < neighbors.Length; arc++)
        {
            long hash = (long)
                ArcChecker.Hash(
                    (ulong)Math.Min(node, neighbors[arc]),
                    (ulong)Math.Max(node, neighbors[arc]),
                    weights.IsEmpty ? 1 : (ulong)weights[arc]
                );
            sum += Math.Sign(node - neighbors[arc]) * hash;
        }

        return sum;
    }

    /// <summary>Contracts each range as it goes by, and distributes its arcs to earlier ranges to both their ends.</summary>
    private Level Assemble()
    {
        LevelAssembler assembler;
        using (context.Arena.Open())
        {
            var tally = new LabelTally(context.Arena, context.ChunkArcs);
            assembler = new LevelAssembler(
                context,
                ranges.Count,
                2 * Math.Min(source.Nodes.Header.EdgeCount, 1L << 50),
                laneCount: 1
            );
            source.Read(earlierOnly: true, batch => Distribute(batch, tally, assembler[0]));
            assembler.EndDistributing();
        }

        context.Arena.AllocateAll();
        return assembler.Merge(keepsCutOff: true);
    }

    private void Distribute(NodeBatch batch, LabelTally tally, Buckets buckets)
    {
        Chunk scratch = context[0].Chunk;
        for (int index = 0, end; index < batch.Count; index = end)
        {
            int range = ranges.Of(batch.FirstNode + index);
            end = (int)Math.Min(batch.Count, ranges.SameUntil(batch.FirstNode + index) - batch.FirstNode);
            long weight = 0;
            for (int member = index; member < end; member++)
            {
                weight += batch.GetWeight(member);
            }

            int arc = batch.Offsets[index];
            do
            {
                (int kept, long sum) = (0, 0);
                for (int stop = Math.Min(batch.Offsets[end], arc + context.ChunkArcs); arc < stop; arc++)
                {
                    int target = ranges.Of(batch.Targets[arc]);
                    scratch.Targets[kept] = target;
                    sum += scratch.EdgeWeights[kept] = batch.WeightOfArc(arc);
                    kept += (target - range) >>> 31;
                }

                _edgeWeight += sum;
                tally.Start(kept);
                tally.AddAll(scratch.Targets.Between(0, kept), scratch.EdgeWeights.Between(0, kept));
                kept = tally.Drain(scratch.Targets.Span, scratch.EdgeWeights.Span);
                buckets.Add(range, weight, scratch.Targets.Between(0, kept), scratch.EdgeWeights.Between(0, kept));
                weight = 0;
                for (int back = 0; back < kept; back++)
                {
                    buckets.Add(
                        scratch.Targets[back],
                        0,
                        new ReadOnlySpan<int>(in range),
                        scratch.EdgeWeights.Between(back, back + 1)
                    );
                }
            } while (arc < batch.Offsets[end]);
        }

        _edgeCount += batch.ArcCount;
    }
}
