using System.Globalization;
using Succinct.Graphs;
using Succinct.Partitioning.Model.Internals.Files;
using Succinct.Partitioning.Model.Internals.Maps;

namespace Succinct.Partitioning;

/// <summary>
/// Blocks for some or all of a graph's nodes, to fix them or to start from. They are read when the graph is known.
/// </summary>
/// <remarks>It is as thread-safe as what it was made from.</remarks>
public sealed class GivenBlocks
{
    private readonly Reader _read;

    private GivenBlocks(Reader read) => _read = read;

    private delegate GivenBlockMap Reader(
        NodeStream nodes,
        int k,
        Coverage coverage,
        PartitionOptions options,
        CancellationToken token
    );

    /// <summary>A block for each node, in stream order, or -1 for none.</summary>
    public static GivenBlocks InOrder(IReadOnlyList<int> blocks)
    {
        ArgumentNullException.ThrowIfNull(blocks);
        return new((nodes, k, coverage, _, _) => PartitionReader.Of(blocks, nodes, k, coverage));
    }

    /// <summary>The blocks of some ids. A graph without ids of its own numbers its nodes from 0.</summary>
    public static GivenBlocks ById(IReadOnlyDictionary<string, int> blocks)
    {
        ArgumentNullException.ThrowIfNull(blocks);
        return OfPairs(blocks);
    }

    /// <summary>A partition file, in which -1 or an id that is left out means no block. It is read once, and stays open.</summary>
    public static GivenBlocks FromFile(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return new((nodes, k, coverage, options, token) => PartitionReader.Read(stream, nodes, k, coverage, options, token));
    }

    /// <summary>An earlier result. Nodes are matched by their ids, or by their numbers in a graph without any.</summary>
    public static GivenBlocks Of(PartitionResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return OfPairs(Pairs());

        IEnumerable<KeyValuePair<string, int>> Pairs()
        {
            for (long node = 0; node < result.NodeCount; node++)
            {
                yield return new(result.Ids?[node] ?? node.ToString(CultureInfo.InvariantCulture), result.BlockOf(node));
            }
        }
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
            return _read(nodes, k, coverage, options, cancellationToken);
        }
        catch (InvalidDataException exception)
        {
            throw new InvalidDataException($"{name}: {exception.Message}", exception);
        }
    }

    private static GivenBlocks OfPairs(IEnumerable<KeyValuePair<string, int>> blocks) =>
        new((nodes, k, coverage, options, _) => PartitionReader.Of(blocks, nodes, k, coverage, options));
}
