using System.Runtime.CompilerServices;

namespace Succinct.Internals.Storage;

/// <summary>What objects take on a 64-bit heap, and how arrays grow so that little of it is spare.</summary>
internal static class Footprint
{
    public const int ObjectHeader = 16;
    public const int ArrayHeader = 24;

    /// <summary>The most words by which a page grows at once. Larger steps copy less and leave more spare.</summary>
    private const int MaxStepWords = 256;

    /// <summary>The bytes of an array. Empty arrays are shared and cost nothing.</summary>
    public static long Of<T>(T[] array) => OfArray<T>(array.Length);

    /// <summary>The bytes of a string. The empty one is shared.</summary>
    public static long Of(string? text) => string.IsNullOrEmpty(text) ? 0 : (29 + (2L * text.Length)) & ~7L;

    public static long OfArray<T>(long length) => length == 0 ? 0 : ArrayHeader + (((length * Unsafe.SizeOf<T>()) + 7) & ~7L);

    /// <summary>The capacity for a page that needs <paramref name="words"/> now and is still filling.</summary>
    public static int PageCapacity(int words) => words + Math.Min(words, MaxStepWords);

    /// <summary>Makes room in a table of pages or segments. Tables are a sliver of the data, and grow by a quarter.</summary>
    public static void GrowTable<T>(ref T[] table, int length)
    {
        if (length > table.Length)
        {
            Array.Resize(ref table, length + (length >> 2));
        }
    }
}
