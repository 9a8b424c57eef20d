using System.Text;
using Succinct.Graphs;
using Succinct.Partitioning.Internals;
using Succinct.Partitioning.Internals.Stores;

namespace Succinct.Partitioning;

/// <summary>
/// Blocks for some or all of a graph's nodes, to fix them or to start from. They are read when the graph is known.
/// </summary>
/// <remarks>It is as thread-safe as what it was made from.</remarks>
public sealed class GivenBlocks
{
    private readonly Func<Stream>? _open;
    private readonly IEnumerable<int>? _inOrder;

    private GivenBlocks(Func<Stream>? open, IEnumerable<int>? inOrder)
    {
        _open = open;
        _inOrder = inOrder;
    }

    /// <summary>A block for each node, in stream order, or -1 for none.</summary>
    public static GivenBlocks InOrder(IReadOnlyList<int> blocks)
    {
        ArgumentNullException.ThrowIfNull(blocks);
        return new(null, blocks);
    }

    /// <summary>The blocks of some ids. A graph without ids of its own numbers its nodes from 0.</summary>
    public static GivenBlocks ById(IReadOnlyDictionary<string, int> blocks)
    {
        ArgumentNullException.ThrowIfNull(blocks);
        return new(
            () =>
                new MemoryStream(
                    Encoding.UTF8.GetBytes(
                        string.Concat(blocks.Select(pair => FormattableString.Invariant($"{pair.Key}\t{pair.Value}\n")))
                    )
                ),
            null
        );
    }

    /// <summary>A partition file, in which -1 or an id that is left out means no block. It is read once, and stays open.</summary>
    public static GivenBlocks FromFile(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return new(() => stream, null);
    }

    /// <summary>An earlier result. Nodes are matched by their ids, or by their numbers in a graph without any.</summary>
    public static GivenBlocks Of(PartitionResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return new(
            () =>
            {
                var text = new MemoryStream();
                using (var writer = new StreamWriter(text, leaveOpen: true))
                {
                    for (long node = 0; node < result.NodeCount; node++)
                    {
                        writer.Write($"{result.Ids?[node] ?? $"{node}"}\t{result.BlockOf(node)}\n");
                    }
                }

                text.Position = 0;
                return text;
            },
            null
        );
    }

    internal GivenBlockMap Read(
        string name,
        NodeStream nodes,
        int k,
        Coverage coverage,
        PartitionOptions options,
        CancellationToken cancellationToken
    )
    {
        try
        {
            return _open is null
                ? PartitionReader.Of(_inOrder!, nodes, k, coverage)
                : PartitionReader.Read(_open(), nodes, k, coverage, options, cancellationToken);
        }
        catch (InvalidDataException exception)
        {
            throw new InvalidDataException($"{name}: {exception.Message}", exception);
        }
    }
}
