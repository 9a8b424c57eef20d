using Succinct.Graphs;

namespace StreamCpi.Input;

/// <summary>A graph as the command line names it.</summary>
internal sealed class GraphInput
{
    public GraphInput(string name, GraphReadOptions options, string? propertiesPath)
    {
        (Name, Options) = (name, options);
        Paths =
        [
            name,
            propertiesPath ?? (name.EndsWith(".graph", StringComparison.OrdinalIgnoreCase) ? name[..^5] + "properties" : null),
        ];
        if (options.TempFolder is string folder && !Directory.Exists(InputFile.Resolve(folder + "/.")))
        {
            throw new IOException($"cannot write temporary files in '{folder}': there is no such folder");
        }

        if (name != "-" && !IsGenerator)
        {
            InputFile.RequireExisting(name);
        }
    }

    public string Name { get; }

    public GraphReadOptions Options { get; }

    /// <summary>The files that the graph may be read from.</summary>
    public string?[] Paths { get; }

    /// <summary>Whether the graph has a place beside which its partition can go.</summary>
    public bool IsFile =>
        Name != "-" && !IsGenerator && !Name.StartsWith("/dev/fd/", StringComparison.Ordinal) && Name != "/dev/stdin";

    public bool IsGenerator => Name.Split(':') is ["rgg" or "ba" or "rhg" or "rdg", _, ..] && !File.Exists(Name);

    /// <summary>Opens the graph for some work.</summary>
    public T Use<T>(Func<NodeStream, T> work, IProgress<double>? reading = null)
    {
        return IsGenerator
            ? Run(Generate())
            : UseBytes((stream, options) => Run(GraphReader.Open(stream, options with { Progress = reading })));

        T Run(NodeStream nodes)
        {
            using (nodes)
            {
                return work(nodes);
            }
        }
    }

    /// <summary>Opens the file for some work, and puts its name before any complaint about it.</summary>
    public T UseBytes<T>(Func<Stream, GraphReadOptions, T> work)
    {
        try
        {
            using Stream stream = InputFile.Open(Name);
            ZipEntries.RequireOneVolume(stream);
            return work(stream, Options with { Unpacker = new Unpackers(stream, Options.TempFolder).Unpack });
        }
        catch (Exception exception) when (exception is GraphFormatException or NotSupportedException)
        {
            throw InputFile.Blame(Name, exception);
        }
    }

    private NodeStream Generate()
    {
        try
        {
            return GraphGenerator.Parse(Name);
        }
        catch (FormatException exception)
        {
            throw new UsageException(exception.Message);
        }
    }
}
