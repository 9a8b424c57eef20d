using System.Buffers;
using System.Runtime.CompilerServices;

namespace Succinct.RunLength.Internals.Numbers;

/// <summary>An array from the shared pool that is exchanged for a larger one when needed.</summary>
internal sealed class PooledArray<T> : IDisposable
{
    private T[]? _array;

    /// <summary>The first so many items. Those that were there stay, and others have any contents.</summary>
    public Span<T> Take(int length)
    {
        if (_array is null || _array.Length < length)
        {
            T[] larger = ArrayPool<T>.Shared.Rent(length);
            _array?.CopyTo(larger, 0);
            Dispose();
            _array = larger;
        }

        return _array.AsSpan(0, length);
    }

    /// <summary>The first so many of the items that have been taken.</summary>
    public ArraySegment<T> Segment(int length) => new(_array!, 0, length);

    public void Dispose()
    {
        if (_array is not null)
        {
            ArrayPool<T>.Shared.Return(_array, clearArray: RuntimeHelpers.IsReferenceOrContainsReferences<T>());
            _array = null;
        }
    }
}
