using System.Runtime.InteropServices;

namespace Succinct.Partitioning.Multilevel.Internals.Memory;

/// <summary>One allocation that the phases take their arrays from, as from a stack.</summary>
/// <remarks>
/// This is what makes the memory limit hard: a finished phase leaves no garbage that waits for a collection, and pages
/// that no phase reaches never become resident.
/// </remarks>
internal sealed unsafe class Arena : IDisposable
{
    /// <summary>A cache line, so that two threads' arrays never share one.</summary>
    private const int Alignment = 64;

    private readonly byte* _start;
    private readonly long _size;
    private void* _allocation;
    private long _used;

    public Arena(long size)
    {
        _allocation = NativeMemory.Alloc(checked((nuint)(size + Alignment)));
        _start = (byte*)(((nint)_allocation + Alignment - 1) & -Alignment);
        _size = size & -Alignment;
    }

    private Arena(byte* start, long size)
    {
        _start = start;
        _size = size;
    }

    /// <summary>The bytes left, less what rounding may add to a phase's arrays.</summary>
    public long Free => Math.Max(0, _size - _used - (32 * Alignment));

    /// <summary>An array with arbitrary contents.</summary>
    public Slab<T> Take<T>(int length)
        where T : unmanaged => new((T*)Advance((long)length * sizeof(T)), length);

    public Slab<T> Take<T>(int length, T value)
        where T : unmanaged
    {
        Slab<T> slab = Take<T>(length);
        slab.Span.Fill(value);
        return slab;
    }

    /// <summary>Shares out all that is free, so that each lane can take arrays on its own.</summary>
    public Arena[] Halve()
    {
        long half = ((_size - _used) / 2) & -Alignment;
        return [new Arena(Advance(half), half), new Arena(Advance(half), half)];
    }

    /// <summary>Disposing of the scope gives back all that was taken since.</summary>
    public Scope Open() => new(this, _used);

    public void Dispose()
    {
        NativeMemory.Free(_allocation);
        _allocation = null;
    }

    private byte* Advance(long bytes)
    {
        if (bytes < 0 || bytes > _size - _used)
        {
            throw new InvalidOperationException($"The memory plan lacks room for {bytes} bytes.");
        }

        byte* place = _start + _used;
        _used += (bytes + Alignment - 1) & -Alignment;
        return place;
    }

    internal readonly struct Scope(Arena arena, long used) : IDisposable
    {
        public void Dispose() => arena._used = used;
    }
}
