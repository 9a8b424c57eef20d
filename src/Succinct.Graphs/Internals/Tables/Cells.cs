using System.Buffers;
using System.Globalization;
using System.Text;

namespace Succinct.Graphs.Internals.Tables;

internal enum CellKind
{
    Missing,
    Integer,
    Decimal,
    Date,
    Symbol,
    Name,
}

/// <summary>What a cell of a table is, by its looks.</summary>
internal static class Cells
{
    private static readonly SearchValues<char> ArrowParts = SearchValues.Create("-=<>");

    /// <summary>Whether a spreadsheet wrote this in place of a value.</summary>
    public static bool IsSpreadsheetError(ReadOnlySpan<byte> cell) =>
        cell is [(byte)'#', ..]
        && cell.Length <= 8
        && Encoding.Latin1.GetString(cell)
            is "#N/A"
                or "#NV"
                or "#REF!"
                or "#VALUE!"
                or "#WERT!"
                or "#NAME?"
                or "#DIV/0!"
                or "#NUM!"
                or "#NULL!"
                or "#SPILL!"
                or "#CALC!"
                or "#ERROR!"
                or "#BEZUG!";

    /// <summary>Whether R, pandas or a database wrote this for a gap. Among names, words of ordinary text do not count.</summary>
    public static bool IsGap(ReadOnlySpan<byte> cell, bool amongIntegers) =>
        cell is [(byte)'N' or (byte)'n' or (byte)'\\' or (byte)'<', ..]
        && cell.Length <= 4
        && Encoding.Latin1.GetString(cell) switch
        {
            "NA" or "NaN" or "N/A" or "NULL" or "\\N" or "<NA>" => true,
            "nan" or "null" or "None" or "n/a" or "na" => amongIntegers,
            _ => false,
        };

    /// <summary>Whether a cell labels a row of totals, or is a number in some other spelling than plain digits.</summary>
    public static bool IsStray(ReadOnlySpan<byte> cell) =>
        cell.Length < 40
        && cell.ContainsAnyExceptInRange((byte)'-', (byte)'9')
        && Encoding.UTF8.GetString(cell).Trim().ToLowerInvariant() is var text
        && (
            text.TrimEnd(':')
                is "total"
                    or "totals"
                    or "grand total"
                    or "sum"
                    or "summe"
                    or "gesamt"
                    or "inf"
                    or "-inf"
                    or "infinity"
            || (
                text.Any(letter => !char.IsAsciiDigit(letter))
                && text is [var first, ..]
                && char.IsDigit(first)
                && text.All(letter => char.IsDigit(letter) || char.IsWhiteSpace(letter) || letter is ',' or '\'' or '\u2019')
            )
        );

    /// <summary>Whether a whole number is written as pandas, R and NumPy write a float: 2.0, 1e+05 or 2.000e+00.</summary>
    public static bool IsWholeFloat(ReadOnlySpan<byte> text, out decimal value)
    {
        value = 0;
        return text.TrimStart((byte)'-') is [>= (byte)'1' and <= (byte)'9', ..] or [(byte)'0', (byte)'.' or (byte)'e', ..]
            && text.Length < 32
            && (text.Contains((byte)'+') || (text.Contains((byte)'.') && text.IndexOfAny("eE"u8) < 0))
            && decimal.TryParse(
                text,
                NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent,
                CultureInfo.InvariantCulture,
                out value
            )
            && decimal.IsInteger(value);
    }

    public static CellKind KindOf(string cell)
    {
        byte[] bytes = Encoding.Latin1.GetBytes(cell);
        string shape = ShapeOf(cell.Trim().TrimStart('-'));
        return cell == "" || IsSpreadsheetError(bytes) || IsGap(bytes, amongIntegers: true) ? CellKind.Missing
            : shape == "9" || IsWholeFloat(bytes, out _) ? CellKind.Integer
            : shape is "9.9" or "9,9" or ".9" or "9.9a-9" or "9.9A-9" or "9a-9" or "9.9a+9" ? CellKind.Decimal
            : shape
                is ['9', '-' or '/', '9', '-' or '/', '9', ..]
                    or ['9', ':', '9', ..]
                    or "9.9.9"
                    or ['9', '.', '9', '.', '9', ' ', ..]
                    or "9-Aa-9"
                    or "9 Aa 9"
                    or "Aa 9, 9"
                ? CellKind.Date
            : !cell.AsSpan().ContainsAnyExcept(ArrowParts) ? CellKind.Symbol
            : CellKind.Name;
    }

    public static bool IsIntegerPair(string[] row) =>
        row.Length >= 2 && KindOf(row[0]) == CellKind.Integer && KindOf(row[1]) == CellKind.Integer;

    /// <summary>The cell with each stretch of digits as 9, of capitals as A, and of other letters as a.</summary>
    public static string ShapeOf(string cell)
    {
        var shape = new StringBuilder();
        foreach (char letter in cell)
        {
            char kind =
                char.IsAsciiDigit(letter) ? '9'
                : char.IsAsciiLetterUpper(letter) ? 'A'
                : char.IsAsciiLetter(letter) || letter > 127 ? 'a'
                : letter;
            shape.Append(kind, shape.Length > 0 && shape[^1] == kind ? 0 : 1);
        }

        return shape.ToString();
    }
}
