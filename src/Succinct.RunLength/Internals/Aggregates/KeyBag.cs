using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Aggregates;

/// <summary>Integers, of which the one with a given rank is wanted. Each takes 8 bytes, and a run of them 16.</summary>
/// <remarks>They lie in pages, which are never copied. A radix selection narrows them down in place.</remarks>
internal sealed class KeyBag
{
    private const int PageLength = 4096;

    /// <summary>Each pass of the selection keeps one of 2^this ranges of values.</summary>
    private const int DigitBits = 11;

    /// <summary>Up to this many integers are sorted instead.</summary>
    private const int FewKeys = 64;

    private readonly List<Memory<long>> _pages = [];
    private List<(long Key, long Count)>? _runs;
    private long[] _open = [];
    private int _openCount;

    public long Count { get; private set; }

    /// <summary>Puts each row's key into the bag of its group, or without groups into the first. Nulls are left out.</summary>
    public static void Collect(
        ReadOnlySpan<long> keys,
        ReadOnlySpan<byte> nulls,
        ReadOnlySpan<long> weights,
        ReadOnlySpan<int> groups,
        KeyBag?[] bags
    )
    {
        for (int row = 0; row < keys.Length; row++)
        {
            if (nulls.IsEmpty || nulls[row] == 0)
            {
                int group = groups.IsEmpty ? 0 : groups[row];
                KeyBag bag = bags[group] ?? (bags[group] = new());
                bag.Add(keys[row], weights.IsEmpty ? 1 : weights[row]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long key, long count)
    {
        Count += count;
        if (count > 1)
        {
            (_runs ??= []).Add((key, count));
            return;
        }

        if (_openCount == _open.Length)
        {
            Seal();
            _open = GC.AllocateUninitializedArray<long>((int)Math.Clamp(Count / 4, 4, PageLength));
        }

        _open[_openCount++] = key;
    }

    /// <summary>The integer with a rank from 1 to <see cref="Count"/>. It can be asked once.</summary>
    [SkipLocalsInit]
    public long Select(long rank, CancellationToken cancellation)
    {
        Seal();
        _runs ??= [];
        Span<long> counts = stackalloc long[1 << DigitBits];
        while (_runs.Count > 0 || _pages.Sum(page => (long)page.Length) > FewKeys)
        {
            Extent extent = FindExtent();
            if (extent.Size == 0)
            {
                return extent.Least;
            }

            int shift = Math.Max(0, extent.Width - DigitBits);
            CountDigits(extent.Least, shift, counts, cancellation);
            int digit = 0;
            for (; rank > counts[digit]; digit++)
            {
                rank -= counts[digit];
            }

            Keep(extent.Least + ((long)digit << shift), 1UL << shift);
        }

        return _pages.SelectMany(page => page.ToArray()).Order().ElementAt((int)rank - 1);
    }

    private void Seal()
    {
        if (_openCount > 0)
        {
            _pages.Add(_open.AsMemory(0, _openCount));
            _openCount = 0;
        }
    }

    private Extent FindExtent()
    {
        IEnumerable<Extent> each = _pages
            .Select(page => Extent.Of(page.Span))
            .Concat(_runs!.Select(run => new Extent(run.Key, run.Key)));
        return each.Aggregate((a, b) => new Extent(Math.Min(a.Least, b.Least), Math.Max(a.Greatest, b.Greatest)));
    }

    private void CountDigits(long least, int shift, Span<long> counts, CancellationToken cancellation)
    {
        counts.Clear();
        foreach (Memory<long> page in _pages)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (long key in page.Span)
            {
                counts[(int)((key - least) >>> shift)]++;
            }
        }

        foreach ((long key, long count) in _runs!)
        {
            counts[(int)((key - least) >>> shift)] += count;
        }
    }

    /// <summary>Drops the integers outside a range.</summary>
    private void Keep(long start, ulong length)
    {
        foreach (ref Memory<long> page in CollectionsMarshal.AsSpan(_pages))
        {
            Span<long> keys = page.Span;
            int count = 0;
            foreach (long key in keys)
            {
                keys[count] = key;
                count += Unsafe.BitCast<bool, byte>(key >= start & (ulong)(key - start) < length);
            }

            page = page[..count];
        }

        _pages.RemoveAll(page => page.IsEmpty);
        _runs!.RemoveAll(run => run.Key < start || (ulong)(run.Key - start) >= length);
    }
}
