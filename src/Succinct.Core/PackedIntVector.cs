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
public sealed partial class PackedIntVector : IEnumerable<ulong>
{
    private const int ObjectBytes = Footprint.ObjectHeader + 40;

    /// <summary>The table of more pages would not fit an array.</summary>
    private const long MostLength = 1L << 43;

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

    /// <summary>Creates a vector of zeros.</summary>
    /// <param name="width">The bits of each value, from 1 to 64.</param>
    /// <param name="length">The number of values, up to 2^43.</param>
    public PackedIntVector(int width, long length)
        : this(width)
    {
        Throw.IfAbove(length, MostLength);
        while (Length < length)
        {
            AddPage((int)Math.Min(length - Length, PackedPage.Capacity));
        }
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
            Footprint.GrowTable(ref _pages, page + 1);
            _pages[page] = [];
        }

        ref ulong[] words = ref _pages[page];
        _wordBytes -= Footprint.Of(words);
        PackedPage.Reserve(ref words, slot, Width);
        _wordBytes += Footprint.Of(words);
        Bits.Write(ref words[0], BitOf(Length), value);
        Length++;
    }

    /// <summary>Appends values. O(values).</summary>
    /// <exception cref="ArgumentOutOfRangeException">One needs more than <see cref="Width"/> bits. Then none is appended.</exception>
    public void AddRange(ReadOnlySpan<ulong> values)
    {
        RequireFit(values);
        foreach (ulong value in values)
        {
            Add(value);
        }
    }

    /// <summary>Copies every value to the start of <paramref name="destination"/>. O(values).</summary>
    /// <exception cref="ArgumentException">The destination is too short.</exception>
    public void CopyTo(Span<ulong> destination)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(destination.Length, Length, nameof(destination));
        CopyTo(0, destination[..(int)Length]);
    }

    /// <summary>Fills <paramref name="destination"/> with the values from <paramref name="start"/> on. O(values).</summary>
    /// <exception cref="ArgumentOutOfRangeException">There are not that many values.</exception>
    public void CopyTo(long start, Span<ulong> destination)
    {
        Throw.IfAbove(start, Length);
        Throw.IfAbove(destination.Length, Length - start);
        for (int count; !destination.IsEmpty; destination = destination[count..], start += count)
        {
            count = (int)Math.Min(destination.Length, PackedPage.Capacity - (start % PackedPage.Capacity));
            ref ulong page = ref PageOf(start);
            long bit = BitOf(start);
            foreach (ref ulong value in destination[..count])
            {
                value = Bits.Read(ref page, bit, _mask);
                bit += Width;
            }
        }
    }

    /// <summary>Replaces the values from <paramref name="start"/> on. O(values).</summary>
    /// <exception cref="ArgumentOutOfRangeException">There are not that many, or one is too wide. Then none is replaced.</exception>
    public void CopyFrom(long start, ReadOnlySpan<ulong> values)
    {
        Throw.IfAbove(start, Length);
        Throw.IfAbove(values.Length, Length - start);
        RequireFit(values);
        foreach (ulong value in values)
        {
            this[start++] = value;
        }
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

    /// <summary>Appends so many zeros after a full page, and returns their words.</summary>
    private ulong[] AddPage(int count)
    {
        int page = (int)(Length >> PackedPage.Shift);
        Footprint.GrowTable(ref _pages, page + 1);
        _pages[page] = new ulong[PackedPage.Words(count, Width)];
        _wordBytes += Footprint.Of(_pages[page]);
        Length += count;
        return _pages[page];
    }

    private void RequireFit(ReadOnlySpan<ulong> values)
    {
        if (values.IndexOfAnyExceptInRange(0UL, _mask) is >= 0 and int index)
        {
            throw new ArgumentOutOfRangeException(nameof(values), values[index], $"Value {index} needs more than {Width} bits.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref ulong PageOf(long index) => ref Bits.StartOf(Bits.At(_pages, index >> PackedPage.Shift));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long BitOf(long index) => (index & (PackedPage.Capacity - 1)) * Width;
}
