using System.Runtime.CompilerServices;
using Succinct.Internals.Storage;

namespace Succinct.RunLength.Internals;

/// <summary>One value a run: bit-packed where the type can be treated as an integer, in plain pages otherwise.</summary>
internal struct Heads<T>()
{
    private AdaptiveIntVector _packed = new();
    private PagedList<T> _plain = new();

    public readonly long HeapBytes => _packed.HeapBytes + _plain.HeapBytes;

    /// <summary>Reads a head, unchecked.</summary>
    public readonly T this[long run]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Element<T>.IsInteger ? Element<T>.FromInteger(_packed.Get(run, narrow: Unsafe.SizeOf<T>() <= 4)) : _plain[run];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T value)
    {
        if (Element<T>.IsInteger)
        {
            _packed.Add(Element<T>.ToInteger(value));
        }
        else
        {
            _plain.Add(value);
        }
    }

    public void TrimExcess()
    {
        _packed.TrimExcess();
        _plain.TrimExcess();
    }
}
