using System.Diagnostics;
using System.Runtime.InteropServices;
using Succinct.IO.Internals.Spilling;

namespace Succinct.Partitioning.Multilevel.Internals.Memory;

/// <summary>One allocation that the phases take their arrays from, as from a stack.</summary>
/// <remarks>
/// This is what makes the memory limit hard: a finished phase leaves no garbage that waits for a collection, and pages
/// that no phase reaches never become resident. Its size may follow from a header that is wrong, so at first only a part is
/// allocated.
/// </remarks>
internal sealed unsafe class Arena : IDisposable
{
    /// <summary>A cache line, so that two threads' arrays never share one.</summary>
    private const int Alignment = 64;

    private readonly long _size;
    private byte* _start;
    private void* _allocation;
    private long _allocated;
    private long _used;

    /// <param name="size">The bytes in all.</param>
    /// <param name="firstBytes">The bytes that can be taken before <see cref="AllocateAll"/>.</param>
    public Arena(long size, long firstBytes = long.MaxValue)
    {
        _size = size & -Alignment;
        Allocate(Math.Min(_size, firstBytes));
    }

    private Arena(byte* start, long size)
    {
        _allocated = size;
        _start = start;
        _size = size;
    }

    /// <summary>The bytes left, less what rounding may add to a phase's arrays.</summary>
    public long Free => Math.Max(0, _size - _used - (32 * Alignment));

    /// <summary>What an array takes of an arena.</summary>
    public static long BytesFor<T>(long length)
        where T : unmanaged => ((length * sizeof(T)) + Alignment - 1) & -Alignment;

    /// <summary>Allocates the whole size. Nothing may be taken at the time.</summary>
    public void AllocateAll()
    {
        if (_allocated < _size)
        {
            Debug.Assert(_used == 0, "No array would be lost.");
            Dispose();
            Allocate(_size);
        }
    }

    /// <summary>An array with arbitrary contents.</summary>
    public ArenaArray<T> Take<T>(int length)
        where T : unmanaged => new((T*)Advance((long)length * sizeof(T)), length);

    public ArenaArray<T> Take<T>(int length, T value)
        where T : unmanaged
    {
        ArenaArray<T> slab = Take<T>(length);
        slab.Span.Fill(value);
        return slab;
    }

    /// <summary>Shares out all that is free, so that each lane can take arrays on its own.</summary>
    public Arena[] Halve()
    {
        long half = ((_size - _used) / 2) & -Alignment;
        return [new Arena(Advance(half), half), new Arena(Advance(half), half)];
    }

    /// <summary>Does some work with the whole arena free. What was taken waits in a file, and then is where it was.</summary>
    public void SwapOut(SpillFile file, Action work)
    {
        const int Piece = 1 << 24;
        long used = _used;
        for (long offset = 0; offset < used; offset += Piece)
        {
            file.Append(new Span<byte>(_start + offset, (int)Math.Min(Piece, used - offset)));
        }

        _used = 0;
        work();
        for (long offset = 0; offset < used; offset += Piece)
        {
            file.Read(offset, new Span<byte>(_start + offset, (int)Math.Min(Piece, used - offset)));
        }

        _used = used;
    }

    /// <summary>Disposing of the scope gives back all that was taken since.</summary>
    public Scope Open() => new(this, _used);

    public void Dispose()
    {
        NativeMemory.Free(_allocation);
        _allocation = null;
    }

    private void Allocate(long bytes)
    {
        _allocation = NativeMemory.Alloc(checked((nuint)(bytes + Alignment)));
        _start = (byte*)(((nint)_allocation + Alignment - 1) & -Alignment);
        _allocated = bytes;
    }

    private byte* Advance(long bytes)
    {
        if (bytes < 0 || bytes > _allocated - _used)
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
