using System.Numerics;
using Succinct.Internals;
using Succinct.Internals.Storage;
using Succinct.Partitioning.Internals.Stores;

namespace Succinct.Partitioning.Internals.Budget;

/// <summary>
/// The block store under a memory budget: runs in a single Elias-Fano code, whose size for R runs is known exactly.
/// </summary>
/// <remarks>
/// A run-length vector's size depends on where its runs fall, so no count of runs could promise a count of bytes. Here
/// the low bits of a run's start lie beside its head. In the marks, each bucket of nodes is a zero followed by a one for
/// each run that starts in it, and a sample is the place of every 128th zero.
/// </remarks>
internal sealed class BoundedRuns : IBlockStore
{
    private const int SampleShift = 7;
    private const int ObjectBytes = Footprint.ObjectHeader + 72;

    /// <summary>Keeps every count of bits within a long, and the tables of pages within an array.</summary>
    private const long MaxRuns = 1L << 40;

    private readonly Layout _layout;
    private readonly PagedBits _fields,
        _marks,
        _samples;
    private long _length;
    private long _runCount;
    private int _last = -1;

    public BoundedRuns(long nodeCount, int k, long runCapacity)
    {
        _layout = Layout.Best(nodeCount, k, runCapacity);
        (_fields, _marks, _samples) = (new(_layout.FieldBits), new(_layout.MarkBits), new(_layout.SampleBits));
    }

    public long SizeInBytes => ObjectBytes + _fields.SizeInBytes + _marks.SizeInBytes + _samples.SizeInBytes;

    public int this[long node]
    {
        get
        {
            // The run is the last that starts at or before the node: in its bucket, or else just before.
            long bucket = node >> _layout.LowWidth,
                offset = node & (long)Bits.Mask(_layout.LowWidth);
            long sampled = _samples.Read((bucket >> SampleShift) * _layout.SampleWidth, _layout.SampleWidth);
            long zero = FindZero(sampled, (int)bucket & ((1 << SampleShift) - 1));
            long run = zero - bucket - 1;
            for (long size = FindZero(zero + 1, 0) - zero; size > 1; size -= size >> 1)
            {
                run += (size >> 1) & Bits.AtMost(FieldOf(run + (size >> 1)) >> _layout.HeadWidth, offset);
            }

            return (int)(FieldOf(run) & (long)Bits.Mask(_layout.HeadWidth));
        }
    }

    /// <summary>The most bytes that the store takes with room for that many runs.</summary>
    public static long SizeFor(long nodeCount, int k, long runCapacity) => Layout.Best(nodeCount, k, runCapacity).Bytes;

    /// <summary>The most runs, from <paramref name="least"/> up, that fit a number of bytes.</summary>
    public static long CapacityFor(long nodeCount, int k, long least, long bytes)
    {
        for (long most = Math.Min(nodeCount, MaxRuns); least < most;)
        {
            long middle = most - ((most - least) / 2);
            (least, most) = SizeFor(nodeCount, k, middle) <= bytes ? (middle, most) : (least, middle - 1);
        }

        return least;
    }

    public void Append(ReadOnlySpan<int> blocks)
    {
        long lowMask = (long)Bits.Mask(_layout.LowWidth);
        foreach (int block in blocks)
        {
            long bucket = _length >> _layout.LowWidth,
                offset = _length++ & lowMask;
            if (offset == 0 && (bucket & ((1 << SampleShift) - 1)) == 0)
            {
                _samples.Write((bucket >> SampleShift) * _layout.SampleWidth, _layout.SampleWidth, bucket + _runCount);
            }

            // The zero that ends the bucket is written along, so that its page exists.
            if (block != _last)
            {
                _fields.Write(
                    _runCount * _layout.FieldWidth,
                    _layout.FieldWidth,
                    (offset << _layout.HeadWidth) + (_last = block)
                );
                _marks.Write(bucket + ++_runCount, 2, 1);
            }
            else if (offset == 0)
            {
                _marks.Write(bucket + _runCount, 2, 0);
            }
        }
    }

    public void Resolve(long[] nodes, Span<long> places)
    {
        foreach (long place in places)
        {
            nodes[place] = ~this[nodes[place]];
        }
    }

    private long FieldOf(long run) => _fields.Read(run * _layout.FieldWidth, _layout.FieldWidth);

    /// <summary>The place of the zero numbered <paramref name="rank"/> among the marks from <paramref name="bit"/> on.</summary>
    private long FindZero(long bit, int rank)
    {
        long index = bit >> 6;
        ulong zeros = ~_marks.Word(index) & (ulong.MaxValue << (int)bit);
        for (int count; rank >= (count = BitOperations.PopCount(zeros)); rank -= count)
        {
            zeros = ~_marks.Word(++index);
        }

        return (index << 6) + Bits.Select(zeros, rank);
    }

    private readonly record struct Layout(long NodeCount, long Runs, int HeadWidth, int LowWidth)
    {
        public int FieldWidth => HeadWidth + LowWidth;

        public long FieldBits => Runs * FieldWidth;

        public long MarkBits => (NodeCount >> LowWidth) + Runs + 2;

        public int SampleWidth => Bits.Width((ulong)MarkBits);

        public long SampleBits => ((NodeCount >> LowWidth >> SampleShift) + 1) * SampleWidth;

        public long Bytes =>
            ObjectBytes
            + PagedBits.SizeWhenFull(FieldBits)
            + PagedBits.SizeWhenFull(MarkBits)
            + PagedBits.SizeWhenFull(SampleBits);

        public static Layout Best(long nodeCount, int k, long runs)
        {
            int headWidth = Math.Max(1, Bits.Width((ulong)k - 1));
            return Enumerable
                .Range(0, 64 - headWidth)
                .Select(lowWidth => new Layout(nodeCount, runs, headWidth, lowWidth))
                .MinBy(layout => layout.Bytes);
        }
    }
}
