namespace StreamCpi.Terminal;

/// <summary>Errors and warnings on standard error, with the libraries' options spelt as our flags.</summary>
internal static class Messages
{
    private const string Reading = "GraphReadOptions.";

    /// <summary>A longer phrase comes before any that it starts with.</summary>
    private static readonly (string Option, string Flag)[] Flags =
    [
        (Reading + "Format = Metis", "--format metis"),
        (Reading + "Format = EdgeList", "--format edges"),
        (Reading + "Format = AdjacencyList", "--format adjacency"),
        (Reading + "Format = MatrixMarket", "--format mtx"),
        (Reading + "Format", "--format"),
        (Reading + "HasHeaderRow = true", "--header yes"),
        (Reading + "HasHeaderRow = false", "--header no"),
        (Reading + "HasComments = true", "--comments yes"),
        (Reading + "HasComments = false", "--comments no"),
        (Reading + "Columns", "--columns"),
        (Reading + "Delimiter", "--delimiter"),
        (Reading + "Weighted", "--weighted"),
        (Reading + "WebGraphProperties", "--properties"),
        ("and " + Reading + "Repair", "and `streamcpi convert --repair`"),
        (Reading + "Repair", "--repair"),
        (Reading + "TotalNodeWeight", "--total-node-weight"),
        (Reading + "TotalEdgeWeight", "--total-edge-weight"),
        ("MultilevelOptions.Connected", "--connected"),
        ("MultilevelOptions.MaxMovedPercent", "--max-moved"),
        ("MultilevelOptions.StartFrom", "--start-from"),
        ("MultilevelOptions.Fixed", "--fixed"),
        ("MultilevelOptions.UnderloadPercent", "--underload"),
        ("MultilevelPartitioner", "--preset best"),
        ("GraphChecker", "`streamcpi check`"),
    ];

    /// <summary>Writes a line. If that fails, there is nobody left to tell.</summary>
    public static void Tell(string message)
    {
        try
        {
            Console.Error.WriteLine($"streamcpi: {WithFlags(message)}");
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException) { }
    }

    public static void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Tell($"warning: {warning}");
        }
    }

    private static string WithFlags(string message)
    {
        // A list of columns, = ["2", "3"], becomes 2,3.
        if (
            message.Split(Reading + "Columns = [\"", 2) is [var before, var rest]
            && rest.Split("\"]", 2) is [var columns, var after]
        )
        {
            message = $"{before}--columns {string.Join(',', columns.Split("\", \""))}{after}";
        }

        if (message.Split("a MemoryLimit of ", 2) is [var cause, var limit] && limit.Split(" bytes", 2) is [var bytes, var end])
        {
            message = $"{cause}--memory-limit {ProcessMemory.FlagFor(long.Parse(bytes, null))}{end}";
        }

        return Flags.Aggregate(message, (text, pair) => text.Replace(pair.Option, pair.Flag, StringComparison.Ordinal));
    }
}
