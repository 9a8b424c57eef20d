using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.IO.Internals.Spilling;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Levels;

/// <summary>Parts of lists that one lane found in any order, distributed into buckets of consecutive nodes.</summary>
/// <remarks>
/// A bucket is a chain of small chunks on one file, newest first, so that nothing in memory grows with it.
/// <code>| link to the one before | chunk | the node of each part |</code>
/// </remarks>
internal sealed class Buckets : IDisposable
{
    /// <summary>What a bucket takes while it is filled, for each arc of its chunk.</summary>
    public const int BytesPerArc = 12 + (16 / ArcsPerPart);

    private const int ArcsPerPart = 4;

    private readonly SpillFile _file;
    private readonly Lane _lane;
    private readonly int _shift;
    private readonly Bucket[] _buckets;

    /// <param name="context">The arena, which has to keep the buckets' chunks until <see cref="Flush()"/>.</param>
    /// <param name="lane">The lane whose bytes may be used.</param>
    /// <param name="count">The number of buckets.</param>
    /// <param name="shift">A bucket has 2^shift nodes.</param>
    /// <param name="arcs">The arcs in each of the chunks.</param>
    public Buckets(Context context, Lane lane, int count, int shift, int arcs)
    {
        _file = context.Storage.NewFile();
        _lane = lane;
        _shift = shift;
        _buckets =
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => new Bucket(
                    new Chunk(context.Arena, arcs / ArcsPerPart, arcs),
                    context.Arena.Take<int>(arcs / ArcsPerPart)
                )),
        ];
    }

    /// <summary>Adds some of a node's weight and arcs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int node, long weight, ReadOnlySpan<int> targets, ReadOnlySpan<long> weights)
    {
        Bucket bucket = _buckets[node >> _shift];
        Chunk chunk = bucket.Chunk;
        do
        {
            if (chunk.Count == bucket.Nodes.Length || chunk.ArcCount == chunk.Targets.Length)
            {
                Flush(bucket);
            }

            int start = chunk.ArcCount;
            int count = Math.Min(targets.Length, chunk.Targets.Length - start);
            Span<int> keptTargets = chunk.Targets.Part(start, count).Span;
            Span<long> keptWeights = chunk.EdgeWeights.Part(start, count).Span;
            for (int arc = 0; arc < keptTargets.Length; arc++)
            {
                (keptTargets[arc], keptWeights[arc]) = (targets[arc], weights[arc]);
            }

            bucket.Nodes[chunk.Count] = node;
            chunk.EndNode(weight, count);
            weight = 0;
            targets = targets[count..];
            weights = weights[count..];
        } while (!targets.IsEmpty);
    }

    public void Flush() => Array.ForEach(_buckets, Flush);

    /// <summary>The parts and the arcs in a bucket.</summary>
    public (long Parts, long Arcs) SizeOf(int bucket) => (_buckets[bucket].Parts, _buckets[bucket].Arcs);

    /// <summary>Loads a bucket's chunks into a lane one by one, with each part's node in <see cref="Lane.Gathered"/>.</summary>
    public IEnumerable<Chunk> Read(int bucket, Lane lane)
    {
        for (Link link = _buckets[bucket].Last; link.Length > 0;)
        {
            link = Load(link, lane);
            yield return lane.Chunk;
        }
    }

    public void Dispose() => _file.Dispose();

    private Link Load(Link link, Lane lane)
    {
        _file.Read(link.Offset, lane.Bytes.Between(0, link.Length));
        Span<byte> rest = lane.Bytes.Span[Unsafe.SizeOf<Link>()..];
        lane.Chunk.Unpack(ref rest);
        Column.Read(ref rest, lane.Gathered.Between(0, lane.Chunk.Count));
        return MemoryMarshal.Read<Link>(lane.Bytes.Span);
    }

    private void Flush(Bucket bucket)
    {
        if (bucket.Chunk.Count == 0)
        {
            return;
        }

        MemoryMarshal.Write(_lane.Bytes.Span, bucket.Last);
        Span<byte> rest = _lane.Bytes.Span[Unsafe.SizeOf<Link>()..];
        bucket.Chunk.Pack(ref rest);
        Column.Write<int>(bucket.Nodes.Between(0, bucket.Chunk.Count), ref rest);
        int length = _lane.Bytes.Length - rest.Length;
        bucket.Last = new Link(_file.Append(_lane.Bytes.Between(0, length)), length);
        bucket.Parts += bucket.Chunk.Count;
        bucket.Arcs += bucket.Chunk.ArcCount;
        bucket.Chunk.Count = 0;
    }

    private readonly record struct Link(long Offset, int Length);

    private sealed class Bucket(Chunk chunk, ArenaArray<int> nodes)
    {
        public Chunk Chunk => chunk;

        public ArenaArray<int> Nodes => nodes;

        public Link Last { get; set; }

        public long Parts { get; set; }

        public long Arcs { get; set; }
    }
}
