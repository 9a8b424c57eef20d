using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Segments;
using Succinct.Internals.Storage;
using Succinct.RunLength;

namespace Succinct.Partitioning.Internals.Stores;

/// <summary>A run-length vector, less the stretches whose runs are so short that one packed block a node is smaller.</summary>
/// <remarks>
/// Those stretches are where the vector is largest, and reading them packed needs no rank. Nodes are cut into equal
/// cells. A cell's first nodes are packed, for as long as that saves bits in all, and its others are in the vector.
/// </remarks>
internal sealed class PackingStore(long nodeCount, int k) : IBlockStore
{
    /// <summary>More cells would follow changes more closely. These fit the slack in the vector's worst case.</summary>
    private const int CellBits = 8;

    /// <summary>Look-ups dealt at once: enough to overlap their cache misses, and few enough for the stack.</summary>
    private const int DealSize = 512;

    private readonly int _shift = Math.Max(10, Bits.Width((ulong)Math.Max(0, nodeCount - 1)) - CellBits);
    private readonly int _width = Math.Max(1, Bits.Width((ulong)k - 1));
    private readonly RunLengthVector<int> _runs = new();
    private AdaptiveIntVector _packed = new();

    /// <summary>The packed nodes before each cell, as far as one after <see cref="_plainCell"/>.</summary>
    private long[] _packedBefore = [];

    /// <summary>The cell after the last with packed nodes. It stands for all later ones too.</summary>
    private int _plainCell;

    /// <summary>The bits that packing has saved in the open cell. Negative once the cell has gone over to runs.</summary>
    private long _savedBits;

    public long SizeInBytes => _runs.SizeInBytes + _packed.HeapBytes + Footprint.Of(_packedBefore);

    public int this[long node]
    {
        get
        {
            (long index, long isPacked) = Locate(node);
            return isPacked != 0 ? (int)_packed.Get(index, narrow: true) : _runs[index];
        }
    }

    public void Append(ReadOnlySpan<int> blocks)
    {
        for (int count; !blocks.IsEmpty; blocks = blocks[count..])
        {
            long node = _runs.Length + _packed.Length;
            count = LeftInCell(node, blocks.Length);
            _savedBits = OffsetInCell(node) == 0 ? 0 : _savedBits;
            _savedBits += _savedBits < 0 ? 0 : BitsAsRuns(blocks[..count]) - ((long)count * _width);
            if (_savedBits > 0)
            {
                Pack((int)(node >> _shift), blocks[..count]);
            }
            else
            {
                _savedBits = -1;
                _runs.AddRange(blocks[..count]);
            }
        }
    }

    public void CopyTo(long firstNode, Span<int> blocks)
    {
        for (int count; !blocks.IsEmpty; blocks = blocks[count..], firstNode += count)
        {
            (long index, long isPacked) = Locate(firstNode);
            count = LeftInCell(firstNode, blocks.Length);
            if (isPacked == 0)
            {
                _runs.CopyTo(index, blocks[..count]);
                continue;
            }

            count = (int)Math.Min(count, _packedBefore[(firstNode >> _shift) + 1] - index);
            for (int i = 0; i < count; i++)
            {
                blocks[i] = (int)_packed.Get(index + i, narrow: true);
            }
        }
    }

    [SkipLocalsInit]
    public void Resolve(long[] nodes, Span<long> places)
    {
        if (_packed.Length == 0)
        {
            _runs.GatherComplements(nodes, places);
            return;
        }

        if (_runs.Length == 0)
        {
            GatherPacked(nodes, places);
            return;
        }

        Span<long> aside = stackalloc long[DealSize];
        for (int count; !places.IsEmpty; places = places[count..])
        {
            count = Math.Min(places.Length, DealSize);
            int plainCount = Deal(nodes, places[..count], ref aside[0]);
            GatherPacked(nodes, aside[..(count - plainCount)]);
            _runs.GatherComplements(nodes, places[..plainCount]);
        }
    }

    private static int CountRuns(ReadOnlySpan<int> blocks)
    {
        Vector<int> minusRepeats = default;
        int next = 1;
        for (; next <= blocks.Length - Vector<int>.Count; next += Vector<int>.Count)
        {
            minusRepeats += Vector.Equals(new Vector<int>(blocks[next..]), new Vector<int>(blocks[(next - 1)..]));
        }

        int runs = next + Vector.Sum(minusRepeats);
        for (; next < blocks.Length; next++)
        {
            runs += blocks[next] == blocks[next - 1] ? 0 : 1;
        }

        return runs;
    }

    /// <summary>A node's index among the packed nodes with a mask of ones, or its index in the vector with zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (long Index, long IsPacked) Locate(long node, long[] packedBefore, int shift, long plainCell)
    {
        ref long before = ref Bits.At(packedBefore, Bits.Min(node >> shift, plainCell));
        (long index, long end) = (before + (node & (long)Bits.Mask(shift)), Unsafe.Add(ref before, 1));
        long isPacked = (index - end) >> 63;
        return ((index & isPacked) | ((node - end) & ~isPacked), isPacked);
    }

    private (long Index, long IsPacked) Locate(long node) =>
        _packed.Length == 0 ? (node, 0) : Locate(node, _packedBefore, _shift, _plainCell);

    private long OffsetInCell(long node) => node & (long)Bits.Mask(_shift);

    private int LeftInCell(long node, int most) => (int)Math.Min(most, (1L << _shift) - OffsetInCell(node));

    /// <summary>An estimate, which takes the run starts for noise. Evenly spaced ones would cost nothing.</summary>
    private long BitsAsRuns(ReadOnlySpan<int> blocks)
    {
        long runs = CountRuns(blocks);
        long sparse = EliasFanoEncoding.BitsFor(runs, blocks.Length, EliasFanoEncoding.BestWidth(runs, blocks.Length));
        return (runs * _width) + Math.Min(sparse, BitmapEncoding.BitsFor(blocks.Length));
    }

    private void Pack(int cell, ReadOnlySpan<int> blocks)
    {
        Footprint.GrowTable(ref _packedBefore, cell + 3);
        _packedBefore.AsSpan(_plainCell..(Math.Max(_plainCell, cell) + 1)).Fill(_packed.Length);
        foreach (int block in blocks)
        {
            _packed.Add(block);
        }

        _plainCell = cell + 1;
        _packedBefore[_plainCell] = _packedBefore[_plainCell + 1] = _packed.Length;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void GatherPacked(long[] indices, ReadOnlySpan<long> places)
    {
        AdaptiveIntVector packed = _packed;
        foreach (long place in places)
        {
            ref long index = ref Bits.At(indices, place);
            index = ~packed.Get(index, narrow: true);
        }
    }

    /// <summary>Replaces nodes with their indices, and deals the places: to the front if in the vector, else aside.</summary>
    /// <returns>How many are in the vector.</returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Deal(long[] nodes, Span<long> places, ref long aside)
    {
        (long[] packedBefore, int shift, long plainCell) = (_packedBefore, _shift, _plainCell);
        ref long front = ref places[0];
        nint plainCount = 0;
        foreach (long place in places)
        {
            ref long node = ref Bits.At(nodes, place);
            (node, long isPacked) = Locate(node, packedBefore, shift, plainCell);
            aside = Unsafe.Add(ref front, plainCount) = place;
            aside = ref Unsafe.Subtract(ref aside, (nint)isPacked);
            plainCount += 1 + (nint)isPacked;
        }

        return (int)plainCount;
    }
}
