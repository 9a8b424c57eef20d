namespace Succinct.Graphs.Internals.EdgeLists;

/// <summary>The first comment of a KONECT file: <c>% sym|asym|bip WEIGHTS</c>.</summary>
internal sealed record KonectHeader(string Kind, string Weights)
{
    public bool IsBipartite => Kind == "bip";

    /// <summary>Whether the third column adds or removes an edge, at the time in the fourth.</summary>
    public bool IsDynamic => Weights == "dynamic";

    /// <summary>Whether a pair may have several edges, whose weights add up.</summary>
    public bool AddsWeights => Weights == "positive" || Weights.StartsWith("multi", StringComparison.Ordinal);

    public static KonectHeader? Parse(string comment) =>
        comment.Split([' ', '\t', '%'], StringSplitOptions.RemoveEmptyEntries)
            is [("sym" or "asym" or "bip") and var kind, .. var rest]
            ? new KonectHeader(kind, rest.FirstOrDefault(""))
            : null;
}
