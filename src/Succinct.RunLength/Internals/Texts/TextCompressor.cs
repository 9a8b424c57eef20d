using System.Runtime.CompilerServices;
using System.Text;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Texts;

/// <summary>Compresses page after page of strings. Pages share a table of symbols for as long as it suits them.</summary>
/// <remarks>Its loops run once a page, so they are compiled fully at once and do not wait for tiered compilation.</remarks>
internal struct TextCompressor
{
    /// <summary>Longer strings stay objects, so that the bytes of a page fit an array.</summary>
    public const int LongestText = 1 << 24;

    /// <summary>Text that no table has made smaller is tried again after this many pages.</summary>
    private const int PlainPages = 8;

    private SymbolTable? _symbols;

    /// <summary>The bytes of tokens for each byte of the text that the symbols were chosen for.</summary>
    private float _ratio;
    private int _plainLeft;

    /// <param name="texts">The strings.</param>
    /// <param name="stays">For each, whether it is to stay an object. That is so for every null and every very long string.</param>
    public TextPage Compress(ReadOnlySpan<string?> texts, ReadOnlySpan<bool> stays)
    {
        using var boundRoom = new PooledArray<int>();
        using var byteRoom = new PooledArray<byte>();
        using var tokenRoom = new PooledArray<ushort>();
        using var tokenBoundRoom = new PooledArray<int>();
        Span<int> bounds = boundRoom.Take(texts.Length + 1);
        Span<int> tokenBounds = tokenBoundRoom.Take(texts.Length + 1);
        bool isLatin1 = Encode(texts, stays, byteRoom, bounds);
        ReadOnlySpan<byte> text = byteRoom.Take(bounds[^1] + SymbolMatcher.Slack)[..bounds[^1]];
        Span<ushort> tokens = tokenRoom.Take(text.Length);
        long size = _symbols is null ? text.Length : Parse(_symbols, text, bounds, tokens, tokenBounds);
        if (_symbols is null ? --_plainLeft < 0 : size > (_ratio * text.Length) + (2 * _symbols.SizeInBytes))
        {
            _symbols = SymbolTrainer.Train(text, bounds);
            size = Parse(_symbols, text, bounds, tokens, tokenBounds);
            _ratio = (float)size / text.Length;
            if (size + _symbols.SizeInBytes >= text.Length)
            {
                _symbols = null;
                _plainLeft = PlainPages;
            }
        }

        return _symbols is null || size >= text.Length
            ? new TextPage(texts, stays, bounds, text.ToArray(), symbols: null, isLatin1)
            : new TextPage(texts, stays, tokenBounds, SymbolTable.Pack(tokens[..tokenBounds[^1]]), _symbols, isLatin1);
    }

    /// <summary>
    /// Turns strings into the bytes that a file has for them, or into Latin-1 where that is much shorter, as for binary data.
    /// Returns whether it is Latin-1.
    /// </summary>
    private static bool Encode(ReadOnlySpan<string?> texts, ReadOnlySpan<bool> stays, PooledArray<byte> room, Span<int> bounds)
    {
        long chars = 0;
        bounds[0] = 0;
        for (int i = 0; i < texts.Length; i++)
        {
            string text = stays[i] ? "" : texts[i]!;
            chars += text.Length;
            bounds[i + 1] = bounds[i] + TextTable.Encode(text, room.Take(bounds[i] + (3 * text.Length) + 2)[bounds[i]..]) - 1;
        }

        bool isLatin1 = bounds[^1] > chars + (chars / 4);
        for (int i = 0; isLatin1 && i < texts.Length; i++)
        {
            isLatin1 = stays[i] || !texts[i].AsSpan().ContainsAnyExceptInRange('\0', '\xFF');
        }

        for (int i = 0; isLatin1 && i < texts.Length; i++)
        {
            bounds[i + 1] = bounds[i] + Encoding.Latin1.GetBytes(stays[i] ? "" : texts[i], room.Take((int)chars)[bounds[i]..]);
        }

        return isLatin1;
    }

    /// <summary>Turns text into tokens, and returns the bytes that those take.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Parse(
        SymbolTable symbols,
        ReadOnlySpan<byte> text,
        ReadOnlySpan<int> bounds,
        Span<ushort> tokens,
        Span<int> tokenBounds
    )
    {
        using var matcher = new SymbolMatcher(symbols);
        int count = 0;
        for (int i = 0, position = 0; i < bounds.Length; i++)
        {
            for (int end = bounds[i]; position < end; count++)
            {
                tokens[count] = (ushort)matcher.Match(text[position..end], out int length);
                position += length;
            }

            tokenBounds[i] = count;
        }

        return 3L * count / 2;
    }
}
