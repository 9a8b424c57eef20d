using Succinct.Internals;

namespace Succinct.Partitioning.Model.Internals.Maps;

/// <summary>Blocks that a user gave, in any order, in as few bits as the highest needs. A node without one has -1.</summary>
internal sealed class GivenBlockMap(long nodeCount) : IBlockMap
{
    /// <summary>Each block plus 1, as far as the last node that has one.</summary>
    private PackedIntVector _blocks = new(1);

    public int Highest { get; private set; } = -1;

    /// <summary>What the first node is called in <see cref="Set"/>.</summary>
    public int Shift { get; set; }

    public long SizeInBytes => _blocks.SizeInBytes;

    public int this[long node] => node + Shift < _blocks.Length ? (int)_blocks[node + Shift] - 1 : -1;

    public void Set(long node, int block)
    {
        Highest = Math.Max(Highest, block);
        if (Bits.WidthFor(block + 2L) > _blocks.Width)
        {
            var wider = new PackedIntVector(Bits.WidthFor(block + 2L));
            foreach (ulong entry in _blocks)
            {
                wider.Add(entry);
            }

            _blocks = wider;
        }

        while (_blocks.Length <= node)
        {
            _blocks.Add(0);
        }

        _blocks[node] = (ulong)(block + 1);
    }

    /// <summary>The first node without a block, or -1.</summary>
    public long FirstMissing()
    {
        long node = 0;
        while (node < nodeCount && this[node] >= 0)
        {
            node++;
        }

        return node < nodeCount ? node : -1;
    }

    public void Resolve(long[] nodes, Span<long> places) => BlockMap.Resolve(new BoxedMap(this), nodes, places);
}
