using System.CommandLine;
using StreamCpi.Input;
using StreamCpi.Terminal;
using Succinct.Graphs;

namespace StreamCpi.Commands;

/// <summary>The argument and flags that say which graph to read, and how.</summary>
internal sealed class GraphFlags
{
    private const long MaxTotal = 1L << 61;

    private readonly Argument<string> _graph = new("GRAPH")
    {
        Description = "A file, - for standard input, or a generator: rgg:n=N,degree=D, the same with ba or rhg, or rdg:n=N.",
    };

    private readonly Option<GraphFormat?> _format = Flags.Choice(
        "--format",
        "The graph's format. [default: detected]",
        ("metis", GraphFormat.Metis),
        ("parhip", GraphFormat.Parhip),
        ("edges", GraphFormat.EdgeList),
        ("mtx", GraphFormat.MatrixMarket),
        ("dimacs", GraphFormat.Dimacs),
        ("adjacency", GraphFormat.AdjacencyList),
        ("adjlist", GraphFormat.AdjacencyList),
        ("webgraph", GraphFormat.WebGraph)
    );

    private readonly Option<bool> _weighted = new("--weighted")
    {
        Description = "Read an edge list's third column, or a matrix's values, as integer weights.",
    };
    private readonly Option<Answer?> _header = Flags.Choice(
        "--header",
        "Whether an edge list has a header row. [default: detected]",
        ("yes", Answer.Yes),
        ("no", Answer.No)
    );
    private readonly Option<string> _columns = new("--columns")
    {
        HelpName = "A,B[,W]",
        Description = "A table's two ends, by heading or counted from 1. A third is the weight. [default: detected]",
    };
    private readonly Option<string> _delimiter = new("--delimiter")
    {
        HelpName = "tab|space|CHAR",
        Description = "What separates a table's fields. [default: detected]",
    };
    private readonly Option<Answer?> _comments = Flags.Choice(
        "--comments",
        "Whether a row that starts like #name is a comment. [default: detected]",
        ("yes", Answer.Yes),
        ("no", Answer.No)
    );
    private readonly Option<string> _properties = new("--properties")
    {
        HelpName = "FILE",
        Description = "A WebGraph's .properties file. [default: beside the graph]",
    };
    private readonly Option<bool> _repair = new("--repair")
    {
        Description = "Add missing reverse edges to a METIS or ParHIP graph, and drop repeats.",
    };
    private readonly Option<long?> _sortMemory = Flags.Size(
        "--sort-memory",
        "Memory for sorting edges. [default: 48MB]",
        GraphReadOptions.MinSortMemory
    );
    private readonly Option<long?> _memoryLimit = Flags.Size(
        "--memory-limit",
        "A cap on the whole process, such as 64MB. [default: none; for the multilevel method 32MB and 6 bytes a node]",
        0
    );

    private readonly Option<string> _tempFolder = new("--temp-dir")
    {
        HelpName = "FOLDER",
        Description = "Where temporary files go. [default: the system's]",
    };

    private readonly Option<long?> _totalNodeWeight = Flags.Number(
        "--total-node-weight",
        "W",
        "The sum of the node weights, for a weighted graph that comes through a pipe.",
        0,
        MaxTotal
    );

    private readonly Option<long?> _totalEdgeWeight = Flags.Number(
        "--total-edge-weight",
        "W",
        "The sum of the edge weights, each edge once, for the same case.",
        0,
        MaxTotal
    );

    public GraphFlags(Command command)
    {
        command.Add(_graph);
        command.AddAll(
            _format,
            _columns,
            _delimiter,
            _weighted,
            _header,
            _comments,
            _properties,
            _repair,
            _memoryLimit,
            _sortMemory,
            _tempFolder,
            _totalNodeWeight,
            _totalEdgeWeight
        );
    }

    private enum Answer
    {
        Yes,
        No,
    }

    public GraphInput Read(ParseResult parsed, int threads = 2) =>
        new(
            parsed.GetRequiredValue(_graph),
            new GraphReadOptions
            {
                Format = parsed.GetValue(_format) ?? GraphFormat.Detect,
                Weighted = parsed.GetValue(_weighted),
                HasHeaderRow = parsed.GetValue(_header) is Answer answer ? answer == Answer.Yes : null,
                Threads = threads,
                Repair = parsed.GetValue(_repair),
                SortMemory = parsed.GetValue(_sortMemory) ?? new GraphReadOptions().SortMemory,
                MemoryLimit = ProcessMemory.Limit(parsed.GetValue(_memoryLimit)),
                OnMemoryReleased = ProcessMemory.Reclaim,
                TempFolder = parsed.GetValue(_tempFolder),
                Columns = parsed.GetValue(_columns) is string columns ? ParseColumns(columns) : null,
                Delimiter = parsed.GetValue(_delimiter) is string delimiter ? ParseDelimiter(delimiter) : null,
                HasComments = parsed.GetValue(_comments) is Answer comments ? comments == Answer.Yes : null,
                WebGraphProperties = parsed.GetValue(_properties) is string properties
                    ? File.ReadAllText(InputFile.RequireExisting(properties))
                    : null,
                TotalNodeWeight = parsed.GetValue(_totalNodeWeight),
                TotalEdgeWeight = parsed.GetValue(_totalEdgeWeight),
            },
            parsed.GetValue(_properties)
        );

    private static string[] ParseColumns(string text) =>
        text.Split(',', StringSplitOptions.TrimEntries) is { Length: 2 or 3 } columns && !columns.Contains("")
            ? columns
            : throw new UsageException($"--columns must be two ends and perhaps a weight, such as 2,3 or from,to, not '{text}'");

    private static char ParseDelimiter(string text) =>
        text switch
        {
            "tab" or "\\t" or "\t" => '\t',
            "space" => ' ',
            [(>= ' ' and <= '~' and not '"' and not (>= '0' and <= '9')) or '\u0001'] => text[0],
            _ => throw new UsageException(
                $"--delimiter must be tab, space or one ASCII character that is no digit or quote, not '{text}'"
            ),
        };
}
