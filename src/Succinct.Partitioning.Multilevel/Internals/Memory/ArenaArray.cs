using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Succinct.Partitioning.Multilevel.Internals.Memory;

/// <summary>An array within an <see cref="Arena"/>, with checked bounds. Unlike a span it can be a field.</summary>
internal readonly unsafe struct ArenaArray<T>(T* start, int length)
    where T : unmanaged
{
    public int Length => length;

    public Span<T> Span => new(start, length);

    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if ((uint)index >= (uint)length)
            {
                ArenaArray.ThrowOutside();
            }

            return ref start[(uint)index];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Between(int first, int end) => Part(first, end - first).Span;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ArenaArray<T> Part(int first, int count)
    {
        if ((ulong)(uint)first + (uint)count > (uint)length)
        {
            ArenaArray.ThrowOutside();
        }

        return new ArenaArray<T>(start + (uint)first, count);
    }
}

internal static class ArenaArray
{
    [DoesNotReturn]
    public static void ThrowOutside() => throw new InvalidOperationException("An index is outside its array.");
}
