using Succinct.Internals;

namespace Succinct.Partitioning.Internals.Stores;

/// <summary>A fixed table over equal stretches of nodes, with the block of each stretch that lies within one run.</summary>
/// <remarks>Where runs are long it answers most far look-ups with one load, and spares the store a rank.</remarks>
internal sealed class CoarseMap
{
    /// <summary>128 kB. More would answer more look-ups, and leave the L2 cache.</summary>
    private const int CellBits = 16;

    /// <summary>A block plus 1, or 0 for a stretch that is mixed or unfinished.</summary>
    private readonly ushort[] _cells;
    private readonly int _shift;
    private long _length;
    private int _openBlock;
    private long _knownCells;

    public CoarseMap(long nodeCount)
    {
        _shift = Math.Max(4, Bits.Width((ulong)Math.Max(0, nodeCount - 1)) - CellBits);
        _cells = new ushort[(nodeCount >> _shift) + 1];
    }

    /// <summary>Whether enough stretches are known for the table to be worth asking first.</summary>
    public bool IsUseful => 3 * _knownCells > _length >> _shift;

    public void Append(ReadOnlySpan<int> blocks)
    {
        long size = 1L << _shift;
        for (int count; !blocks.IsEmpty; blocks = blocks[count..])
        {
            long offset = _length & (size - 1);
            count = (int)Math.Min(blocks.Length, size - offset);
            _openBlock = offset == 0 ? blocks[0] : _openBlock;
            _openBlock = blocks[..count].ContainsAnyExcept(_openBlock) ? -1 : _openBlock;
            if (offset + count == size && (uint)_openBlock < ushort.MaxValue)
            {
                _cells[_length >> _shift] = (ushort)(_openBlock + 1);
                _knownCells++;
            }

            _length += count;
        }
    }

    /// <summary>Resolves what it can, as <see cref="IBlockMap.Resolve"/> does, and returns the places that are left.</summary>
    public Span<long> Resolve(long[] nodes, Span<long> places)
    {
        (ushort[] cells, int shift, int left) = (_cells, _shift, 0);
        foreach (long place in places)
        {
            long node = Bits.At(nodes, place);
            long cell = Bits.At(cells, node >> shift);
            long isUnknown = (cell - 1) >> 63;
            Bits.At(nodes, place) = (node & isUnknown) - cell;
            places[left] = place;
            left -= (int)isUnknown;
        }

        return places[..left];
    }
}
