namespace Succinct.Graphs.Internals.Metis;

/// <summary>The first line of a METIS file: <c>n m [fmt [ncon]]</c>.</summary>
internal readonly record struct MetisHeader(
    long NodeCount,
    long EdgeCount,
    bool HasSizes,
    int WeightsPerNode,
    bool HasEdgeWeights
)
{
    public const int MaxWeightsPerNode = 1024;

    /// <summary>The numbers on a node's line before its first neighbour.</summary>
    public int LeadingNumbers => (HasSizes ? 1 : 0) + WeightsPerNode;

    public int NumbersPerNeighbor => HasEdgeWeights ? 2 : 1;

    /// <summary>Interprets the line's numbers, and returns what is wrong with them, if anything.</summary>
    public static string? TryParse(ReadOnlySpan<long> numbers, out MetisHeader header)
    {
        header = default;
        if (numbers.Length is < 2 or > 4)
        {
            return $"a METIS header is 'nodes edges [fmt [ncon]]', but this line has {numbers.Length} number{(numbers.Length == 1 ? "" : "s")}";
        }

        long format = numbers.Length > 2 ? numbers[2] : 0;
        long constraints = numbers.Length > 3 ? numbers[3] : 0;
        bool hasNodeWeights = format / 10 % 10 == 1;
        string? fault =
            Math.Max(numbers[0], numbers[1]) > GraphHeader.MaxTotal ? "the header's counts are above the limit of 2^61"
            : numbers[0] < 2 && numbers[1] > numbers[0]
                ? $"the header says {numbers[1]} edges, but {numbers[0]} nodes can have none"
            : format is not (0 or 1 or 10 or 11 or 100 or 101 or 110 or 111)
                ? $"the header's fmt is {format}, but it must be up to three digits, each 0 or 1"
            : constraints > MaxWeightsPerNode
                ? $"the header says {constraints} weights a node, above the limit of {MaxWeightsPerNode}"
            : constraints > 1 && !hasNodeWeights
                ? $"the header says {constraints} weights a node, but its fmt says that nodes have none"
            : null;
        header = new MetisHeader(
            numbers[0],
            numbers[1],
            format >= 100,
            hasNodeWeights ? (int)Math.Max(1, constraints) : 0,
            format % 10 == 1
        );
        return fault;
    }

    /// <summary>
    /// Whether a file that ends after that many nodes may be whole, with the empty lines of its last nodes trimmed
    /// away.
    /// </summary>
    /// <remarks>The bound keeps a header that lies from conjuring up nodes without end.</remarks>
    public bool MayEndAfter(long nodesRead) => NodeCount - nodesRead <= (LeadingNumbers == 0 ? Math.Max(16, nodesRead) : 0);
}
