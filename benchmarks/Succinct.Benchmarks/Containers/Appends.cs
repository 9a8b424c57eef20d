using BenchmarkDotNet.Attributes;
using Succinct.RunLength;

namespace Succinct.Benchmarks.Containers;

/// <summary>Appending 2^22 elements in runs of mean length 16 to a new container. Times are for one element.</summary>
public class Appends
{
    private const int Count = 1 << 22;

    private readonly int[] _values = new int[Count];
    private readonly List<int> _reused = new(Count);

    [GlobalSetup]
    public void Setup() => Sequences.Build("geometric-16").CopyTo(0, _values);

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public List<int> ListAdd()
    {
        List<int> list = [];
        foreach (int value in _values)
        {
            list.Add(value);
        }

        return list;
    }

    /// <summary>The list at its best: its memory is there already.</summary>
    [Benchmark(OperationsPerInvoke = Count)]
    public List<int> ListAddReused()
    {
        List<int> list = _reused;
        list.Clear();
        foreach (int value in _values)
        {
            list.Add(value);
        }

        return list;
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public RunLengthVector<int> Add()
    {
        var vector = new RunLengthVector<int>();
        foreach (int value in _values)
        {
            vector.Add(value);
        }

        return vector;
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public RunLengthVector<int> AddRange() => RunLengthVector.Create<int>(_values);
}
