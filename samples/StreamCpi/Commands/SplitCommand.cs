using System.CommandLine;
using StreamCpi.Input;
using StreamCpi.Terminal;
using Succinct.Graphs;
using Succinct.Partitioning;

namespace StreamCpi.Commands;

internal sealed class SplitCommand : Command
{
    private readonly PartitionFileFlags _partition;

    private readonly Option<string> _output = new("--output", "-o")
    {
        HelpName = "FOLDER",
        Description = "A new or empty folder for the files B.graph and B.nodes of each block B.",
        Required = true,
    };

    private readonly Option<bool> _json = Flags.Json();
    private readonly GraphFlags _graph;

    public SplitCommand()
        : base("split", "Write each block of a partition as a graph of its own, with its halo.")
    {
        this.AddAll(_output, _json);
        _graph = new GraphFlags(this);
        _partition = new PartitionFileFlags(this);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        GraphInput graph = _graph.Read(parsed);
        string path = parsed.GetRequiredValue(_output);
        using OutputFolder folder = path is "" or "-"
            ? throw new UsageException("split writes a folder, and -o has to name one")
            : Interruption.CreateFolder(path);
        Report report = _partition.Use(parsed, graph, (nodes, partition, k) =>
        {
            int count = PartitionSplitter.Split(nodes, partition, folder, k, new PartitionOptions { Input = graph.Options });
            Messages.Warn(nodes.Warnings);
            return new Report().Field("nodes", nodes.Header.NodeCount).Field("k", count).Line("Shards", $"{count:N0}");
        });
        folder.Commit();
        report.Line("Written to", path).Print(parsed.GetValue(_json));
    }
}
