using System.CommandLine;
using StreamCpi.Input;
using StreamCpi.Terminal;
using Succinct.Graphs;

namespace StreamCpi.Commands;

internal sealed class CheckCommand : Command
{
    private readonly Option<bool> _json = Flags.Json();
    private readonly GraphFlags _graph;

    public CheckCommand()
        : base("check", "Read a graph to its end, and name the first edges that are wrong.")
    {
        Add(_json);
        _graph = new GraphFlags(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        GraphInput graph = _graph.Read(parsed);
        GraphCheckResult result = graph.IsGenerator
            ? graph.Use(nodes => GraphChecker.Check(nodes, graph.Options))
            : graph.UseBytes((stream, options) => GraphChecker.Check(stream, options));
        Messages.Warn(result.Warnings);
        foreach (string fault in result.Faults)
        {
            Messages.Tell($"error: {graph.Name}: {fault}");
        }

        Report
            .OfGraph(result.NodeCount, result.EdgeCount, result.Dropped, result.Columns)
            .Field("valid", result.IsValid)
            .Field("faults", result.FaultCount)
            .Line("Faults", result.IsValid ? "none" : $"{result.FaultCount:N0}; 'streamcpi convert --repair' mends them")
            .Print(parsed.GetValue(_json));
        return result.IsValid ? 0 : 1;
    }
}
