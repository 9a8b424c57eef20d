using System.Text;
using Succinct.Graphs;
using Succinct.Graphs.Internals.Input;
using Succinct.RunLength;

namespace Succinct.Partitioning.Internals;

/// <summary>Reads a partition file, and holds it to its graph.</summary>
internal sealed class PartitionReader(RowReader rows, NodeStream nodes, int k)
{
    private readonly RunLengthVector<int> _blocks = [];

    /// <summary>Rows that came before their turn, by id. A file in node order leaves it empty.</summary>
    private readonly Dictionary<string, int> _early = [];
    private readonly long _nodeCount = nodes.Header.NodeCount;
    private bool? _hasIds;

    private static ReadOnlySpan<byte> SavedVectorStart => [0x89, (byte)'S'];

    public static RunLengthVector<int> Read(Stream stream, NodeStream nodes, int k, CancellationToken cancellationToken)
    {
        try
        {
            using var source = new ByteSource(stream, new GraphReadOptions());
            PeekStream bytes = source.Open();
            RunLengthVector<int> blocks = bytes.Start.StartsWith(SavedVectorStart)
                ? Load(bytes, k)
                : new PartitionReader(new RowReader(source.Decode(bytes)), nodes, k).ReadText(cancellationToken);
            return blocks.Length == nodes.Header.NodeCount
                ? blocks
                : throw new InvalidDataException(
                    $"the partition has {blocks.Length} entries, but the graph has {nodes.Header.NodeCount} nodes"
                );
        }
        catch (GraphFormatException exception)
        {
            throw new InvalidDataException(exception.Message, exception);
        }
    }

    private static RunLengthVector<int> Load(Stream stream, int k)
    {
        var blocks = RunLengthVector<int>.Load(stream);
        return blocks.Runs.FirstOrDefault(run => (uint)run.Value >= (uint)k) is { Length: > 0 } stray
            ? throw new InvalidDataException($"node {stray.Start} has block {stray.Value}, which is not from 0 to {k - 1}")
            : blocks;
    }

    private RunLengthVector<int> ReadText(CancellationToken cancellationToken)
    {
        // Names may start like comments, so only a file without ids can have any.
        while (rows.TryPeek(out ReadOnlySpan<byte> line))
        {
            cancellationToken.ThrowIfCancellationRequested();
            rows.Consume(line);

            // Blanks before a tab may belong to a name.
            line =
                nodes.Ids is not null && line.Contains((byte)'\t') && !line.Trim(" \t"u8).IsEmpty
                    ? line.TrimEnd(" \t"u8)
                    : line.Trim(" \t"u8);
            if (!line.IsEmpty && !(RowReader.IsComment(line) && (nodes.Ids is null || !line.Contains((byte)'\t'))))
            {
                ReadRow(line);
            }
        }

        PlaceEarlyRows();
        return _blocks;
    }

    private void ReadRow(ReadOnlySpan<byte> line)
    {
        int split = line.LastIndexOfAny(" \t,;"u8);
        ReadOnlySpan<byte> id = line[..Math.Max(0, split)],
            field = line[(split + 1)..];
        if (!Fields.TryParseWhole(field, out long block) || block >= k)
        {
            throw rows.Fault($"the block {TextBuffer.Quote(field)} is not a whole number from 0 to {k - 1}");
        }

        if ((_hasIds ??= split >= 0) != split >= 0)
        {
            throw rows.Fault("some rows have an id before their block, and some have not");
        }

        if (_blocks.Length + _early.Count == _nodeCount)
        {
            throw rows.Fault($"the partition has more entries than the graph's {_nodeCount} nodes");
        }

        if (split < 0 || (_early.Count == 0 && nodes.Ids?.Is(_blocks.Length, id) == true))
        {
            _blocks.Add((int)block);
        }
        else if (!_early.TryAdd(Encoding.UTF8.GetString(nodes.Ids?.HasPadding == true ? id : id.Trim(" \t"u8)), (int)block))
        {
            throw rows.Fault($"the id {TextBuffer.Quote(id)} comes twice");
        }
    }

    /// <summary>A graph without ids of its own has its nodes numbered, from 0 if the file has that id and else from 1.</summary>
    private void PlaceEarlyRows()
    {
        long first = _early.ContainsKey("0") ? 0 : 1;
        while (_early.Count > 0)
        {
            string id = nodes.Ids?[_blocks.Length] ?? $"{_blocks.Length + first}";
            _blocks.Add(
                _early.Remove(id, out int block)
                    ? block
                    : throw new InvalidDataException($"the partition has no block for the node '{id}'")
            );
        }
    }
}
