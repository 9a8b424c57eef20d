using System.Buffers.Text;
using System.Globalization;

namespace Succinct.Graphs.Internals.Input;

/// <summary>Walks the fields of one row. Padding and quotes are removed.</summary>
/// <param name="row">The row.</param>
/// <param name="delimiter">What separates fields. <see cref="Blanks"/> stands for any stretch of spaces and tabs.</param>
internal ref struct Fields(ReadOnlySpan<byte> row, byte delimiter)
{
    public const byte Blanks = (byte)' ';

    private ReadOnlySpan<byte> _rest = row;

    /// <summary>Whether a field began with a quote that the row does not close.</summary>
    public bool HasOpenQuote { get; private set; }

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

        int close = _rest is [(byte)'"', ..] ? FindClosingQuote() : 0;
        int length = delimiter == Blanks ? _rest[close..].IndexOfAny(padding) : _rest[close..].IndexOf(delimiter);
        ReadOnlySpan<byte> field = (length < 0 ? _rest : _rest[..(close + length)]).TrimEnd(padding);
        _rest = length < 0 ? default : _rest[(close + length + 1)..];
        return close > 0 && close == field.Length - 1 ? Unescape(field[1..^1].Trim(" \t"u8)) : field;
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

    private int FindClosingQuote()
    {
        for (int at = 1; at < _rest.Length; at++)
        {
            if (_rest[at] == '"' && (++at == _rest.Length || _rest[at] != '"'))
            {
                return at - 1;
            }
        }

        HasOpenQuote = true;
        return 0;
    }
}
