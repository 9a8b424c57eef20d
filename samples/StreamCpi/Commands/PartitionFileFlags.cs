using System.CommandLine;
using StreamCpi.Input;
using Succinct.Graphs;
using Succinct.Partitioning;

namespace StreamCpi.Commands;

/// <summary>The argument and flag of the commands that read a partition beside its graph.</summary>
internal sealed class PartitionFileFlags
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

    public PartitionFileFlags(Command command)
    {
        command.Add(_k);
        command.Add(_partition);
    }

    public string PathOf(ParseResult parsed) => parsed.GetRequiredValue(_partition);

    /// <summary>Opens both files for some work, and puts the partition's name before any complaint about it.</summary>
    public T Use<T>(ParseResult parsed, GraphInput graph, Func<NodeStream, Stream, int?, T> work)
    {
        string path = PathOf(parsed);
        using Stream partition =
            path != "-" || graph.Name != "-" ? InputFile.Open(path) : throw new UsageException("only one input can be '-'");
        try
        {
            return graph.Use(nodes => work(nodes, partition, parsed.GetValue(_k)));
        }
        catch (InvalidDataException exception)
        {
            throw InputFile.Blame(path, exception);
        }
    }
}
