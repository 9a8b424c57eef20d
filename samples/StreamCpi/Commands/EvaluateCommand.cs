using System.CommandLine;
using StreamCpi.Input;
using StreamCpi.Terminal;
using Succinct.Partitioning;

namespace StreamCpi.Commands;

internal sealed class EvaluateCommand : Command
{
    private readonly Argument<string> _partition = new("PARTITION")
    {
        Description = "Any tool's partition file, or - for standard input.",
    };

    private readonly Option<int?> _k = Flags.Number(
        "-k",
        "K",
        "The number of blocks. [default: one more than the highest]",
        1,
        PartitionOptions.MaxBlockCount,
        "--k"
    );

    private readonly Option<double?> _imbalance = Flags.Imbalance();
    private readonly Option<bool> _json = Flags.Json();
    private readonly GraphFlags _graph;

    public EvaluateCommand()
        : base("evaluate", "Measure a partition: cut, balance, runs and communication volume.")
    {
        this.AddAll(_k, _imbalance, _json);
        _graph = new GraphFlags(this);
        Add(_partition);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        GraphInput graph = _graph.Read(parsed);
        string path = parsed.GetRequiredValue(_partition);
        using Stream partition =
            path != "-" || graph.Name != "-" ? InputFile.Open(path) : throw new UsageException("only one input can be '-'");
        var options = new PartitionOptions { Input = graph.Options };
        options = options with { ImbalancePercent = parsed.GetValue(_imbalance) ?? options.ImbalancePercent };
        try
        {
            PartitionEvaluation result = graph.Use(nodes =>
                PartitionEvaluator.Evaluate(nodes, partition, parsed.GetValue(_k), options)
            );
            StandardStreams.Warn(result.Warnings);
            Report
                .Of(result)
                .Field("communicationVolume", result.CommunicationVolume)
                .Line("Communication", $"{result.CommunicationVolume:N0}")
                .Print(parsed.GetValue(_json));
        }
        catch (InvalidDataException exception)
        {
            throw InputFile.Blame(path, exception);
        }
    }
}
