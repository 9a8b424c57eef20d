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
            ".mtx" or ".csv" or ".tsv" or ".edges" or ".gz" or ".bz2" or ".zst" or ".zip" => throw new UsageException(
                $"convert writes plain METIS or ParHIP, which the name '{path}' would belie. --output-format insists"
            ),
            _ => GraphFormat.Metis,
        };

    private void Run(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(_output);
        string? idsPath = parsed.GetValue(_ids);
        GraphFormat format = parsed.GetValue(_format) ?? FormatOf(path);
        GraphInput graph = _graph.Read(parsed);
        using var destination = new Destination(path, graph.Name);
        using Destination? ids = idsPath is null ? null : new Destination(idsPath, graph.Name, path);
        Report report = graph.Use(nodes =>
        {
            if (ids is not null)
            {
                (
                    nodes.Ids ?? throw new UsageException("--ids needs an edge list: other graphs have no ids of their own")
                ).WriteText(ids.Stream);
            }

            GraphHeader written = GraphWriter.Write(nodes, destination.Stream, format, graph.Options);
            StandardStreams.Warn(nodes.Warnings);
            return Report.OfGraph(written.NodeCount, written.EdgeCount, nodes.Dropped);
        });
        destination.Commit();
        ids?.Commit();
        report
            .Line("Written to", path == "-" ? null : path)
            .Print(parsed.GetValue(_json), toError: path == "-" || idsPath == "-");
    }
}
