using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.RunLength.Internals.Heads;

namespace Succinct.RunLength.Internals.Sources;

/// <summary>
/// Walks elements, which it decodes many at a time into itself. So it allocates nothing, and a copy is independent.
/// </summary>
internal struct ElementWindow<T>
{
    private const int PlainBytes = 2048;

    private RunSource<T> _source;
    private long _position;
    private long _end;
    private int _current;
    private int _count;
    private HeadWindow<T> _few;
    private PlainWindow _many;

    public readonly T Current
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Unsafe.Add(ref Unsafe.AsRef(in this).First, _current);
    }

    public readonly bool IsAtEnd => _position == _end && _current + 1 >= _count;

    /// <summary>Small elements without references go into plain bytes, which hold more of them.</summary>
    private static bool IsPlain
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            !RuntimeHelpers.IsReferenceOrContainsReferences<T>()
            && Unsafe.SizeOf<T>() <= PlainBytes / LearnedBitVector.Window.Size;
    }

    [UnscopedRef]
    private ref T First
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref IsPlain ? ref Unsafe.As<PlainWindow, T>(ref _many) : ref _few[0];
    }

    public void Start(RunSource<T> source, long start, long end) => (_source, _position, _end) = (source, start, end);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        int next = _current + 1;
        if (next < _count)
        {
            _current = next;
            return true;
        }

        return Refill();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool Refill()
    {
        int count = (int)Math.Min(IsPlain ? PlainBytes / Unsafe.SizeOf<T>() : LearnedBitVector.Window.Size, _end - _position);
        if (count > 0)
        {
            _source.CopyTo(_position, MemoryMarshal.CreateSpan(ref First, count));
            (_position, _current, _count) = (_position + count, 0, count);
        }

        return count > 0;
    }

    [InlineArray(PlainBytes / 8)]
    private struct PlainWindow
    {
        private long _first;
    }
}

/// <summary>Walks runs, which it decodes a few at a time into itself.</summary>
internal struct RunWindow<T>(RunSource<T> source, long origin, long start, long end)
{
    private long _position = start;
    private int _next;
    private int _count;
    private LearnedBitVector.Window _ends;
    private HeadWindow<T> _heads;

    /// <summary>It is counted from the origin.</summary>
    public Run<T> Current { readonly get; private set; }

    public readonly bool IsAtEnd => _position == end;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (IsAtEnd)
        {
            return false;
        }

        if (_next == _count)
        {
            (_count, _next) = (source.ReadRuns(_position, end, _heads, _ends), 0);
        }

        long runEnd = _ends[_next];
        Current = new Run<T>(_position - origin, runEnd - _position, _heads[_next++]);
        _position = runEnd;
        return true;
    }
}
