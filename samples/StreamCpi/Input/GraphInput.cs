using Succinct.Graphs;

namespace StreamCpi.Input;

/// <summary>A graph as the command line names it.</summary>
internal sealed class GraphInput
{
    private readonly GraphReadOptions _options;

    public GraphInput(string name, GraphReadOptions options)
    {
        (Name, _options) = (name, options);
        if (name != "-")
        {
            InputFile.RequireExisting(name);
        }
    }

    public string Name { get; }

    /// <summary>Whether the graph has a place beside which its partition can go.</summary>
    public bool IsFile => Name != "-" && !Name.StartsWith("/dev/fd/", StringComparison.Ordinal) && Name != "/dev/stdin";

    /// <summary>Opens the graph for some work, and puts its name before any complaint about it.</summary>
    public T Use<T>(Func<NodeStream, T> work)
    {
        try
        {
            using Stream stream = InputFile.Open(Name);
            using NodeStream nodes = GraphReader.Open(stream, _options);
            return work(nodes);
        }
        catch (Exception exception) when (exception is GraphFormatException or NotSupportedException)
        {
            throw InputFile.Blame(Name, exception);
        }
    }
}
