using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Succinct.RunLength.Internals.Texts;

/// <summary>Symbols that can be added to, and that finds the longest one which some text starts with.</summary>
/// <remarks>
/// It looks up the text's first bytes at every length, without a branch, and then checks the longest hit. A symbol whose slot is
/// taken is not added. One of more than 8 bytes also has a marker under its first 8, without which those lengths are not tried.
/// <code>
/// entry:  | length less 1 (4) | token (12) | fingerprint (16) |
/// </code>
/// </remarks>
internal sealed class SymbolMatcher : IDisposable
{
    /// <summary>The bytes that may be loaded after the end of a text.</summary>
    public const int Slack = SymbolTable.LongestSymbol;

    private const int SlotBits = 15;
    private const int TokenShift = 16;
    private const int LengthShift = 28;

    /// <summary>The length under which a marker is hashed.</summary>
    private const int Marker = SymbolTable.LongestSymbol + 1;

    private readonly uint[] _entries = ArrayPool<uint>.Shared.Rent(1 << SlotBits);
    private readonly byte[] _bytes = ArrayPool<byte>.Shared.Rent(SymbolTable.Capacity * SymbolTable.LongestSymbol);
    private readonly ushort[] _starts = ArrayPool<ushort>.Shared.Rent(SymbolTable.Capacity + 1);
    private int _count;

    public SymbolMatcher()
    {
        Array.Clear(_entries, 0, 1 << SlotBits);
        _starts[0] = 0;
        for (; _count <= byte.MaxValue; _count++)
        {
            _bytes[_count] = (byte)_count;
            _starts[_count + 1] = (ushort)(_count + 1);
        }
    }

    /// <remarks>The symbols come in the order in which they were first added, so each finds its slot free again.</remarks>
    public SymbolMatcher(SymbolTable table)
        : this()
    {
        for (int token = _count; token < table.Count; token++)
        {
            TryAdd(table[token], out _);
        }
    }

    public bool IsFull => _count == SymbolTable.Capacity;

    public SymbolTable ToTable() => new(_bytes.AsSpan(0, _starts[_count]), _starts.AsSpan(0, _count + 1));

    /// <summary>Adds a symbol of two or more bytes, unless its slot is taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryAdd(ReadOnlySpan<byte> symbol, out int token)
    {
        token = _count;
        Span<byte> own = _bytes.AsSpan(_starts[token], SymbolTable.LongestSymbol);
        symbol.CopyTo(own);
        ulong low = BinaryPrimitives.ReadUInt64LittleEndian(own);
        ulong high = BinaryPrimitives.ReadUInt64LittleEndian(own[8..]);
        ulong marker = Hash(low, Marker);
        ulong hash = symbol.Length <= 8 ? HashShort(low, symbol.Length) : HashLong(marker, high, symbol.Length);
        bool needsMarker = symbol.Length > 8 && Find(_entries, marker, 0) == 0;
        if (SlotOf(hash) != 0 || (needsMarker && SlotOf(marker) != 0))
        {
            return false;
        }

        if (needsMarker)
        {
            SlotOf(marker) = EntryOf(marker, length: 1, token: 1);
        }

        SlotOf(hash) = EntryOf(hash, symbol.Length, token);
        _starts[++_count] = (ushort)(_starts[token] + symbol.Length);
        return true;
    }

    /// <summary>The token of the longest symbol that some text starts with. The text's memory has the slack.</summary>
    /// <remarks>It is not inlined, since within a loop the compiler would branch where it can select.</remarks>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public int Match(ReadOnlySpan<byte> text, out int length)
    {
        ref byte start = ref MemoryMarshal.GetReference(text);
        uint[] entries = _entries;
        ulong low = Load(ref start, text.Length);
        uint best = Find(entries, HashShort(low, 2), (uint)start << TokenShift);
        best = Find(entries, HashShort(low, 3), best);
        best = Find(entries, HashShort(low, 4), best);
        best = Find(entries, HashShort(low, 5), best);
        best = Find(entries, HashShort(low, 6), best);
        best = Find(entries, HashShort(low, 7), best);
        best = Find(entries, HashShort(low, 8), best);
        ulong marker = Hash(low, Marker);
        if (Find(entries, marker, 0) != 0 && text.Length > 8)
        {
            best = FindLong(entries, marker, Load(ref Unsafe.Add(ref start, 8), text.Length - 8), best);
        }

        int token = (int)(best >> TokenShift) & (SymbolTable.Capacity - 1);
        length = 1 + (int)(best >> LengthShift);
        uint same = Vector128
            .Equals(Vector128.LoadUnsafe(ref start), Vector128.LoadUnsafe(ref _bytes[_starts[token]]))
            .ExtractMostSignificantBits();
        if (length <= text.Length && length <= BitOperations.TrailingZeroCount(~same))
        {
            return token;
        }

        length = 1;
        return start;
    }

    public void Dispose()
    {
        ArrayPool<uint>.Shared.Return(_entries);
        ArrayPool<byte>.Shared.Return(_bytes);
        ArrayPool<ushort>.Shared.Return(_starts);
    }

    /// <summary>Eight bytes, with FF for those after so many. No UTF-8 has that byte.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Load(ref byte start, int count) =>
        Unsafe.ReadUnaligned<ulong>(ref start) | ((ulong)((count - 8L) >> 63) << (8 * count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Hash(ulong bytes, int length) =>
        ~bytes * (0x9E37_79B9_7F4A_7C15 + ((ulong)length * 0x02C1_B3C6_D291_D3A2));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong HashShort(ulong low, int length) => Hash(low & (ulong.MaxValue >> (64 - (8 * length))), length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong HashLong(ulong marker, ulong high, int length) => marker + HashShort(high, length - 8);

    private static uint EntryOf(ulong hash, int length, int token) =>
        ((uint)(length - 1) << LengthShift) | ((uint)token << TokenShift) | (ushort)(hash >> 32);

    /// <summary>The entry that has a hash's fingerprint, or else another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Find(uint[] entries, ulong hash, uint other)
    {
        uint entry = Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(entries), (nuint)(hash >> (64 - SlotBits)));
        if ((ushort)(entry ^ (uint)(hash >> 32)) == 0)
        {
            other = entry;
        }

        return other;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static uint FindLong(uint[] entries, ulong marker, ulong high, uint best)
    {
        best = Find(entries, HashLong(marker, high, 9), best);
        best = Find(entries, HashLong(marker, high, 10), best);
        best = Find(entries, HashLong(marker, high, 11), best);
        best = Find(entries, HashLong(marker, high, 12), best);
        best = Find(entries, HashLong(marker, high, 13), best);
        best = Find(entries, HashLong(marker, high, 14), best);
        best = Find(entries, HashLong(marker, high, 15), best);
        return Find(entries, HashLong(marker, high, 16), best);
    }

    private ref uint SlotOf(ulong hash) => ref _entries[hash >> (64 - SlotBits)];
}
