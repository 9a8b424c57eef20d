using System.Numerics;
using System.Runtime.CompilerServices;

namespace Succinct.Internals.Storage;

/// <summary>An append-only list in pages of about 8 kB, with 64-bit indices.</summary>
internal struct PagedList<T>()
{
    private T[][] _pages = [];
    private long _pageBytes;

    public long Length { get; private set; }

    public readonly long HeapBytes => Footprint.Of(_pages) + _pageBytes;

    private static int Shift => Math.Max(4, 13 - BitOperations.Log2((uint)Unsafe.SizeOf<T>()));

    public readonly T this[long index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _pages[index >> Shift][index & ((1 << Shift) - 1)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T value)
    {
        int page = (int)(Length >> Shift);
        int slot = (int)Length & ((1 << Shift) - 1);
        if (slot == 0 || slot == _pages[page].Length)
        {
            Grow(page, slot);
        }

        _pages[page][slot] = value;
        Length++;
    }

    private void Grow(int page, int slot)
    {
        if (slot == 0)
        {
            Footprint.GrowTable(ref _pages, page + 1);
            if ((_pages[page] ??= []).Length > 0)
            {
                return;
            }
        }

        Resize(page, page > 0 ? 1 << Shift : Math.Clamp(2 * slot, 4, 1 << Shift));
    }

    private void Resize(int page, int length)
    {
        _pageBytes += Footprint.OfArray<T>(length) - Footprint.Of(_pages[page]);
        Array.Resize(ref _pages[page], length);
    }

    /// <summary>Forgets the elements, and keeps the pages.</summary>
    public void Clear() => Length = 0;
}
