using System.Buffers;
using nietras.SeparatedValues;

namespace Succinct.Tool.Input;

/// <summary>The rows of a CSV file that are not empty, and their cells without quotes.</summary>
internal sealed class CsvRows : IDisposable
{
    private static readonly SearchValues<char> Unusual = SearchValues.Create("\"\0" + ImportJob.BrokenBytes[0]);

    private readonly SepReader _reader;
    private readonly char _separator;
    private char[] _unescaped = [];
    private bool _hasQuotes;
    private long _nextLine = 1;

    /// <param name="text">The file.</param>
    /// <param name="separator">The char between cells.</param>
    /// <param name="joinsQuoted">Whether separators and line ends between two quotes belong to a cell.</param>
    public CsvRows(TextReader text, char separator, bool joinsQuoted)
    {
        _separator = separator;
        SepReaderOptions options = Sep.New(separator).Reader() with
        {
            HasHeader = false,
            DisableColCountCheck = true,
            DisableQuotesParsing = !joinsQuoted,
        };
        try
        {
            _reader = options.From(text);
        }
        catch (NotSupportedException)
        {
            throw TooLong();
        }
    }

    /// <summary>The line on which the row starts.</summary>
    public long Line { get; private set; }

    /// <summary>The row's cells.</summary>
    public int Count { get; private set; }

    /// <summary>The row's chars.</summary>
    public int Length { get; private set; }

    /// <summary>The empty rows so far.</summary>
    public long EmptyCount { get; private set; }

    public bool MoveNext()
    {
        while (TryAdvance())
        {
            SepReader.Row row = _reader.Current;
            ReadOnlySpan<char> text = row.Span;
            Line = _nextLine;

            // Sep counts in 32 bits, and has no line for the start of its first row.
            _nextLine += unchecked(row.LineNumberToExcl - (int)Line);
            if (!text.ContainsAnyExcept(_separator, ' '))
            {
                EmptyCount++;
                continue;
            }

            Count = row.ColCount;
            Length = text.Length;
            _hasQuotes = text.ContainsAny(Unusual);
            if (_hasQuotes)
            {
                ImportJob.RequireText(text, Line);
            }

            return true;
        }

        return false;
    }

    /// <exception cref="QuoteException">The cell has a quote that is not closed within it.</exception>
    public ReadOnlySpan<char> Cell(int column, out bool isQuoted)
    {
        ReadOnlySpan<char> cell = _reader.Current[column].Span;
        isQuoted = false;
        if (!_hasQuotes || !cell.Contains('"'))
        {
            return cell;
        }

        ReadOnlySpan<char> trimmed = cell.Trim(' ');
        if (trimmed is ['"', .. var inner, '"'] && inner.Count('"') == 2 * inner.Count("\"\""))
        {
            isQuoted = true;
            return inner.Contains('"') ? Unescape(inner) : inner;
        }

        // A quote within a cell, as in 5" disk, is an ordinary char.
        return cell.ContainsAny(_separator, '\r', '\n') || (trimmed[0] == '"' && trimmed.Count('"') % 2 == 1)
            ? throw new QuoteException(
                $"Line {Line}, column {column + 1}: a quote is not closed within its cell. Put the cell in quotes, and "
                    + "double those within it."
            )
            : cell;
    }

    public void Dispose() => _reader.Dispose();

    /// <summary>Makes one quote of each pair. The result is valid until the next call.</summary>
    private ReadOnlySpan<char> Unescape(ReadOnlySpan<char> text)
    {
        _unescaped = _unescaped.Length < text.Length ? new char[2 * text.Length] : _unescaped;
        int length = 0;
        while (text.IndexOf('"') is >= 0 and int quote)
        {
            text[..(quote + 1)].CopyTo(_unescaped.AsSpan(length));
            length += quote + 1;
            text = text[(quote + 2)..];
        }

        text.CopyTo(_unescaped.AsSpan(length));
        return _unescaped.AsSpan(0, length + text.Length);
    }

    private bool TryAdvance()
    {
        try
        {
            return _reader.MoveNext();
        }
        catch (NotSupportedException)
        {
            throw TooLong();
        }
    }

    private QuoteException TooLong() =>
        new($"The row on line {_nextLine} has a quote that is never closed, or has more than 16 million chars.");
}

/// <summary>A quote has made one cell of several.</summary>
internal sealed class QuoteException(string message) : Exception(message);
