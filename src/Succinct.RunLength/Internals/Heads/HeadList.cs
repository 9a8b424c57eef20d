using System.Runtime.CompilerServices;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Storage;

namespace Succinct.RunLength.Internals.Heads;

/// <summary>One value a run: as integers where the type can be treated as one, and else in a <see cref="WideHeads{T}"/>.</summary>
internal struct HeadList<T>()
{
    private AdaptiveIntVector _packed = new();
    private WideHeads<T>? _wide;

    public readonly long HeapBytes => _packed.HeapBytes + (_wide?.SizeInBytes ?? 0);

    /// <summary>Reads a head, unchecked.</summary>
    public readonly T this[long run]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Element<T>.IsInteger ? Element<T>.FromInteger(_packed.Get(run, narrow: Unsafe.SizeOf<T>() <= 4)) : _wide![run];
    }

    public readonly HeadPage<T> PageOf(long run)
    {
        long first = run & -PackedPage.Capacity;
        return Element<T>.IsInteger
            ? new HeadPage<T>(first, (int)Math.Min(PackedPage.Capacity, _packed.Length - first), _packed.PageOf(run), null)
            : _wide!.PageOf(run);
    }

    /// <summary>A copy of the heads from a run to the end of its page.</summary>
    public readonly HeadPage<T> CopyFrom(long first)
    {
        HeadPage<T> page = PageOf(first);
        int count = (int)(page.End - first);
        IntPage fields = IntPage.Empty;
        for (int slot = 0; slot < count; slot++)
        {
            fields.Append(slot, page.Packed.Get(first - page.First + slot), spareBits: 64 * count, count);
        }

        return new HeadPage<T>(first, count, fields, page.Values);
    }

    /// <summary>A copy that goes on finding the pages before the last, whatever is done to this list.</summary>
    public readonly HeadList<T> Share() => this with { _wide = _wide?.Share() };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T value)
    {
        if (Element<T>.IsInteger)
        {
            _packed.Add(Element<T>.ToInteger(value));
        }
        else
        {
            (_wide ??= new()).Add(value);
        }
    }

    /// <summary>Appends a page that was loaded. One of integers has to follow a full one.</summary>
    public void Add(in HeadPage<T> page)
    {
        if (Element<T>.IsInteger)
        {
            _packed.AddPage(page.Packed, page.Count);
        }
        else
        {
            (_wide ??= new()).Add(in page);
        }
    }

    /// <summary>Frees heads before a run. Run numbers stay as they are.</summary>
    public void RemoveBefore(long run)
    {
        if (Element<T>.IsInteger)
        {
            _packed.RemoveBefore(run);
        }
        else
        {
            _wide!.RemoveBefore(run);
        }
    }

    public void TrimExcess()
    {
        _packed.TrimExcess();
        _wide?.TrimExcess();
    }
}
