using System.Runtime.InteropServices;
using Succinct.Graphs.Internals.Detection;
using Succinct.Graphs.Internals.Input;
using Succinct.Graphs.Internals.Sorting;

namespace Succinct.Graphs.Internals.WebGraph;

/// <summary>Decodes Boldi and Vigna's BV format front to back, holding only the lists that may still be copied from.</summary>
/// <remarks>
/// <code>| degree | reference | blocks to copy and to skip in turn | intervals | residuals |</code>
/// The graph is directed, so its arcs go through the external sort, which adds their reverses.
/// </remarks>
internal sealed class WebGraphReader(Stream stream, WebGraphProperties properties)
{
    /// <summary>A few bits can stand for any number of arcs, so without a bound a small file could fill memory and disk.</summary>
    private const long FreeArcs = 1 << 20;
    private const long ArcsPerBit = 64;

    private const int MaxPropertiesBytes = 1 << 20;

    private readonly BitReader _bits = new(stream, properties.ZetaK);
    private readonly List<long>[] _window = [.. Enumerable.Range(0, properties.WindowSize + 1).Select(_ => new List<long>())];
    private readonly Code _degrees = properties.CodeOf("OUTDEGREES");
    private readonly Code _references = properties.CodeOf("REFERENCES");
    private readonly Code _blockCounts = properties.CodeOf("BLOCK_COUNT");
    private readonly Code _blocks = properties.CodeOf("BLOCKS");
    private readonly Code _residuals = properties.CodeOf("RESIDUALS");

    /// <summary>Text beside a .properties file has replaced the graph that this described.</summary>
    public static KnownFormat Format { get; } =
        new(GraphFormat.WebGraph, Read)
        {
            HasSignature = input =>
                input.Options.WebGraphProperties is not null
                || (
                    input.Extension == ".graph"
                    && !IsText(input.Start)
                    && PropertiesBeside(input.Source)?.Contains("nodes", StringComparison.Ordinal) == true
                ),
        };

    private static bool IsText(byte[] start) =>
        ByteSource.EncodingOf(start).MarkLength > 0
        || start is [(byte)'%', ..] && !start.Contains((byte)0)
        || start.Length > 2
            && start.Take(4).All(code => char.IsAsciiDigit((char)code) || char.IsWhiteSpace((char)code) && code < 128);

    private static string? PropertiesBeside(ByteSource source) =>
        source.Path is string path
        && path.LastIndexOf(".graph", StringComparison.Ordinal) is > 0 and int end
        && new FileInfo(path[..end] + ".properties") is { Exists: true, Length: < MaxPropertiesBytes } file
            ? File.ReadAllText(file.FullName)
            : null;

    private static SortedGraph Read(Evidence input, CancellationToken cancellationToken)
    {
        var properties = new WebGraphProperties(
            input.Options.WebGraphProperties
                ?? PropertiesBeside(input.Source)
                ?? throw new GraphFormatException(
                    0,
                    "a WebGraph needs its .properties file: put it beside the .graph file, or give it as GraphReadOptions.WebGraphProperties"
                )
        );
        using var edges = new EdgeSpool(input.Options, isWeighted: false);
        new WebGraphReader(input.Bytes, properties).Decode(edges, cancellationToken);
        edges.Rewind();
        return SortedGraph.OfNodes(edges, properties.NodeCount, input.Options, cancellationToken);
    }

    private static long Signed(long natural) => (natural >> 1) ^ -(natural & 1);

    private void Decode(EdgeSpool edges, CancellationToken cancellationToken)
    {
        for (long node = 0; node < properties.NodeCount; node++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            long degree = _bits.Read(_degrees);
            if (degree > Math.Min(properties.NodeCount, properties.ArcCount - edges.Count))
            {
                throw _bits.Fault($"node {node} has {degree} arcs, more than the .properties file allows for");
            }

            long previous = -1;
            foreach (long target in ReadList(node, degree, edges.Count))
            {
                previous =
                    target > previous && target < properties.NodeCount
                        ? target
                        : throw _bits.Fault($"node {node} lists node {target} twice, or the graph has no such node");
                edges.Add((ulong)node, (ulong)target, 1);
            }
        }

        if (edges.Count != properties.ArcCount || !_bits.IsAtEnd())
        {
            throw _bits.Fault(
                $"the .properties file says {properties.NodeCount} nodes and {properties.ArcCount} arcs, but "
                    + (edges.Count == properties.ArcCount ? "more follows" : $"those nodes have {edges.Count}")
            );
        }
    }

    private List<long> ReadList(long node, long degree, long arcsBefore)
    {
        List<long> list = _window[node % _window.Length];
        list.Clear();
        if (degree > 0 && properties.WindowSize > 0 && _bits.Read(_references) is > 0 and long back)
        {
            Copy(
                back <= Math.Min(node, properties.WindowSize)
                    ? _window[(node - back) % _window.Length]
                    : throw _bits.Fault($"node {node} copies from outside the window"),
                list
            );
        }

        long intervals = list.Count < degree && properties.MinIntervalLength > 0 ? _bits.Read(Code.Gamma) : 0;
        for (long index = 0, end = 0; index < intervals; index++)
        {
            long start = index == 0 ? node + Signed(_bits.Read(Code.Gamma)) : end + 1 + _bits.Read(Code.Gamma);
            end = start + _bits.Read(Code.Gamma) + properties.MinIntervalLength;
            Require(node, list.Count + (end - start), degree, arcsBefore);
            for (; start < end; start++)
            {
                list.Add(start);
            }
        }

        Require(node, list.Count, degree, arcsBefore);
        for (long target = 0, first = list.Count; list.Count < degree; list.Add(target))
        {
            target = list.Count == first ? node + Signed(_bits.Read(_residuals)) : target + 1 + _bits.Read(_residuals);
        }

        list.Sort();
        return list;
    }

    private void Require(long node, long count, long degree, long arcsBefore)
    {
        if (count > degree)
        {
            throw _bits.Fault($"node {node} lists more arcs than its degree of {degree}");
        }

        if (degree > NodeBatch.MaxDegree || arcsBefore + count > FreeArcs + (ArcsPerBit * _bits.Position))
        {
            throw _bits.Fault($"node {node} passes the limit of 2^29 arcs a node, or of 2^20 and {ArcsPerBit} more a bit");
        }
    }

    private void Copy(List<long> model, List<long> list)
    {
        ReadOnlySpan<long> rest = CollectionsMarshal.AsSpan(model);
        long blocks = _bits.Read(_blockCounts);
        for (long block = 0; block <= blocks; block++)
        {
            long length = block == blocks ? rest.Length : _bits.Read(_blocks) + (block > 0 ? 1 : 0);
            if (length > rest.Length)
            {
                throw _bits.Fault("a list copies more than its model has");
            }

            list.AddRange(block % 2 == 0 ? rest[..(int)length] : default);
            rest = rest[(int)length..];
        }
    }
}
