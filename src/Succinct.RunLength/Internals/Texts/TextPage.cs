using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;
using Succinct.Internals;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Texts;

/// <summary>Up to 8,192 strings in memory, each of which can be read alone. Immutable.</summary>
/// <remarks>
/// A string is a range of tokens, or of bytes where no table of symbols helps. Nulls and strings that recur stay objects, and
/// have an empty range.
/// </remarks>
internal sealed class TextPage
{
    /// <summary>The strings that share one full offset, as a shift.</summary>
    private const int GroupShift = 4;

    /// <summary>Up to this many tokens are expanded on the stack.</summary>
    private const int FewTokens = 128;

    private readonly byte[] _data;
    private readonly bool _isLatin1;
    private readonly int[] _groupStarts;

    /// <summary>Where each string starts, counted from the start of its group, in so many bits.</summary>
    private readonly ulong[] _offsets;
    private readonly int _width;

    /// <summary>For each 32 strings, a bit for those that are objects, and above it the count of objects before them.</summary>
    private readonly ulong[] _objectBits = [];
    private readonly string?[] _objects = [];

    /// <param name="texts">The strings.</param>
    /// <param name="stays">For each, whether it stays an object.</param>
    /// <param name="bounds">Where each starts in the data, and where the last ends.</param>
    /// <param name="data">Packed tokens, or without symbols bytes.</param>
    /// <param name="symbols">What the tokens stand for.</param>
    /// <param name="isLatin1">Whether each byte is a char. Otherwise the bytes are those of a <see cref="TextTable"/>.</param>
    public TextPage(
        ReadOnlySpan<string?> texts,
        ReadOnlySpan<bool> stays,
        ReadOnlySpan<int> bounds,
        byte[] data,
        SymbolTable? symbols,
        bool isLatin1
    )
    {
        Count = texts.Length;
        Symbols = symbols;
        _data = data;
        _isLatin1 = isLatin1;
        _groupStarts = new int[(Count >> GroupShift) + 1];
        int all = 1;
        for (int i = 0; i < bounds.Length; i++)
        {
            all |= bounds[i] - (_groupStarts[i >> GroupShift] = bounds[i >> GroupShift << GroupShift]);
        }

        _width = Bits.Width((ulong)all);
        _offsets = new ulong[PackedPage.Words(bounds.Length, _width)];
        for (int i = 0; i < bounds.Length; i++)
        {
            Bits.Write(ref _offsets[0], i * _width, (ulong)(bounds[i] - _groupStarts[i >> GroupShift]));
        }

        if (stays.Contains(true))
        {
            List<string?> objects = [];
            _objectBits = new ulong[(Count + 31) / 32];
            for (int i = 0; i < Count; i++)
            {
                _objectBits[i / 32] |= i % 32 == 0 ? (ulong)objects.Count << 32 : 0;
                if (stays[i])
                {
                    _objectBits[i / 32] |= 1UL << (i % 32);
                    objects.Add(texts[i]);
                }
            }

            _objects = [.. objects];
        }
    }

    public int Count { get; }

    public SymbolTable? Symbols { get; }

    /// <summary>Its memory without the symbols, which other pages may share. It takes a step for each object.</summary>
    public long SizeInBytes =>
        Footprint.ObjectHeader
        + 64
        + Footprint.Of(_data)
        + Footprint.Of(_groupStarts)
        + Footprint.Of(_offsets)
        + Footprint.Of(_objectBits)
        + Footprint.Of(_objects)
        + _objects.Sum(Footprint.Of);

    /// <summary>A string, or null past the last.</summary>
    public string? this[int index]
    {
        [SkipLocalsInit]
        get
        {
            if (!TryGetRange(index, out int start, out int end))
            {
                return ObjectAt(index);
            }

            if (Symbols is null || end - start > FewTokens)
            {
                return ReadLong(start, end);
            }

            Span<byte> bytes = stackalloc byte[FewTokens * SymbolTable.LongestSymbol];
            return Decode(bytes[..Symbols.Expand(_data, start, end, bytes)]);
        }
    }

    /// <summary>Adds a string to a table, as bytes if it is stored so. Returns false for a null, and adds nothing.</summary>
    public bool TryAddTo(TextTable table, int index)
    {
        if (_isLatin1 || !TryGetRange(index, out int start, out int end))
        {
            return table.TryAdd(this[index]);
        }

        if (Symbols is null)
        {
            _data.AsSpan(start..end).CopyTo(table.Extend(end - start));
            table.AddEncoded(end - start);
        }
        else
        {
            int room = end - start > FewTokens ? Symbols.RoomFor(_data, start, end) : FewTokens * SymbolTable.LongestSymbol;
            table.AddEncoded(Symbols.Expand(_data, start, end, table.Extend(room)));
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryGetRange(int index, out int start, out int end)
    {
        start = index < Count ? StartOf(index) : 0;
        end = index < Count ? StartOf(index + 1) : 0;
        return start < end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StartOf(int index) =>
        _groupStarts[index >> GroupShift] + (int)Bits.Lowest(Bits.Window(ref Bits.StartOf(_offsets), index * _width), _width);

    private string? ObjectAt(int index)
    {
        if (index >= Count)
        {
            return null;
        }

        ulong bits = _objects.Length == 0 ? 0 : _objectBits[index / 32];
        uint own = 1u << (index % 32);
        return (bits & own) == 0 ? "" : _objects[(int)(bits >> 32) + BitOperations.PopCount(bits & (own - 1))];
    }

    private string ReadLong(int start, int end)
    {
        if (Symbols is null)
        {
            return Decode(_data.AsSpan(start..end));
        }

        byte[] bytes = ArrayPool<byte>.Shared.Rent(Symbols.RoomFor(_data, start, end));
        string text = Decode(bytes.AsSpan(0, Symbols.Expand(_data, start, end, bytes)));
        ArrayPool<byte>.Shared.Return(bytes);
        return text;
    }

    private string Decode(ReadOnlySpan<byte> bytes) => _isLatin1 ? Encoding.Latin1.GetString(bytes) : TextTable.Decode(bytes);
}
