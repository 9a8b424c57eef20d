using Succinct.Graphs;
using Succinct.Graphs.Internals.Output;
using Succinct.IO.Internals.Output;
using Succinct.IO.Internals.Spilling;
using Succinct.Partitioning.Model.Internals.Maps;

namespace Succinct.Partitioning.Model.Internals.Shards;

/// <summary>
/// Writes sorted entries as shards. A shard waits on a spool until its nodes are known, whose ranks then number them.
/// </summary>
internal sealed class ShardWriter(NodeStream graph, IBlockMap blocks, OutputFolder folder, GraphReadOptions options)
{
    private readonly LearnedBitVector _own = new();
    private readonly LearnedBitVector _halo = new();

    /// <summary>Stands on the spool for the start of a line, where the other entries have their <c>Low</c>.</summary>
    private const ulong NewLine = ShardEntry.FirstNeighbor - 1;

    private Stream _file = Stream.Null;
    private long _garbageBytes;

    public void Write(IEnumerable<ReadOnlyMemory<ShardEntry>> sorted, int k, CancellationToken cancellationToken)
    {
        var output = new TextOutput(bytes => _file.Write(bytes));
        using var lines = new Spool(options.TempFolder);
        int shard = 0;
        long arcs = 0;
        ulong? line = null;
        foreach (ReadOnlyMemory<ShardEntry> chunk in sorted)
        {
            cancellationToken.ThrowIfCancellationRequested();
            foreach (ShardEntry entry in chunk.Span)
            {
                for (; shard < entry.Shard; arcs = 0)
                {
                    WriteShard(shard++, lines, arcs, output);
                }

                if (entry.High != line)
                {
                    (entry.IsHalo ? _halo : _own).AppendOne(entry.Node);
                    lines.Write(NewLine);
                    line = entry.High;
                }

                lines.Write([entry.Low, (ulong)entry.Value]);
                arcs += entry.Low >= ShardEntry.FirstNeighbor ? 1 : 0;
            }
        }

        for (; shard < k; arcs = 0)
        {
            cancellationToken.ThrowIfCancellationRequested();
            WriteShard(shard++, lines, arcs, output);
        }
    }

    private void WriteShard(int shard, Spool lines, long arcs, TextOutput output)
    {
        _own.Append(false, graph.Header.NodeCount - _own.Length);
        _halo.Append(false, graph.Header.NodeCount - _halo.Length);
        using (_file = folder.Create($"{shard}.graph"))
        {
            MetisWriter.WriteHeader(graph.Header, _own.OneCount + _halo.OneCount, arcs / 2, _file);
            WriteLines(shard, lines, output);
            output.Flush();
        }

        using (_file = folder.Create($"{shard}.nodes"))
        {
            foreach (long node in _own.Ones.Concat(_halo.Ones))
            {
                if (graph.Ids is null)
                {
                    output.Write(node, '\t');
                }
                else
                {
                    graph.Ids.Write(node, output, "\t"u8);
                }

                output.Write(blocks[node], '\n');
            }

            output.Flush();
        }

        _garbageBytes += _own.SizeInBytes + _halo.SizeInBytes;
        _own.Clear();
        _halo.Clear();
        lines.Clear();
        if (_garbageBytes > 1 << 20)
        {
            options.ReportMemoryReleased();
            _garbageBytes = 0;
        }
    }

    private void WriteLines(int shard, Spool lines, TextOutput output)
    {
        // Each number is written with a blank after it, and the last blank of a line becomes its end.
        bool isOpen = false;
        bool isBlank = true;
        for (lines.Rewind(); lines.TryRead(out ulong low);)
        {
            if (low == NewLine)
            {
                EndLine();
                isOpen = true;
                continue;
            }

            long value = lines.ReadNumber();
            long neighbor = (long)low - ShardEntry.FirstNeighbor;
            if (neighbor >= 0)
            {
                output.Write(1 + (blocks[neighbor] == shard ? _own.Rank(neighbor) : _own.OneCount + _halo.Rank(neighbor)), ' ');
                isBlank = false;
            }

            if (neighbor >= 0 ? graph.Header.HasEdgeWeights : low == 0 || graph.Header.HasNodeWeights)
            {
                output.Write(value, ' ');
                isBlank = false;
            }
        }

        EndLine();

        void EndLine()
        {
            output.Advance(isBlank ? 0 : -1);
            output.Write(isOpen ? "\n"u8 : default);
            isBlank = true;
        }
    }
}
