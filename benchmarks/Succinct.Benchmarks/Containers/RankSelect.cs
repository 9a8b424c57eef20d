using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using Lucene.Net.Util.Packed;
using Roaring.Net.CRoaring;

namespace Succinct.Benchmarks.Containers;

/// <summary>Rank and select on 2^24 random bits. Fewer bits favour Roaring, whose time grows with its containers.</summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory, BenchmarkLogicalGroupRule.ByParams)]
public class RankSelect
{
    private const int Count = Sequences.QueryCount;

    private readonly LearnedBitVector _vector = new();
    private readonly MonotonicAppendingInt64Buffer _lucene = new();
    private Roaring32Bitmap? _roaring;
    private long[] _positions = [];
    private long[] _ranks = [];

    [Params(2, 16, 256, 4096)]
    public int MeanGap { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var random = new Random(1);
        while (_vector.Length < 1 << 24)
        {
            _vector.AppendOne(_vector.Length - 1 + Sequences.Geometric(random, MeanGap));
            _lucene.Add(_vector.Length - 1);
        }

        _roaring = new Roaring32Bitmap([.. _vector.Ones.Select(one => (uint)one)]);
        _roaring.Optimize();
        (_positions, _ranks) = (Sequences.Queries(_vector.Length), Sequences.Queries(_vector.OneCount));
    }

    [GlobalCleanup]
    public void Cleanup() => _roaring?.Dispose();

    [Benchmark(Baseline = true, OperationsPerInvoke = Count), BenchmarkCategory("Rank")]
    public long RoaringRank() => Sum(_positions, position => (long)_roaring!.CountLessOrEqualTo((uint)position));

    [Benchmark(OperationsPerInvoke = Count), BenchmarkCategory("Rank")]
    public long Rank() => Sum(_positions, position => _vector.Rank(position));

    [Benchmark(Baseline = true, OperationsPerInvoke = Count), BenchmarkCategory("Select")]
    public long RoaringSelect() => Sum(_ranks, rank => _roaring!.TryGetValue((uint)rank, out uint position) ? position : 0);

    [Benchmark(OperationsPerInvoke = Count), BenchmarkCategory("Select")]
    public long Select() => Sum(_ranks, rank => _vector.Select(rank));

    [Benchmark(OperationsPerInvoke = Count), BenchmarkCategory("Select")]
    public long LuceneSelect() => Sum(_ranks, rank => _lucene.Get(rank));

    private static long Sum(long[] queries, Func<long, long> answer)
    {
        long sum = 0;
        foreach (long query in queries)
        {
            sum += answer(query);
        }

        return sum;
    }
}
