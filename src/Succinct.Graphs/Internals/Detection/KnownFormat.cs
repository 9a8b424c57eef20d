namespace Succinct.Graphs.Internals.Detection;

/// <summary>How a format is recognised, from the surest sign to the weakest, and how it is read.</summary>
internal sealed record KnownFormat(GraphFormat Format, Func<Evidence, CancellationToken, NodeStream> Read)
{
    /// <summary>The bytes, or a file beside them, say so. It must not look at the text.</summary>
    public Predicate<Evidence>? HasSignature { get; init; }

    /// <summary>The text says so.</summary>
    public Predicate<Evidence>? IsDeclared { get; init; }

    public string[] Extensions { get; init; } = [];

    /// <summary>The first rows pass the format's checks. It throws where they would pass as an edge list just as well.</summary>
    public Predicate<Evidence>? Fits { get; init; }

    /// <summary>The first rows look more like this format than any later one, so its reader is the one to judge them.</summary>
    public Predicate<Evidence>? Resembles { get; init; }
}
