using System.Globalization;
using Succinct.Graphs.Internals.Generators;

namespace Succinct.Graphs;

/// <summary>
/// Random graphs that are made as they are read, in constant memory. A seed gives the same graph on every platform.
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
        return new BarabasiAlbertGraph(nodeCount, degree, (ulong)seed);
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
        return new GeometricGraph(nodeCount, radius, (ulong)seed);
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
    /// <c>ba:</c> or <c>rgg:</c>, then <c>n</c>, <c>degree</c> (or <c>radius</c> for rgg) and perhaps <c>seed</c>.
    /// </param>
    /// <exception cref="FormatException">The text describes no graph. The message says why.</exception>
    public static NodeStream Parse(string description)
    {
        ArgumentNullException.ThrowIfNull(description);
        string[] parts = description.Split(':', 2);
        string[] keys =
            parts is ["rgg", _] ? ["n", "degree", "radius", "seed"]
            : parts is ["ba", _] ? ["n", "degree", "seed"]
            : throw Bad("it must start with rgg: or ba:");
        Dictionary<string, decimal> values = [];
        foreach (string setting in parts[1].Split(',', StringSplitOptions.RemoveEmptyEntries))
        {
            if (
                setting.Split('=', StringSplitOptions.TrimEntries) is not [string key, string text]
                || !keys.Contains(key)
                || !decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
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
