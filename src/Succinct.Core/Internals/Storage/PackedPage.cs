using System.Runtime.CompilerServices;

namespace Succinct.Internals.Storage;

/// <summary>Up to <see cref="Capacity"/> integers of one width, back to back in a bit string.</summary>
internal static class PackedPage
{
    public const int Shift = 13;

    /// <summary>Enough values to hide a page's header, and few enough to keep 64-bit pages off the large object heap.</summary>
    public const int Capacity = 1 << Shift;

    /// <summary>The words that <paramref name="count"/> values take, with the spare one.</summary>
    public static int Words(int count, int width) => Bits.Words((long)count * width) + 1;

    /// <summary>Makes room for the value at <paramref name="slot"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Reserve(ref ulong[] words, int slot, int width)
    {
        if ((((slot + 1) * width) + 127) >> 6 > words.Length)
        {
            Grow(ref words, slot + 1, width);
        }
    }

    private static void Grow(ref ulong[] words, int count, int width) =>
        Array.Resize(ref words, Math.Min(Footprint.PageCapacity(Words(count, width)), Words(Capacity, width)));
}
