using System.Buffers;
using System.Runtime.CompilerServices;

namespace Succinct.RunLength.Internals.Sources;

/// <summary>Borrowed room for the heads and the ends of as many runs as stay in the fastest cache.</summary>
internal readonly struct RunBuffers<T>() : IDisposable
{
    public const int Capacity = 1024;

    private readonly T[] _heads = ArrayPool<T>.Shared.Rent(Capacity);
    private readonly long[] _ends = ArrayPool<long>.Shared.Rent(Capacity);

    public Span<T> Heads => _heads.AsSpan(0, Capacity);

    public Span<long> Ends => _ends.AsSpan(0, Capacity);

    public void Dispose()
    {
        ArrayPool<T>.Shared.Return(_heads, clearArray: RuntimeHelpers.IsReferenceOrContainsReferences<T>());
        ArrayPool<long>.Shared.Return(_ends);
    }
}

/// <summary>Walks the whole runs of a range, many at a time.</summary>
internal sealed class RunReader<T>(RunSource<T> source, long start, long end) : IDisposable
{
    private readonly RunBuffers<T> _buffers = new();
    private int _count;

    /// <summary>Where the current runs start.</summary>
    public long Start { get; private set; }

    /// <summary>Where they end.</summary>
    public long End { get; private set; } = start;

    public Span<T> Heads => _buffers.Heads[.._count];

    public Span<long> Ends => _buffers.Ends[.._count];

    public bool MoveNext()
    {
        if (End == end)
        {
            return false;
        }

        _count = source.ReadRuns(Start = End, end, _buffers.Heads, _buffers.Ends);
        End = Ends[^1];
        return true;
    }

    public void Dispose() => _buffers.Dispose();
}
