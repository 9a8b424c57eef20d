using System.CommandLine;
using StreamCpi.Input;
using StreamCpi.Terminal;
using Succinct.Graphs;

namespace StreamCpi.Commands;

internal sealed class ConvertCommand : Command
{
    private readonly Argument<string> _output = new("OUT") { Description = "The file to write, or - for standard output." };

    private readonly Option<GraphFormat?> _format = Flags.Choice(
        "--output-format",
        "The format to write. [default: parhip for .parhip and .bgf, else metis]",
        ("metis", GraphFormat.Metis),
        ("parhip", GraphFormat.Parhip)
    );

    private readonly Option<string> _ids = new("--ids")
    {
        HelpName = "FILE",
        Description = "Also write an edge list's ids, one for each node.",
    };
    private readonly Option<bool> _json = Flags.Json();
    private readonly GraphFlags _graph;

    public ConvertCommand()
        : base("convert", "Write any readable graph as METIS or ParHIP.")
    {
        this.AddAll(_format, _ids, _json);
        _graph = new GraphFlags(this);
        Add(_output);
        SetAction(Run);
    }

    private static GraphFormat FormatOf(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".parhip" or ".bgf" => GraphFormat.Parhip,
            string extension when Packings.Suffixes.Contains(extension) || !ReadsBackAsMetis(path) => throw new UsageException(
                $"convert writes plain METIS or ParHIP, which the name '{path}' would belie. --output-format insists"
            ),
            _ => GraphFormat.Metis,
        };

    /// <summary>Asks the reader itself whether a name leaves a METIS file what it is.</summary>
    private static bool ReadsBackAsMetis(string path)
    {
        try
        {
            using NodeStream nodes = GraphReader.Open(
                new MemoryStream("4 3\n2\n1 3\n2 4\n3\n"u8.ToArray()),
                new GraphReadOptions { FileName = path }
            );
            return nodes is { Ids: null, Header: { NodeCount: 4, EdgeCount: 3 } };
        }
        catch (GraphFormatException)
        {
            return false;
        }
    }

    private void Run(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(_output);
        string? idsPath = parsed.GetValue(_ids);
        GraphFormat format = parsed.GetValue(_format) ?? FormatOf(path);
        GraphInput graph = _graph.Read(parsed);
        using var destination = new Destination(path, graph.Paths);
        using Destination? ids = idsPath is null ? null : destination.Beside(idsPath, graph.Paths);
        Report report = graph.Use(nodes =>
        {
            if (ids is not null)
            {
                (
                    nodes.Ids ?? throw new UsageException("--ids needs an edge list: other graphs have no ids of their own")
                ).WriteText(ids.Stream);
            }

            // Under a misleading name, the file says itself what it is.
            destination.Stream.Write(format == GraphFormat.Metis && !ReadsBackAsMetis(path) ? "% METIS graph\n"u8 : default);
            GraphHeader written = GraphWriter.Write(nodes, destination.Stream, format, graph.Options);
            Messages.Warn(nodes.Warnings);
            return Report.OfGraph(written.NodeCount, written.EdgeCount, nodes.Dropped, nodes.Columns);
        });
        destination.Commit();
        ids?.Commit();
        report
            .Line("Written to", destination.IsStandardOutput ? null : path)
            .Print(parsed.GetValue(_json), toError: destination.IsStandardOutput || ids?.IsStandardOutput == true);
    }
}
