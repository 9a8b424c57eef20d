using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.IO.Internals.Spilling;

namespace Succinct.IO.Internals.Sorting;

/// <summary>Sorted records in a spill file, appended first and then consumed from the front through a window.</summary>
/// <param name="folder">Where the file goes.</param>
/// <param name="window">The window's buffer.</param>
/// <param name="tier">How many merges the records have been through.</param>
internal sealed class SortedRun<T>(string? folder, T[] window, int tier) : IDisposable
    where T : unmanaged, ISortKey
{
    private readonly SpillFile _file = new(folder, memoryBytes: 256);
    private long _offset;
    private int _next;
    private int _end;

    public int Tier => tier;

    public T[] Window => window;

    /// <summary>The last record in the window. Every record that is not yet in it is at least as large.</summary>
    public T Horizon => window[_end - 1];

    public void Append(ReadOnlySpan<T> records) => _file.Append(MemoryMarshal.AsBytes(records));

    /// <summary>Tops the window up once it is half empty, and returns whether any record is left.</summary>
    public bool Refill()
    {
        if (_end - _next <= window.Length / 2 && _offset < _file.Length)
        {
            window.AsSpan(_next.._end).CopyTo(window);
            int bytes = _file.Read(_offset, MemoryMarshal.AsBytes(window.AsSpan(_end - _next)));
            (_offset, _next, _end) = (_offset + bytes, 0, _end - _next + (bytes / Unsafe.SizeOf<T>()));
        }

        return _next < _end;
    }

    /// <summary>Removes the window's records up to and including a bound.</summary>
    public ReadOnlySpan<T> Take(T bound)
    {
        int start = _next;
        for (int high = _end; _next < high;)
        {
            int middle = (_next + high) >>> 1;
            (_next, high) = bound.Precedes(window[middle]) ? (_next, middle) : (middle + 1, high);
        }

        return window.AsSpan(start.._next);
    }

    public void Dispose() => _file.Dispose();
}
