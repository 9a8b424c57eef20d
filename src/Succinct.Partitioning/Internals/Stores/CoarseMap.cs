using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Succinct.Internals;

namespace Succinct.Partitioning.Internals.Stores;

/// <summary>A fixed table over equal stretches of nodes, with the block of each stretch that lies within one run.</summary>
/// <remarks>
/// Where runs are long it answers most far look-ups with one load, and spares the store a rank. The first nodes have a
/// cell each: runs are short while blocks are still being opened, and crawled or grown graphs have their hubs there.
/// </remarks>
internal sealed class CoarseMap
{
    /// <summary>128 kB. More would answer more look-ups, and leave the L2 cache.</summary>
    private const int CellBits = 16;

    /// <summary>The nodes with a cell of their own: another 128 kB.</summary>
    private const int SingleCount = 1 << 16;

    /// <summary>The calls that the table sits out after one in which it did not pay.</summary>
    private const int RestLength = 15;

    /// <summary>A block plus 1, or 0 for a stretch that is mixed or unfinished.</summary>
    private readonly ushort[] _cells;
    private readonly int _shift;
    private readonly double _breakEven;
    private int _singleLength;

    /// <summary>The nodes after the single ones.</summary>
    private long _length;
    private int _openBlock;
    private int _restLeft;

    /// <param name="nodeCount">The nodes that will be appended.</param>
    /// <param name="breakEven">The share of look-ups that the table has to answer to be worth asking.</param>
    public CoarseMap(long nodeCount, double breakEven)
    {
        _shift = Math.Max(4, Bits.WidthFor(nodeCount) - CellBits);
        _cells = new ushort[CellOf(nodeCount, _shift) + 1];
        _breakEven = breakEven;
    }

    public void Append(ReadOnlySpan<int> blocks)
    {
        for (; _singleLength < SingleCount && !blocks.IsEmpty; blocks = blocks[1..])
        {
            _cells[_singleLength++] = Encode(blocks[0]);
        }

        long size = 1L << _shift;
        for (int count; !blocks.IsEmpty; blocks = blocks[count..])
        {
            long offset = _length & (size - 1);
            count = (int)Math.Min(blocks.Length, size - offset);
            _openBlock = offset == 0 ? blocks[0] : _openBlock;
            _openBlock = blocks[..count].ContainsAnyExcept(_openBlock) ? -1 : _openBlock;
            if (offset + count == size)
            {
                _cells[SingleCount + (_length >> _shift)] = Encode(_openBlock);
            }

            _length += count;
        }
    }

    /// <summary>Resolves some places, as a block map does, and returns those that are left.</summary>
    public Span<long> Resolve(long[] nodes, Span<long> places)
    {
        if (_restLeft > 0)
        {
            _restLeft--;
            return places;
        }

        int left = LookUp(nodes, places);
        _restLeft = places.Length - left < _breakEven * places.Length ? RestLength : 0;
        return places[..left];
    }

    /// <summary>Resolves the nodes below a bound, four at a time, and counts them. It is for lists in which most are.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public int ResolveBelow(Span<long> nodes, long bound)
    {
        ref ushort cells = ref _cells[0];
        Vector256<long> bounds = Vector256.Create(bound),
            singles = Vector256.Create((long)SingleCount),
            count = default;
        int shift = _shift;
        foreach (ref Vector256<long> four in MemoryMarshal.Cast<long, Vector256<long>>(nodes))
        {
            Vector256<long> places = Vector256.ConditionalSelect(
                Vector256.LessThan(four, singles),
                four,
                singles + ((four - singles) >>> shift)
            );
            var found = Vector256.Create(
                Unsafe.Add(ref cells, (nint)places[0]),
                Unsafe.Add(ref cells, (nint)places[1]),
                Unsafe.Add(ref cells, (nint)places[2]),
                (long)Unsafe.Add(ref cells, (nint)places[3])
            );
            Vector256<long> isResolved = Vector256.AndNot(Vector256.LessThan(four, bounds), Vector256.Equals(found, default));
            four = Vector256.ConditionalSelect(isResolved, -found, four);
            count -= isResolved;
        }

        return (int)Vector256.Sum(count);
    }

    private static ushort Encode(int block) => (uint)block < ushort.MaxValue ? (ushort)(block + 1) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long CellOf(long node, int shift) => Bits.Min(node, SingleCount + ((node - SingleCount) >> shift));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int LookUp(long[] nodes, Span<long> places)
    {
        (ushort[] cells, int shift, nint left) = (_cells, _shift, 0);
        ref long front = ref MemoryMarshal.GetReference(places);
        foreach (long place in places)
        {
            ref long node = ref Bits.At(nodes, place);
            long cell = Bits.At(cells, CellOf(node, shift));
            long isUnknown = (cell - 1) >> 63;
            node = (node & isUnknown) - cell;
            Unsafe.Add(ref front, left) = place;
            left -= (nint)isUnknown;
        }

        return (int)left;
    }
}
