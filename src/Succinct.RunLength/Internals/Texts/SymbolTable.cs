using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Succinct.Internals.Storage;

namespace Succinct.RunLength.Internals.Texts;

/// <summary>
/// Up to 4,096 <em>symbols</em> of 1 to 16 bytes. Text is stored as their numbers, the <em>tokens</em>, of 12 bits each. Immutable.
/// </summary>
/// <remarks>
/// The first 256 symbols are the single bytes, so any text can be stored. The method is OnPair's (Gargiulo and Venturini,
/// arXiv 2508.02280), with a smaller table.
/// </remarks>
internal sealed class SymbolTable
{
    public const int Capacity = 1 << 12;
    public const int LongestSymbol = 16;

    private readonly byte[] _bytes;
    private readonly ushort[] _starts;

    /// <param name="bytes">The symbols, back to back.</param>
    /// <param name="starts">Where each starts, and where the last ends.</param>
    public SymbolTable(ReadOnlySpan<byte> bytes, ReadOnlySpan<ushort> starts)
    {
        _bytes = new byte[bytes.Length + LongestSymbol];
        _starts = starts.ToArray();
        bytes.CopyTo(_bytes);
    }

    public int Count => _starts.Length - 1;

    public long SizeInBytes => Footprint.ObjectHeader + 16 + Footprint.Of(_bytes) + Footprint.Of(_starts);

    public ReadOnlySpan<byte> this[int token] => _bytes.AsSpan(_starts[token].._starts[token + 1]);

    /// <summary>Puts tokens into 12 bits each, with a spare byte.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static byte[] Pack(ReadOnlySpan<ushort> tokens)
    {
        byte[] packed = new byte[(3L * tokens.Length / 2) + 2];
        for (int next = 0, offset = 0; next < tokens.Length; next += 2, offset += 3)
        {
            int second = next + 1 < tokens.Length ? tokens[next + 1] : 0;
            packed[offset] = (byte)tokens[next];
            packed[offset + 1] = (byte)((tokens[next] >> 8) | (second << 4));
            packed[offset + 2] = (byte)(second >> 4);
        }

        return packed;
    }

    /// <summary>The room that <see cref="Expand"/> needs for some packed tokens.</summary>
    public int RoomFor(byte[] packed, int start, int end)
    {
        int length = LongestSymbol;
        for (int next = start; next < end; next++)
        {
            length += this[(int)TokenAt(packed, (nuint)next)].Length;
        }

        return length;
    }

    /// <summary>Writes the symbols of some packed tokens, and returns their bytes. No bounds are checked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Expand(byte[] packed, int start, int end, Span<byte> text)
    {
        ref byte symbols = ref MemoryMarshal.GetArrayDataReference(_bytes);
        ref ushort starts = ref MemoryMarshal.GetArrayDataReference(_starts);
        ref byte target = ref MemoryMarshal.GetReference(text);
        nuint length = 0;
        for (nuint next = (nuint)start; next < (nuint)end; next++)
        {
            nuint token = TokenAt(packed, next);
            nuint first = Unsafe.Add(ref starts, token);
            Vector128.LoadUnsafe(ref symbols, first).StoreUnsafe(ref target, length);
            length += Unsafe.Add(ref starts, token + 1) - first;
        }

        return (int)length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nuint TokenAt(byte[] packed, nuint index)
    {
        ref byte first = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(packed), (3 * index) >> 1);
        return ((nuint)Unsafe.ReadUnaligned<ushort>(ref first) >> (4 * ((int)index & 1))) & (Capacity - 1);
    }
}
