using System.Buffers.Text;
using System.Globalization;

namespace Succinct.Graphs.Internals.Input;

/// <summary>Walks the fields of one row. Padding and quotes are removed, and a name in brackets is one field.</summary>
/// <param name="row">The row.</param>
/// <param name="delimiter">What separates fields. <see cref="Blanks"/> stands for any stretch of spaces and tabs.</param>
/// <param name="takesApostrophes">Whether apostrophes quote too, as in Python.</param>
internal ref struct Fields(ReadOnlySpan<byte> row, byte delimiter, bool takesApostrophes = false)
{
    public const byte Blanks = (byte)' ';

    /// <summary>Stands for the delimiter <c>-&gt;</c>.</summary>
    public const byte Arrow = 0xFF;

    private ReadOnlySpan<byte> _rest = row;

    /// <summary>Whether a field began with a quote that the row does not close.</summary>
    public bool HasOpenQuote { get; private set; }

    /// <summary>Whether the last field was in quotes.</summary>
    public bool WasQuoted { get; private set; }

    /// <summary>Whether a delimiter other than blanks came after the last field.</summary>
    public bool EndedWithDelimiter { get; private set; }

    public readonly bool HasMore => !_rest.IsEmpty;

    /// <summary>
    /// Parses a whole number from 0 up. Exports that write every number as a float, 3.0 or 3e0, are understood.
    /// </summary>
    public static bool TryParseWhole(ReadOnlySpan<byte> field, out long number)
    {
        if (Utf8Parser.TryParse(field, out number, out int length) && length == field.Length)
        {
            return number >= 0;
        }

        string text = field.Length < 64 ? System.Text.Encoding.ASCII.GetString(field) : "";

        // A comma before exactly three digits may group thousands, so only other commas are decimal ones.
        text = text.Length - text.IndexOf(',', StringComparison.Ordinal) == 4 ? text : text.Replace(',', '.');
        bool isWhole =
            decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
            && decimal.IsInteger(value)
            && value is >= 0 and <= long.MaxValue;
        number = isWhole ? (long)value : 0;
        return isWhole;
    }

    /// <summary>The next field, or an empty one after the last.</summary>
    public ReadOnlySpan<byte> Next()
    {
        ReadOnlySpan<byte> padding = delimiter == '\t' ? " "u8 : " \t"u8;
        _rest = _rest.TrimStart(padding);

        // Files that were joined, or converted twice, have byte-order marks after their start.
        while (_rest.StartsWith("\uFEFF"u8))
        {
            _rest = _rest[3..].TrimStart(padding);
        }

        bool isQuote = _rest is [(byte)'"', ..] || (takesApostrophes && _rest is [(byte)'\'', ..]);
        int close =
            isQuote ? FindClosingQuote(_rest[0])
            : _rest is [(byte)'(' or (byte)'[' or (byte)'{', ..] ? FindClosingBracket(_rest)
            : 0;
        ReadOnlySpan<byte> open = _rest[close..];
        int length =
            delimiter == Blanks ? open.IndexOfAny(padding)
            : delimiter == Arrow ? open.IndexOf("->"u8)
            : open.IndexOf(delimiter);
        ReadOnlySpan<byte> field = (length < 0 ? _rest : _rest[..(close + length)]).TrimEnd(padding);
        _rest = length < 0 ? default : open[(length + (delimiter == Arrow ? 2 : 1))..];
        _rest = delimiter == Blanks ? _rest.TrimStart(padding) : _rest;
        EndedWithDelimiter = length >= 0 && delimiter != Blanks;
        WasQuoted = isQuote && close > 0 && close == field.Length - 1;
        return WasQuoted ? Unescape(field[1..^1])
            : delimiter == Arrow ? field.TrimEnd("<- "u8)
            : field;
    }

    /// <summary>What is inside a row that is one printed tuple or list, perhaps with a comma after it.</summary>
    public static bool TryUnwrap(ReadOnlySpan<byte> row, out ReadOnlySpan<byte> inside)
    {
        row = row.Trim(" \t"u8).TrimEnd((byte)',');
        bool isWrapped =
            row is [(byte)'(' or (byte)'[', _, ..] && FindClosingBracket(row) == row.Length - 1 && row.Contains((byte)',');
        inside = isWrapped ? row[1..^1] : default;
        return isWrapped;
    }

    /// <summary>The place of the bracket that closes the first byte, or 0.</summary>
    private static int FindClosingBracket(ReadOnlySpan<byte> text)
    {
        // The bound keeps a row of brackets that never close from taking quadratic time.
        byte closing = (byte)(text[0] + (text[0] == '(' ? 1 : 2));
        for (int at = 0, depth = 0; at < Math.Min(text.Length, 1 << 12); at++)
        {
            depth +=
                text[at] == text[0] ? 1
                : text[at] == closing ? -1
                : 0;
            if (depth == 0)
            {
                return at;
            }
        }

        return 0;
    }

    private static ReadOnlySpan<byte> Unescape(ReadOnlySpan<byte> field)
    {
        if (!field.Contains((byte)'"'))
        {
            return field;
        }

        byte[] plain = new byte[field.Length];
        int length = 0;
        for (int at = 0; at < field.Length; at += field[at] == '"' ? 2 : 1)
        {
            plain[length++] = field[at];
        }

        return plain.AsSpan(0, length);
    }

    private int FindClosingQuote(byte quote)
    {
        for (int at = 1; at < _rest.Length; at++)
        {
            if (_rest[at] == quote && (++at == _rest.Length || _rest[at] != quote))
            {
                return at - 1;
            }
        }

        HasOpenQuote = true;
        return 0;
    }
}
