using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Internals;

namespace Succinct.Partitioning.Model.Internals.Maps;

/// <summary>
/// One <typeparamref name="T"/> a node. It grows with the nodes that come, not with those that a header announces.
/// </summary>
internal sealed class ArrayStore<T> : IBlockStore
    where T : struct, IBinaryInteger<T>
{
    private T[][] _pages = [];
    private long _length;

    /// <summary>An array has a header of 24 bytes.</summary>
    public long SizeInBytes =>
        (8L * _pages.Length) + (((_length + PageSize - 1) >> Shift) * (24 + (PageSize * Unsafe.SizeOf<T>())));

    public double CoarseBreakEven => 0.75;

    /// <summary>Pages of 8 kB.</summary>
    private static int Shift => 13 - BitOperations.Log2((uint)Unsafe.SizeOf<T>());

    private static int PageSize => 1 << Shift;

    public int this[long node]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => int.CreateTruncating(_pages[node >> Shift][node & (PageSize - 1)]);
    }

    public void Append(ReadOnlySpan<int> blocks)
    {
        foreach (int block in blocks)
        {
            int page = (int)(_length >> Shift);
            if (page == _pages.Length)
            {
                Array.Resize(ref _pages, page + 1 + (page >> 2));
            }

            (_pages[page] ??= new T[PageSize])[_length++ & (PageSize - 1)] = T.CreateTruncating(block);
        }
    }

    public void Resolve(long[] nodes, Span<long> places)
    {
        foreach (long place in places)
        {
            Bits.At(nodes, place) = ~this[Bits.At(nodes, place)];
        }
    }
}
