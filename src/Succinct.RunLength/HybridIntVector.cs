using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Segments;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals;
using Succinct.RunLength.Internals.Columns;
using Succinct.RunLength.Internals.Stores;

namespace Succinct.RunLength;

/// <summary>
/// Small integers as a run-length vector, less the stretches whose runs are so short that packing each element is smaller.
/// Noise takes its width plus 0.1 bits an element, where a <see cref="RunLengthVector{T}"/> may add 1.25.
/// </summary>
/// <remarks>
/// Reading a packed stretch needs no rank. The expected length is cut into equal cells. A cell's first elements are packed,
/// for as long as that saves bits in all, and its others are runs. Any number of threads may read while none appends.
/// </remarks>
[DebuggerDisplay("Length = {Length}, Width = {Width}, SizeInBytes = {SizeInBytes}")]
public sealed class HybridIntVector
{
    /// <summary>More cells would follow changes more closely. These fit the slack in the vector's worst case.</summary>
    private const int CellBits = 8;

    /// <summary>Look-ups dealt at once: enough to overlap their cache misses, and few enough for the stack.</summary>
    private const int DealSize = 512;

    /// <summary>Values of up to this width are never encoded further: that would save little, and slow every read.</summary>
    private const int PackedWidth = 8;

    private readonly int _shift;
    private readonly PlainStore<int> _runs = new(LearnedBitVectorOptions.Default, comparer: null, PackedWidth);
    private IntColumn _packed = new(PackedWidth);

    /// <summary>The packed elements before each cell, as far as one after <see cref="_plainCell"/>.</summary>
    private long[] _packedBefore = [];

    /// <summary>The cell after the last with packed elements. It stands for all later ones too.</summary>
    private int _plainCell;

    /// <summary>The bits that packing has saved in the open cell. Negative once the cell has gone over to runs.</summary>
    private long _savedBits;

    /// <summary>Creates an empty vector.</summary>
    /// <param name="width">The bits of each value, from 1 to 31.</param>
    /// <param name="expectedLength">About how long the vector will get. It only sizes the cells.</param>
    public HybridIntVector(int width, long expectedLength)
    {
        SmallIntegers.RequireWidth(width);
        ArgumentOutOfRangeException.ThrowIfNegative(expectedLength);
        Width = width;
        _shift = Math.Max(10, Bits.Width((ulong)Math.Max(0, expectedLength - 1)) - CellBits);
    }

    /// <summary>The bits of each value.</summary>
    public int Width { get; }

    /// <summary>The number of elements.</summary>
    public long Length => _runs.End + _packed.Length;

    /// <summary>All the memory held, spare capacity included. O(1).</summary>
    public long SizeInBytes =>
        Footprint.ObjectHeader
        + 40
        + Unsafe.SizeOf<IntColumn>()
        + _runs.SizeInBytes
        + _packed.HeapBytes
        + Footprint.Of(_packedBefore);

    /// <inheritdoc cref="RunLengthVector{T}.this[long]"/>
    public int this[long index]
    {
        get
        {
            Throw.IfNotBelow(index, Length);
            (long place, long isPacked) = Locate(index);
            return isPacked != 0 ? (int)_packed.Get(place, narrow: true) : _runs.ValueAt(place);
        }
    }

    /// <summary>Appends elements. What one call brings is judged together, so give about a thousand at a time, or more.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A value is negative or too wide. Nothing was appended.</exception>
    public void AddRange(ReadOnlySpan<int> values)
    {
        SmallIntegers.RequireFit(values, Width);
        for (int count; !values.IsEmpty; values = values[count..])
        {
            long index = Length;
            count = LeftInCell(index, values.Length);
            _savedBits = OffsetInCell(index) == 0 ? 0 : _savedBits;
            _savedBits += _savedBits < 0 ? 0 : BitsAsRuns(values[..count]) - ((long)count * Width);
            if (_savedBits > 0)
            {
                Pack((int)(index >> _shift), values[..count]);
            }
            else
            {
                _savedBits = -1;
                _runs.AddRange(values[..count]);
            }
        }
    }

    /// <inheritdoc cref="RunLengthVector{T}.CopyTo(long, Span{T})"/>
    public void CopyTo(long start, Span<int> destination)
    {
        Throw.IfAbove(start, Length);
        Throw.IfAbove(destination.Length, Length - start);
        for (int count; !destination.IsEmpty; destination = destination[count..], start += count)
        {
            (long place, long isPacked) = Locate(start);
            count = LeftInCell(start, destination.Length);
            if (isPacked == 0)
            {
                _runs.CopyTo(place, destination[..count]);
                continue;
            }

            count = (int)Math.Min(count, _packedBefore[(start >> _shift) + 1] - place);
            for (int i = 0; i < count; i++)
            {
                destination[i] = (int)_packed.Get(place + i, narrow: true);
            }
        }
    }

    /// <summary>Replaces some indices, where they stand, with the bitwise complements of their elements.</summary>
    /// <remarks>
    /// What is resolved is negative, and so can be told from the indices that were not selected. The reads do not wait for one
    /// another, so their cache misses overlap.
    /// </remarks>
    /// <param name="indices">Indices into this vector.</param>
    /// <param name="selection">The places in <paramref name="indices"/> to resolve, each once.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// A place or its index is out of range. Others may have been changed.
    /// </exception>
    [SkipLocalsInit]
    public void Resolve(Span<long> indices, ReadOnlySpan<long> selection)
    {
        if (_runs.End == 0)
        {
            _packed.Resolve(indices, selection);
            return;
        }

        Span<long> packed = stackalloc long[DealSize];
        Span<long> others = stackalloc long[DealSize];
        for (int count; !selection.IsEmpty; selection = selection[count..])
        {
            count = Math.Min(selection.Length, DealSize);
            if (_packed.Length == 0)
            {
                ResolveRuns(indices, selection[..count]);
                continue;
            }

            int otherCount = Deal(indices, selection[..count], ref packed[0], ref others[0]);
            _packed.Resolve(indices, packed[..(count - otherCount)]);
            ResolveRuns(indices, others[..otherCount]);
        }
    }

    /// <summary>An element's place among the packed ones with a mask of ones, or its index among the runs with zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (long Place, long IsPacked) Locate(long index, long[] packedBefore, int shift, long plainCell)
    {
        ref long before = ref Bits.At(packedBefore, Bits.Min(index >> shift, plainCell));
        (long place, long end) = (before + (index & (long)Bits.Mask(shift)), Unsafe.Add(ref before, 1));
        long isPacked = (place - end) >> 63;
        return ((place & isPacked) | ((index - end) & ~isPacked), isPacked);
    }

    private (long Place, long IsPacked) Locate(long index) =>
        _packed.Length == 0 ? (index, 0) : Locate(index, _packedBefore, _shift, _plainCell);

    private long OffsetInCell(long index) => index & (long)Bits.Mask(_shift);

    private int LeftInCell(long index, int most) => (int)Math.Min(most, (1L << _shift) - OffsetInCell(index));

    /// <summary>An estimate, which takes the run starts for noise. Evenly spaced ones would cost nothing.</summary>
    private long BitsAsRuns(ReadOnlySpan<int> values)
    {
        long runs = SmallIntegers.CountRuns(values);
        return (runs * Width) + SegmentPlan.ForNoise(runs, values.Length).Bits;
    }

    private void Pack(int cell, ReadOnlySpan<int> values)
    {
        Footprint.GrowTable(ref _packedBefore, cell + 3);
        _packedBefore.AsSpan(_plainCell..(Math.Max(_plainCell, cell) + 1)).Fill(_packed.Length);
        _packed.AddRange(values);

        _plainCell = cell + 1;
        _packedBefore[_plainCell] = _packedBefore[_plainCell + 1] = _packed.Length;
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ResolveRuns(Span<long> indices, ReadOnlySpan<long> selection)
    {
        Span<long> wanted = stackalloc long[DealSize];
        Span<int> values = stackalloc int[DealSize];
        wanted = wanted[..selection.Length];
        values = values[..selection.Length];
        for (int i = 0; i < selection.Length; i++)
        {
            wanted[i] = Bits.Selected(indices, selection[i]);
        }

        Gathering.Require(wanted, _runs.End, values.Length);
        _runs.Gather(wanted, values);
        for (int i = 0; i < selection.Length; i++)
        {
            indices[(int)selection[i]] = ~values[i];
        }
    }

    /// <summary>Turns each index into its place in its part, and lists the selected of either part, without a branch.</summary>
    /// <returns>How many are among the runs.</returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Deal(Span<long> indices, ReadOnlySpan<long> selection, ref long packed, ref long others)
    {
        long[] packedBefore = _packedBefore;
        int shift = _shift;
        long plainCell = _plainCell;
        long length = Length;
        nint count = 0;
        foreach (long selected in selection)
        {
            ref long index = ref Bits.Selected(indices, selected);
            Throw.IfNotBelow(index, length, nameof(indices));
            (index, long isPacked) = Locate(index, packedBefore, shift, plainCell);
            packed = Unsafe.Add(ref others, count) = selected;
            packed = ref Unsafe.Subtract(ref packed, (nint)isPacked);
            count += 1 + (nint)isPacked;
        }

        return (int)count;
    }
}
