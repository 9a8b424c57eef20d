using System.Numerics;
using Succinct.Internals;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals;

namespace Succinct.RunLength;

/// <summary>
/// Small integers in runs, with room for a fixed number of runs. Its size is known beforehand: about
/// log2(length / runs) + 2 bits a run, plus the width.
/// </summary>
/// <remarks>
/// The size of a <see cref="RunLengthVector{T}"/> depends on where its runs fall, so no count of runs could promise a count of
/// bytes. This is a single Elias-Fano code, with the low bits of a run's start beside its head. In the marks, each bucket of
/// elements is a zero followed by a one for each run that starts in it, and a sample is the place of every 128th zero.
/// Any number of threads may read while none appends.
/// </remarks>
public sealed class BoundedRunVector
{
    private const int SampleShift = 7;
    private const int ObjectBytes = Footprint.ObjectHeader + 72;

    /// <summary>Keeps every count of bits within a long, and the tables of pages within an array.</summary>
    private const long MaxRuns = 1L << 40;

    private readonly Regions _layout;
    private readonly PagedBits _fields,
        _marks,
        _samples;
    private int _last = -1;

    /// <summary>Creates an empty vector. It takes its memory as it fills.</summary>
    /// <param name="width">The bits of each value, from 1 to 31.</param>
    /// <param name="capacity">The most elements.</param>
    /// <param name="runCapacity">The most runs, up to 2^40.</param>
    public BoundedRunVector(int width, long capacity, long runCapacity)
    {
        _layout = Regions.Best(width, capacity, runCapacity);
        _fields = new(_layout.FieldBits);
        _marks = new(_layout.MarkBits);
        _samples = new(_layout.SampleBits);
    }

    /// <summary>The number of elements.</summary>
    public long Length { get; private set; }

    /// <summary>The number of runs.</summary>
    public long RunCount { get; private set; }

    /// <summary>All the memory held. It never passes <see cref="SizeFor"/>. O(1).</summary>
    public long SizeInBytes => ObjectBytes + _fields.SizeInBytes + _marks.SizeInBytes + _samples.SizeInBytes;

    /// <summary>Reads an element, with a short scan and a binary search.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is outside the vector.</exception>
    public int this[long index]
    {
        get
        {
            Throw.IfNotBelow(index, Length);

            // The run is the last that starts at or before the index: in its bucket, or else just before.
            long bucket = index >> _layout.LowWidth;
            long offset = index & (long)Bits.Mask(_layout.LowWidth);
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

    /// <summary>The most bytes that a vector takes that is created with these arguments.</summary>
    public static long SizeFor(int width, long capacity, long runCapacity) => Regions.Best(width, capacity, runCapacity).Bytes;

    /// <summary>The most runs for which <see cref="SizeFor"/> is within a number of bytes, or 0 if there are none.</summary>
    public static long RunCapacityFor(int width, long capacity, long bytes)
    {
        long least = 0;
        for (long most = Math.Min(capacity, MaxRuns); least < most;)
        {
            long middle = most - ((most - least) / 2);
            (least, most) = SizeFor(width, capacity, middle) <= bytes ? (middle, most) : (least, middle - 1);
        }

        return least;
    }

    /// <summary>Appends elements. O(elements).</summary>
    /// <exception cref="ArgumentOutOfRangeException">A value is negative or too wide. Nothing was appended.</exception>
    /// <exception cref="InvalidOperationException">The elements or their runs do not fit. Nothing was appended.</exception>
    public void AddRange(ReadOnlySpan<int> values)
    {
        SmallIntegers.RequireFit(values, _layout.HeadWidth);
        long runs = RunCount + (values.IsEmpty ? 0 : SmallIntegers.CountRuns(values) - (values[0] == _last ? 1 : 0));
        if (runs > _layout.Runs || values.Length > _layout.Capacity - Length)
        {
            throw new InvalidOperationException(
                $"The vector has room for {_layout.Capacity} elements in {_layout.Runs} runs, not {Length + values.Length} in {runs}."
            );
        }

        long lowMask = (long)Bits.Mask(_layout.LowWidth);
        foreach (int value in values)
        {
            long bucket = Length >> _layout.LowWidth,
                offset = Length++ & lowMask;
            if (offset == 0 && (bucket & ((1 << SampleShift) - 1)) == 0)
            {
                _samples.Write((bucket >> SampleShift) * _layout.SampleWidth, _layout.SampleWidth, bucket + RunCount);
            }

            // The zero that ends the bucket is written along, so that its page exists.
            if (value != _last)
            {
                _fields.Write(RunCount * _layout.FieldWidth, _layout.FieldWidth, (offset << _layout.HeadWidth) + (_last = value));
                _marks.Write(bucket + ++RunCount, 2, 1);
            }
            else if (offset == 0)
            {
                _marks.Write(bucket + RunCount, 2, 0);
            }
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

    private readonly record struct Regions(long Capacity, long Runs, int HeadWidth, int LowWidth)
    {
        public int FieldWidth => HeadWidth + LowWidth;

        public long FieldBits => Runs * FieldWidth;

        public long MarkBits => (Capacity >> LowWidth) + Runs + 2;

        public int SampleWidth => Bits.Width((ulong)MarkBits);

        public long SampleBits => ((Capacity >> LowWidth >> SampleShift) + 1) * SampleWidth;

        public long Bytes =>
            ObjectBytes
            + PagedBits.SizeWhenFull(FieldBits)
            + PagedBits.SizeWhenFull(MarkBits)
            + PagedBits.SizeWhenFull(SampleBits);

        public static Regions Best(int headWidth, long capacity, long runCapacity)
        {
            SmallIntegers.RequireWidth(headWidth);
            ArgumentOutOfRangeException.ThrowIfNegative(capacity);
            Throw.IfAbove(runCapacity, MaxRuns);
            return Enumerable
                .Range(0, 64 - headWidth)
                .Select(lowWidth => new Regions(capacity, runCapacity, headWidth, lowWidth))
                .Where(layout => layout.Capacity >> layout.LowWidth < 1L << 56)
                .MinBy(layout => layout.Bytes);
        }
    }
}
