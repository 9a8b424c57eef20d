using System.Globalization;
using System.Numerics;
using Succinct.Graphs.Internals.Generators;

namespace Succinct.Graphs;

/// <summary>
/// Random graphs that are made as they are read, in memory that grows only with their hubs. A seed gives the same graph on every
/// platform.
/// </summary>
/// <remarks>They have no loops and no repeated edges, list only earlier neighbours, and can restart. Thread-safe.</remarks>
public static class GraphGenerator
{
    private const long MaxNodes = 1L << 40;
    private const int MaxDegree = 1 << 20;

    /// <summary>A Barabási-Albert graph: each node joins degree / 2 earlier ones, chosen by their degree.</summary>
    /// <param name="nodeCount">From 0 to 2^40.</param>
    /// <param name="degree">The mean number of neighbours, from 1 to 2^20.</param>
    /// <param name="seed">Any number.</param>
    public static NodeStream BarabasiAlbert(long nodeCount, int degree, long seed = 1)
    {
        Require(nodeCount, degree, leastDegree: 1);
        return new BarabasiAlbertGraph(nodeCount, degree, (ulong)seed) { Recipe = RecipeOf("ba", seed, degree) };
    }

    /// <summary>
    /// A random geometric graph: uniform points in the unit square, joined where they are nearer than a radius.
    /// </summary>
    /// <param name="nodeCount">From 0 to 2^40.</param>
    /// <param name="radius">Above 0, and such that the mean degree is at most 2^20.</param>
    /// <param name="seed">Any number.</param>
    /// <remarks>The header's edge count is the expected one.</remarks>
    public static NodeStream RandomGeometric(long nodeCount, double radius, long seed = 1)
    {
        if (!(radius > 0 && double.IsFinite(radius)))
        {
            throw new ArgumentOutOfRangeException(nameof(radius), $"The radius must be above 0, not {radius}.");
        }

        Require(nodeCount, Math.Floor(Math.Max(0, nodeCount - 1) * GeometricGraph.EdgeProbability(radius)), leastDegree: 0);
        return new GeometricGraph(nodeCount, radius, (ulong)seed) { Recipe = RecipeOf("rgg", seed, radius) };
    }

    /// <summary>
    /// A threshold random hyperbolic graph, numbered by angle. It has hubs and communities, as a social network does.
    /// </summary>
    /// <param name="nodeCount">From 0 to 2^40.</param>
    /// <param name="degree">The expected mean number of neighbours: at most 2^20, and at most 58% of the other nodes.</param>
    /// <param name="gamma">The exponent of the degrees' power law, above 2 and at most 1000.</param>
    /// <param name="seed">Any number.</param>
    /// <remarks>
    /// The header's edge count is the expected one. The memory grows with the largest hub, whose degree is of the order of
    /// degree · n^(1 / (gamma − 1)) and may not pass 2^29.
    /// </remarks>
    public static NodeStream RandomHyperbolic(long nodeCount, double degree, double gamma = 3, long seed = 1)
    {
        Require(nodeCount, degree, leastDegree: 0);
        if (gamma is not (> 2 and <= 1000))
        {
            throw new ArgumentOutOfRangeException(nameof(gamma), $"gamma must be above 2 and at most 1000, not {gamma}.");
        }

        if (nodeCount > 1 && degree > HyperbolicDisk.MostDensity * (nodeCount - 1))
        {
            throw new ArgumentOutOfRangeException(
                nameof(degree),
                $"The mean degree of {nodeCount} hyperbolic points can be at most 58% of n - 1, not {degree}."
            );
        }

        var graph = new HyperbolicGraph(nodeCount, degree, gamma, (ulong)seed) { Recipe = RecipeOf("rhg", seed, degree, gamma) };
        return graph.LargestDegree <= NodeBatch.MaxDegree
            ? graph
            : throw new ArgumentOutOfRangeException(
                nameof(gamma),
                $"The largest hub would have about {graph.LargestDegree:F0} neighbours, and a node may have 2^29. "
                    + "Raise gamma, or lower n or the degree."
            );
    }

    /// <summary>
    /// The Delaunay triangulation of uniform points on the unit torus, numbered along a Hilbert curve. It has 3n edges.
    /// </summary>
    /// <param name="nodeCount">0, or from 7 to 2^40.</param>
    /// <param name="seed">Any number.</param>
    /// <remarks>A few points can be joined twice around the torus. They are then drawn again.</remarks>
    public static NodeStream RandomDelaunay(long nodeCount, long seed = 1)
    {
        Require(nodeCount, 6, leastDegree: 0);
        return nodeCount is 0 or >= DelaunayGraph.LeastNodes
            ? new DelaunayGraph(nodeCount, (ulong)seed) { Recipe = RecipeOf("rdg", seed) }
            : throw new ArgumentOutOfRangeException(
                nameof(nodeCount),
                $"n must be at least {DelaunayGraph.LeastNodes}, not {nodeCount}: fewer points on a torus are joined twice."
            );
    }

    /// <summary>
    /// The radius at which a random geometric graph has a mean degree, the square's borders taken into account.
    /// </summary>
    public static double RadiusForDegree(long nodeCount, double degree)
    {
        Require(nodeCount, degree, leastDegree: 0);
        (double low, double high) = (0, 1.5);
        for (int step = 0; step < 100; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = (nodeCount - 1) * GeometricGraph.EdgeProbability(middle) < degree ? (middle, high) : (low, middle);
        }

        return high;
    }

    /// <summary>Makes the graph that a text such as <c>rgg:n=1000000,degree=16,seed=1</c> describes.</summary>
    /// <param name="description">
    /// <c>ba:</c>, <c>rgg:</c>, <c>rhg:</c> or <c>rdg:</c>, then <c>n</c> and perhaps <c>seed</c>. All but rdg need
    /// <c>degree</c>, for which rgg also takes <c>radius</c>. rhg may have <c>gamma</c>. A number may be a power, such as
    /// <c>2^34</c>.
    /// </param>
    /// <exception cref="FormatException">The text describes no graph. The message says why.</exception>
    public static NodeStream Parse(string description)
    {
        ArgumentNullException.ThrowIfNull(description);
        string[] parts = description.Split(':', 2);
        string[] keys =
            parts is ["rgg", _] ? ["n", "degree", "radius", "seed"]
            : parts is ["ba", _] ? ["n", "degree", "seed"]
            : parts is ["rhg", _] ? ["n", "degree", "gamma", "seed"]
            : parts is ["rdg", _] ? ["n", "seed"]
            : throw Bad("it must start with rhg:, rdg:, rgg: or ba:");
        Dictionary<string, decimal> values = [];
        foreach (string setting in parts[1].Split(',', StringSplitOptions.RemoveEmptyEntries))
        {
            if (
                setting.Split('=', StringSplitOptions.TrimEntries) is not [string key, string text]
                || !keys.Contains(key)
                || NumberOf(text) is not decimal value
                || !values.TryAdd(key, value)
            )
            {
                throw Bad($"'{setting}' is not one of {string.Join(", ", keys)}, given once, with = and a number");
            }
        }

        try
        {
            (long n, long seed) = (Whole("n"), values.ContainsKey("seed") ? Whole("seed") : 1);
            return parts[0] == "ba" ? BarabasiAlbert(n, (int)Math.Clamp(Whole("degree"), int.MinValue, int.MaxValue), seed)
                : parts[0] == "rdg" ? RandomDelaunay(n, seed)
                : parts[0] == "rhg"
                    ? RandomHyperbolic(
                        n,
                        values.TryGetValue("degree", out decimal degree) ? (double)degree : throw Bad("it needs degree"),
                        (double)values.GetValueOrDefault("gamma", 3),
                        seed
                    )
                : values.ContainsKey("radius") == values.ContainsKey("degree") ? throw Bad("it needs either degree or radius")
                : RandomGeometric(
                    n,
                    values.TryGetValue("radius", out decimal radius)
                        ? (double)radius
                        : RadiusForDegree(n, (double)values["degree"]),
                    seed
                );
        }
        catch (ArgumentOutOfRangeException exception)
        {
            throw Bad(exception.Message.Replace($" (Parameter '{exception.ParamName}')", "", StringComparison.Ordinal));
        }

        long Whole(string key) =>
            values.TryGetValue(key, out decimal value) && decimal.IsInteger(value) && Math.Abs(value) <= long.MaxValue
                ? (long)value
                : throw Bad($"it needs {key} as a whole number");

        FormatException Bad(string cause) => new($"'{description}' is no generator: {cause}");
    }

    private static string RecipeOf(string kind, long seed, params double[] arguments) =>
        string.Join(' ', [kind, .. arguments.Select(BitConverter.DoubleToInt64Bits).Append(seed).Select(bits => $"{bits:x}")]);

    private static decimal? NumberOf(string text) =>
        text.Split('^') is [string root, string exponent]
            ? uint.TryParse(root, NumberStyles.None, null, out uint factor)
            && byte.TryParse(exponent, NumberStyles.None, null, out byte count)
            && BigInteger.Pow(factor, count) is var power
            && power <= long.MaxValue
                ? (decimal)power
                : null
            : decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
                ? value
                : null;

    private static void Require(long nodeCount, double degree, int leastDegree)
    {
        if (nodeCount is < 0 or > MaxNodes)
        {
            throw new ArgumentOutOfRangeException(
                nameof(nodeCount),
                $"The number of nodes must be from 0 to 2^40, not {nodeCount}."
            );
        }

        if (!(degree >= leastDegree && degree <= MaxDegree))
        {
            throw new ArgumentOutOfRangeException(
                nameof(degree),
                $"The mean degree must be from {leastDegree} to 2^20, not {degree}."
            );
        }
    }
}
