using BenchmarkDotNet.Attributes;
using Succinct.RunLength;

namespace Succinct.Benchmarks.Containers;

/// <summary>Whether appending stays O(1). Times are for one run.</summary>
public class Growth
{
    private const int Million = 1_000_000;

    private long[] _lengths = [];

    [Params("geometric-16", "regular", "adversarial")]
    public string Data { get; set; } = "";

    [GlobalSetup]
    public void Setup() => _lengths = [.. Sequences.Build(Data).Runs.Select(run => run.Length)];

    [Benchmark(Baseline = true, OperationsPerInvoke = Million)]
    public RunLengthVector<int> MillionRuns() => Append(Million);

    [Benchmark(OperationsPerInvoke = 10 * Million)]
    public RunLengthVector<int> TenMillionRuns() => Append(10 * Million);

    private RunLengthVector<int> Append(int runs)
    {
        var vector = new RunLengthVector<int>();
        for (int run = 0; run < runs; run++)
        {
            vector.Add(run & 255, _lengths[run & (_lengths.Length - 1)]);
        }

        return vector;
    }
}
