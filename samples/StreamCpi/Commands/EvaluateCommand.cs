using System.CommandLine;
using StreamCpi.Input;
using StreamCpi.Terminal;
using Succinct.Partitioning;

namespace StreamCpi.Commands;

internal sealed class EvaluateCommand : Command
{
    private readonly Option<string> _chart = new("--chart")
    {
        HelpName = "FILE.svg",
        Description = "Also draw each block's load against its limit, and the traffic between blocks.",
    };

    private readonly Option<bool> _json = Flags.Json();
    private readonly BalanceFlags _balance;
    private readonly GraphFlags _graph;
    private readonly PartitionFileFlags _partition;

    public EvaluateCommand()
        : base("evaluate", "Measure a partition: cut, balance, runs and communication volume.")
    {
        this.AddAll(_chart, _json);
        _balance = new BalanceFlags(this);
        _graph = new GraphFlags(this);
        _partition = new PartitionFileFlags(this);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        GraphInput graph = _graph.Read(parsed);
        string path = _partition.PathOf(parsed);
        PartitionOptions options = _balance.ApplyTo(new PartitionOptions { Input = graph.Options }, parsed);
        using Destination? chart = parsed.GetValue(_chart) is string chartPath
            ? new Destination(chartPath, [.. graph.Paths, path])
            : null;
        PartitionEvaluation result = _partition.Use(parsed, graph, (nodes, partition, k) =>
            PartitionEvaluator.Evaluate(nodes, partition, k, options)
        );
        if (chart is not null)
        {
            result.WriteChart(chart.Stream, $"{Path.GetFileName(graph.Name)}: {Path.GetFileName(path)}");
            chart.Commit();
        }

        Messages.Warn(result.Warnings);
        Report
            .Of(result)
            .Field("communicationVolume", result.CommunicationVolume)
            .Line("Communication", $"{result.CommunicationVolume:N0}")
            .Print(parsed.GetValue(_json), toError: chart?.IsStandardOutput == true);
    }
}
