using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Internals.Segments;

namespace Succinct.Internals;

/// <summary>Appends ascending runs to a bit vector in batches, and joins those that touch. Flush it at the end.</summary>
internal ref struct OneRunWriter(LearnedBitVector vector, Span<OneRun> buffer, bool isPlain = false)
{
    /// <summary>The most runs that a buffer may have room for.</summary>
    public const int MaxBatch = RunsEncoding.MaxBatch;

    private readonly Span<OneRun> _buffer = buffer;
    private int _count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long start, long end)
    {
        if (_count > 0 && _buffer[_count - 1].End == start)
        {
            _buffer[_count - 1].End = end;
            return;
        }

        AddApart(new OneRun(start, end));
    }

    /// <summary>Adds a run that does not touch the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddApart(OneRun run)
    {
        if (_count == _buffer.Length)
        {
            Flush();
        }

        _buffer[_count++] = run;
    }

    /// <summary>Adds the ones of some words, whose first bit is at <paramref name="start"/>.</summary>
    public void AddWords(long start, scoped ReadOnlySpan<ulong> words)
    {
        foreach (ulong word in words)
        {
            for (
                ulong firsts = word & ~(word << 1), lasts = word & ~(word >> 1);
                firsts != 0;
                firsts &= firsts - 1, lasts &= lasts - 1
            )
            {
                Add(start + BitOperations.TrailingZeroCount(firsts), start + BitOperations.TrailingZeroCount(lasts) + 1);
            }

            start += 64;
        }
    }

    public void Flush()
    {
        if (_count > 0 && !(isPlain && vector.TryAppendPlain(_buffer[.._count])))
        {
            vector.AppendRuns(_buffer[.._count]);
        }

        _count = 0;
    }
}
