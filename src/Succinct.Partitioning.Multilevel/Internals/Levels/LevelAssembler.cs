using System.Numerics;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Levels;

/// <summary>Makes a level from parts of its lists that come in any order: first distribute them, then merge each bucket.</summary>
internal sealed class LevelAssembler
{
    /// <summary>Smaller buckets are merged within the cache. But more of them have to be filled at once.</summary>
    private const int ArcsPerBucket = 1 << 17;

    /// <summary>The arcs that a bucket writes at once. Fewer would mean more system calls.</summary>
    private const int LeastWrite = 1 << 9;
    private const int MostWrite = 1 << 12;
    private const int MostBuckets = 1 << 9;

    private const int LeastBuckets = 4;

    private readonly Context _context;
    private readonly int _nodeCount;
    private readonly int _shift;
    private readonly int _bucketCount;
    private readonly Buckets[] _buckets;

    /// <summary>Takes from the arena, which the caller may give back once it has called <see cref="EndDistributing"/>.</summary>
    public LevelAssembler(Context context, int nodeCount, long expectedArcs, int laneCount)
    {
        _context = context;
        _nodeCount = nodeCount;
        long room = context.Arena.Free / laneCount / (Buckets.BytesPerArc + 1);
        int mostWrite = Math.Min(MostWrite, context.ChunkArcs / 2);
        long wanted = Math.Clamp(
            (expectedArcs + nodeCount) / ArcsPerBucket,
            LeastBuckets,
            Math.Clamp(room / Math.Min(2 * LeastWrite, mostWrite), LeastBuckets, MostBuckets)
        );
        _shift = BitOperations.Log2(BitOperations.RoundUpToPowerOf2((ulong)(nodeCount / wanted) + 1));
        _bucketCount = (int)MemoryPlan.RangeCount(nodeCount, _shift);
        int write = (int)Math.Clamp(room / Math.Max(1, _bucketCount), LeastWrite, mostWrite);
        _buckets =
        [
            .. Enumerable.Range(0, laneCount).Select(lane => new Buckets(context, context[lane], _bucketCount, _shift, write)),
        ];
    }

    /// <summary>What the buckets of both lanes take of the arena at least.</summary>
    public static long LeastBucketBytes => 2L * LeastBuckets * LeastWrite * (Buckets.BytesPerArc + 1);

    public static long MostBucketBytesPerLane => (long)MostBuckets * MostWrite * (Buckets.BytesPerArc + 1);

    public Buckets this[int lane] => _buckets[lane];

    public void EndDistributing() => Array.ForEach(_buckets, buckets => buckets.Flush());

    /// <param name="keepsCutOff">Whether arcs that do not fit a list are kept, for counting the cut.</param>
    public Level Merge(bool keepsCutOff)
    {
        using Arena.Scope scope = _context.Arena.Open();
        BucketMerger[] mergers =
        [
            .. _context
                .Arena.Halve()
                .Select((arena, lane) => new BucketMerger(_context, _context[lane], arena, _buckets, keepsCutOff)),
        ];
        _context.InBothLanes(lane =>
        {
            for (int bucket = lane; bucket < _bucketCount; bucket += 2)
            {
                mergers[lane].Merge(bucket, bucket << _shift, (int)Math.Min(_nodeCount, (bucket + 1L) << _shift));
            }
        });
        Array.ForEach(_buckets, buckets => buckets.Dispose());
        return new Level(_nodeCount, [.. mergers.Select(merger => merger.Writer)]);
    }
}
