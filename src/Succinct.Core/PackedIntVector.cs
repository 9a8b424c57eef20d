using System.Collections;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Storage;

namespace Succinct;

/// <summary>Unsigned integers of one fixed width, at <see cref="Width"/> + 0.05 bits each.</summary>
/// <remarks>
/// Values lie back to back in pages of 8,192, so growing never copies more than a page.
/// Any number of threads may read while none writes.
/// </remarks>
[DebuggerDisplay("Length = {Length}, Width = {Width}")]
public sealed class PackedIntVector : IEnumerable<ulong>
{
    private const int ObjectBytes = Footprint.ObjectHeader + 40;

    private readonly ulong _mask;

    private ulong[][] _pages = [];
    private long _wordBytes;

    /// <summary>Creates an empty vector.</summary>
    /// <param name="width">The bits of each value, from 1 to 64.</param>
    public PackedIntVector(int width)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(width, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(width, 64);
        Width = width;
        _mask = ulong.MaxValue >> (64 - width);
    }

    /// <summary>The bits of each value.</summary>
    public int Width { get; }

    /// <summary>The number of values.</summary>
    public long Length { get; private set; }

    /// <summary>All the memory held, spare capacity included. O(1).</summary>
    public long SizeInBytes => ObjectBytes + Footprint.Of(_pages) + _wordBytes;

    /// <summary>Reads or replaces a value. O(1).</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is outside the vector, or the value is too wide.</exception>
    public ulong this[long index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Throw.IfNotBelow(index, Length);
            return Bits.Read(ref PageOf(index), BitOf(index), _mask);
        }
        set
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan(value, _mask);
            ulong change = this[index] ^ value;
            ref ulong word = ref Unsafe.Add(ref PageOf(index), (nint)(BitOf(index) >> 6));
            int shift = (int)BitOf(index);
            word ^= change << shift;
            Unsafe.Add(ref word, 1) ^= change >> 1 >> ~shift;
        }
    }

    /// <summary>Appends a value. Amortised O(1).</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value needs more than <see cref="Width"/> bits.</exception>
    public void Add(ulong value)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value, _mask);

        int page = (int)(Length >> PackedPage.Shift);
        int slot = (int)Length & (PackedPage.Capacity - 1);
        if (slot == 0)
        {
            if (page == _pages.Length)
            {
                Array.Resize(ref _pages, page + 1 + (page >> 2));
            }

            _pages[page] = [];
        }

        ref ulong[] words = ref _pages[page];
        _wordBytes -= Footprint.Of(words);
        PackedPage.Reserve(ref words, slot, Width);
        _wordBytes += Footprint.Of(words);
        Bits.Write(ref words[0], BitOf(Length), value);
        Length++;
    }

    /// <summary>Enumerates the values in order. Values that are appended later are not seen, and replaced ones are.</summary>
    public IEnumerator<ulong> GetEnumerator()
    {
        return First(Length);

        IEnumerator<ulong> First(long count)
        {
            for (long index = 0; index < count; index++)
            {
                yield return this[index];
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref ulong PageOf(long index) => ref Bits.StartOf(Bits.At(_pages, index >> PackedPage.Shift));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long BitOf(long index) => (index & (PackedPage.Capacity - 1)) * Width;
}
