using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;
using Lucene.Net.Util.Packed;
using Roaring.Net.CRoaring;
using Succinct.RunLength;

namespace Succinct.Benchmarks.Containers;

/// <summary>Random reads. Each peer finds the run among the starts in its own way, then reads an array of heads.</summary>
public class Reads
{
    private const int Count = Sequences.QueryCount;

    /// <summary>The slow peers answer fewer queries, so that their iterations stay short.</summary>
    private const int FewCount = Count / 16;

    private readonly List<int> _list = [];
    private RunLengthVector<int> _vector = [];
    private long[] _indices = [];
    private long[] _starts = [];
    private int[] _heads = [];
    private Roaring32Bitmap? _roaring;
    private MonotonicAppendingInt64Buffer _lucene = new();

    public static IEnumerable<string> Names => Sequences.Names;

    [ParamsSource(nameof(Names))]
    public string Data { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        _vector = Sequences.Build(Data);
        _indices = Sequences.Queries(_vector.Length);
        _starts = [.. _vector.Runs.Select(run => run.Start)];
        _heads = [.. _vector.Runs.Select(run => run.Value)];
        _roaring = new Roaring32Bitmap([.. _starts.Select(start => checked((uint)start))]);
        _roaring.Optimize();
        _lucene = new MonotonicAppendingInt64Buffer();
        Array.ForEach(_starts, _lucene.Add);
        Console.WriteLine(
            $"// Bits a run of {Data}: ours {8.0 * _vector.SizeInBytes / _starts.Length:F2}; with byte heads, "
                + $"Roaring {8 + (8.0 * _roaring.Serialize(SerializationFormat.Portable).Length / _starts.Length):F2}, "
                + $"Lucene {8 + (8.0 * _lucene.RamBytesUsed() / _starts.Length):F2}; List {32.0 * _vector.Length / _starts.Length:F0}"
        );
    }

    /// <summary>A list cannot hold the longest sequence, so it holds the first 2^27 elements of any.</summary>
    [GlobalSetup(Target = nameof(List))]
    public void SetupList()
    {
        RunLengthVector<int> vector = Sequences.Build(Data);
        CollectionsMarshal.SetCount(_list, (int)Math.Min(vector.Length, 1 << 27));
        vector.CopyTo(0, CollectionsMarshal.AsSpan(_list));
        _indices = Sequences.Queries(_list.Count);
    }

    [GlobalCleanup]
    public void Cleanup() => _roaring?.Dispose();

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public long BinarySearch()
    {
        long sum = 0;
        foreach (long index in _indices)
        {
            int run = Array.BinarySearch(_starts, index);
            sum += _heads[run >= 0 ? run : ~run - 1];
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public long Succinct()
    {
        long sum = 0;
        foreach (long index in _indices)
        {
            sum += _vector[index];
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public long List()
    {
        long sum = 0;
        foreach (long index in _indices)
        {
            sum += _list[(int)index];
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = FewCount)]
    public long Roaring()
    {
        long sum = 0;
        foreach (long index in _indices.AsSpan(0, FewCount))
        {
            sum += _heads[_roaring!.CountLessOrEqualTo((uint)index) - 1];
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = FewCount)]
    public long Lucene()
    {
        long sum = 0;
        foreach (long index in _indices.AsSpan(0, FewCount))
        {
            long low = 0;
            for (long size = _lucene.Count; size > 1; size -= size >> 1)
            {
                low += _lucene.Get(low + (size >> 1)) <= index ? size >> 1 : 0;
            }

            sum += _heads[low];
        }

        return sum;
    }
}
