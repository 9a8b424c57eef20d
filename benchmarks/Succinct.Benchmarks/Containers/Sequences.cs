using Succinct.Partitioning;
using Succinct.RunLength;

namespace Succinct.Benchmarks.Containers;

/// <summary>The data that the containers are measured on.</summary>
internal static class Sequences
{
    /// <summary>Names a folder of graphs whose partitions join the sequences.</summary>
    public const string GraphsVariable = "SUCCINCT_GRAPHS";

    /// <summary>Enough different queries that the branch predictor cannot learn them.</summary>
    public const int QueryCount = 1 << 18;

    private const int RunCount = 1 << 19;

    public static IEnumerable<string> Names =>
        [
            "geometric-2",
            "geometric-16",
            "geometric-256",
            "geometric-4096",
            "regular",
            "bursty",
            "adversarial",
            .. GraphFiles.Keys,
        ];

    private static Dictionary<string, string> GraphFiles =>
        Environment.GetEnvironmentVariable(GraphsVariable) is string folder
            ? Directory
                .GetFiles(folder, "*.graph*")
                .OrderByDescending(path => new FileInfo(path).Length)
                .Take(2)
                .ToDictionary(path => Path.GetFileName(path).Split('.')[0])
            : [];

    public static long Geometric(Random random, double mean) =>
        1 + (long)(Math.Log(1 - random.NextDouble()) / Math.Log(1 - (1 / mean)));

    public static long[] Queries(long limit)
    {
        var random = new Random(2);
        return [.. Enumerable.Range(0, QueryCount).Select(_ => random.NextInt64(limit))];
    }

    public static RunLengthVector<int> Build(string name)
    {
        if (GraphFiles.TryGetValue(name, out string? path))
        {
            using FileStream graph = File.OpenRead(path);
            PartitionResult result = StreamCpiPartitioner.Partition(graph, 32);
            int[] blocks = new int[result.NodeCount];
            result.CopyTo(0, blocks);
            return [.. blocks];
        }

        var random = new Random(1);
        var vector = new RunLengthVector<int>();
        for (int run = 0, value = 0; run < RunCount; run++)
        {
            vector.Add(
                value = (value + random.Next(1, 256)) % 256,
                name switch
                {
                    "regular" => 99 + random.Next(3),
                    "bursty" => Geometric(random, run / 1000 % 2 == 0 ? 2 : 1000),

                    // Scales that change every few runs defeat lines, and crowd Elias-Fano buckets.
                    "adversarial" => run % 64 == 0 ? 1 + random.Next(1 << random.Next(19)) : 1 + random.Next(2),
                    _ => Geometric(random, double.Parse(name.AsSpan("geometric-".Length), provider: null)),
                }
            );
        }

        return vector;
    }
}
