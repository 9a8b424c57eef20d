using System.Numerics;
using System.Runtime.CompilerServices;

namespace Succinct.Internals.Segments;

/// <summary>Walks the set bits of a bit string. The caller knows how many there are.</summary>
internal ref struct MarkReader
{
    private readonly ref ulong _marks;
    private long _index;
    private ulong _word;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MarkReader(ref ulong marks, long start)
    {
        _marks = ref marks;
        _index = start >> 6;
        _word = Unsafe.Add(ref marks, (nint)_index) & (ulong.MaxValue << (int)start);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Next()
    {
        while (_word == 0)
        {
            _word = Unsafe.Add(ref _marks, (nint)(++_index));
        }

        long bit = (_index << 6) + BitOperations.TrailingZeroCount(_word);
        _word &= _word - 1;
        return bit;
    }
}
