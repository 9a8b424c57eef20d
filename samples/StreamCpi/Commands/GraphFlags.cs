using System.CommandLine;
using StreamCpi.Input;
using Succinct.Graphs;

namespace StreamCpi.Commands;

/// <summary>The argument and flags that say which graph to read, and how.</summary>
internal sealed class GraphFlags
{
    private const long MaxTotal = 1L << 61;

    private readonly Argument<string> _graph = new("GRAPH") { Description = "A graph file, or - for standard input." };

    private readonly Option<long?> _totalNodeWeight = Flags.Number(
        "--total-node-weight", "W", "The sum of the node weights, for a weighted graph that comes through a pipe.", 0, MaxTotal);

    private readonly Option<long?> _totalEdgeWeight = Flags.Number(
        "--total-edge-weight", "W", "The sum of the edge weights, each edge once, for the same case.", 0, MaxTotal);

    public GraphFlags(Command command)
    {
        command.Add(_graph);
        command.AddAll(_totalNodeWeight, _totalEdgeWeight);
    }

    public GraphInput Read(ParseResult parsed) => new(parsed.GetRequiredValue(_graph), new GraphReadOptions
    {
        TotalNodeWeight = parsed.GetValue(_totalNodeWeight),
        TotalEdgeWeight = parsed.GetValue(_totalEdgeWeight),
    });
}
