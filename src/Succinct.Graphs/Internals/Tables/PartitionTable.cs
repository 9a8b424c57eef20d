using System.Text;
using Succinct.Graphs.Internals.Input;

namespace Succinct.Graphs.Internals.Tables;

/// <summary>The rows of a partition as text, under any titles and header: a block each, or an id and a block.</summary>
/// <remarks>
/// We write ids as they are, so without a header a row is cut at its last delimiter, and all before that is the id.
/// </remarks>
internal sealed class PartitionTable
{
    /// <summary>Titles and a header are looked for among this many rows.</summary>
    private const int MaxLeadingRows = 12;

    private static readonly string[] BlockWords = ["block", "part", "partition", "cluster", "shard", "membership"];
    private static readonly string[] IdWords = ["id", "node", "vertex", "name"];

    private readonly RowReader _rows;
    private readonly NodeIds? _ids;
    private readonly byte? _delimiter;
    private readonly byte[]? _header;

    /// <summary>The columns, where a header says that they are not an id and then a block.</summary>
    private readonly (int Id, int Block)? _columns;

    /// <summary>Whether quotes around an id are part of it. The first such id tells.</summary>
    private bool? _keepsQuotes;

    private PartitionTable(RowReader rows, NodeIds? ids)
    {
        _rows = rows;
        _ids = ids;
        while (rows.TryPeek(out ReadOnlySpan<byte> line) && Content(line).IsEmpty)
        {
            rows.Consume(line);
        }

        List<(int Index, byte[] Text)> sample =
        [
            .. Sample
                .Lines(rows.Text, keepsComments: true)
                .Select(row => (row.Index, Content(row.Text).ToArray()))
                .Where(row => row.Item2.Length > 0),
        ];
        _delimiter = DelimiterOf([.. sample.Select(row => row.Text)]);
        int leading = CountLeading([.. sample.Take(MaxLeadingRows).Select(row => row.Text)]);
        if (leading == 0)
        {
            return;
        }

        for (long last = rows.Line + sample[leading - 1].Index; rows.Line <= last && rows.TryPeek(out ReadOnlySpan<byte> line);)
        {
            rows.Consume(line);
        }

        _header = sample[leading - 1].Text;
        _columns =
            _delimiter is byte delimiter && leading < sample.Count
                ? ColumnsOf(Sample.Split(_header, delimiter), Sample.Split(sample[leading].Text, delimiter).Length)
                : null;
    }

    private static ReadOnlySpan<byte> Delimiters => "\t;|,:= "u8;

    /// <summary>The line of the row that was last read.</summary>
    public long Line => _rows.Line;

    /// <summary>Unpacks a file, and reads it as a table unless it starts with a signature.</summary>
    public static T Read<T>(
        Stream stream,
        NodeIds? ids,
        ReadOnlySpan<byte> signature,
        Func<Stream, T> readBinary,
        Func<PartitionTable, T> readText,
        CancellationToken cancellationToken
    )
    {
        using var source = new ByteSource(stream, new GraphReadOptions());
        using IDisposable watch = source.Watch(cancellationToken);
        PeekStream bytes = source.Open();
        return bytes.Start.StartsWith(signature)
            ? readBinary(bytes)
            : readText(new PartitionTable(new RowReader(source.Decode(bytes)), ids));
    }

    /// <summary>A whole number from -1 up, however an export spells it, or null.</summary>
    public static long? NumberOf(ReadOnlySpan<byte> cell) =>
        Fields.TryParseWhole(cell, out long number) ? number
        : cell is [(byte)'-', .. var size] && Fields.TryParseWhole(size, out number) && number == 1 ? -1
        : null;

    /// <summary>A cell as a message shows it.</summary>
    public static string Quote(ReadOnlySpan<byte> cell) => TextBuffer.Quote(cell);

    /// <summary>Gives the next row's id, which is empty if it has none, and its block. Both last until the next call.</summary>
    public bool TryRead(out ReadOnlySpan<byte> id, out ReadOnlySpan<byte> block)
    {
        while (_rows.TryPeek(out ReadOnlySpan<byte> line))
        {
            _rows.Consume(line);
            line = Content(line);
            if (line.IsEmpty || line.SequenceEqual(_header))
            {
                continue;
            }

            if (_columns is (int idColumn, int blockColumn))
            {
                id = CellOf(line, idColumn, _delimiter!.Value);
                block = CellOf(line, blockColumn, _delimiter.Value);
            }
            else
            {
                Cut(line, _delimiter, out id, out block);
                id = IsQuoted(id) && !(_keepsQuotes ??= IsNode(id)) ? Unquote(id) : id;
            }

            return true;
        }

        id = block = default;
        return false;
    }

    private static bool IsQuoted(ReadOnlySpan<byte> cell) => cell.Trim((byte)' ') is [(byte)'"', .., (byte)'"'];

    private static ReadOnlySpan<byte> Unquote(ReadOnlySpan<byte> cell) => IsQuoted(cell) ? CellOf(cell, 0, (byte)'\n') : cell;

    private static ReadOnlySpan<byte> CellOf(ReadOnlySpan<byte> line, int column, byte delimiter)
    {
        var fields = new Fields(line, delimiter);
        while (column-- > 0)
        {
            fields.Next();
        }

        return fields.Next();
    }

    /// <summary>Cuts a row at the table's delimiter, or else at any usual one.</summary>
    private static void Cut(ReadOnlySpan<byte> line, byte? delimiter, out ReadOnlySpan<byte> id, out ReadOnlySpan<byte> block)
    {
        int split = delimiter is byte own && line.LastIndexOf(own) is >= 0 and int place ? place : line.LastIndexOfAny(" \t,;"u8);
        id = line[..Math.Max(0, split)];
        block = Unquote(line[(split + 1)..].Trim(" \t"u8));
    }

    private static bool IsNumber(ReadOnlySpan<byte> cell) => Fields.TryParseWhole(cell.TrimStart((byte)'-'), out _);

    /// <summary>Whether a row is a number alone, or has several cells of which the first or the last is a number.</summary>
    private static bool Fits(byte[] row, byte? delimiter)
    {
        if (delimiter is not byte own)
        {
            return !row.AsSpan().Contains((byte)',') && IsNumber(Unquote(row));
        }

        Cut(row, own, out _, out ReadOnlySpan<byte> last);
        return row.AsSpan().Contains(own) && (IsNumber(last) || IsNumber(CellOf(row, 0, own)));
    }

    /// <summary>What most rows fit. Of equals the last rows decide, since titles come first.</summary>
    private static byte? DelimiterOf(List<byte[]> rows)
    {
        byte?[] candidates = [null, .. Delimiters.ToArray().Select(delimiter => (byte?)delimiter)];
        return candidates.MaxBy(delimiter =>
            (2 * rows.Count(row => Fits(row, delimiter))) + (rows.Count > 0 && Fits(rows[^1], delimiter) ? 1 : 0)
        );
    }

    /// <summary>A row without its padding, or nothing for a comment or a spreadsheet's empty row.</summary>
    private ReadOnlySpan<byte> Content(ReadOnlySpan<byte> line)
    {
        // Names may start like comments or with blanks, and we write a tab after them.
        bool mayBeName = _ids is not null && line.Contains((byte)'\t');
        line = line.TrimEnd(" \t,;|"u8);
        line = line.StartsWith("\uFEFF"u8) ? line[3..] : line;
        line = mayBeName ? line : line.TrimStart(" \t"u8);
        bool isComment = RowReader.IsComment(line) && !mayBeName;
        return isComment && !(_ids is not null && _delimiter is byte own and not Fields.Blanks && IsNode(CellOf(line, 0, own)))
            ? default
            : line;
    }

    private bool IsNode(ReadOnlySpan<byte> id) => _ids is null ? IsNumber(id) : _ids.IndexOf(Encoding.UTF8.GetString(id)) >= 0;

    /// <summary>The rows up to the last one that does not fit, as long as none of them is about a node.</summary>
    private int CountLeading(List<byte[]> rows)
    {
        // Scotch starts a mapping with the count of its rows.
        int leading =
            _delimiter is not null
            && rows is [var first, var second, ..]
            && !first.AsSpan().ContainsAnyExceptInRange((byte)'0', (byte)'9')
            && Fits(second, _delimiter)
                ? 1
                : 0;
        for (int index = leading; index < rows.Count; index++)
        {
            bool isIndexHeader = _delimiter is byte own && CellOf(rows[index], 0, own).IsEmpty;
            if (!isIndexHeader && IsAboutANode(rows[index]))
            {
                break;
            }

            leading = isIndexHeader || !Fits(rows[index], _delimiter) ? index + 1 : leading;
        }

        return leading < rows.Count ? leading : 0;
    }

    private bool IsAboutANode(byte[] row)
    {
        Cut(row, _delimiter, out ReadOnlySpan<byte> id, out ReadOnlySpan<byte> block);
        return id.IsEmpty
            ? block is [(byte)'-' or (>= (byte)'0' and <= (byte)'9'), ..] || IsNode(block)
            : IsNode(id) || IsNode(Unquote(id).Trim(" \t"u8)) || (_delimiter is byte own && IsNode(CellOf(row, 0, own)));
    }

    private (int Id, int Block)? ColumnsOf(string[] header, int width)
    {
        // R leaves the column of its row names out of the header.
        string[] words = [.. Enumerable.Repeat("", header.Length == width - 1 ? 1 : 0), .. header.Select(Headings.Simplify)];
        if (words.Length != width)
        {
            return null;
        }

        int[] open = [.. Enumerable.Range(0, width).Where(column => width == 2 || !Headings.IsIndex(words[column]))];
        int block = open.LastOrDefault(
            column => BlockWords.Any(word => words[column].StartsWith(word, StringComparison.Ordinal)),
            -1
        );
        block = block < 0 && open.Length is 1 or 2 ? open[^1] : block;
        int[] others = [.. open.Where(column => column != block)];
        int id = others.Length == 1 ? others[0] : others.FirstOrDefault(column => IdWords.Any(words[column].Contains), -1);
        return id < 0 || block < 0
                ? throw _rows.Fault("it is not clear which columns are the id and the block. Head them 'id' and 'block'")
            : (id, block, width) is (0, 1, 2) ? null
            : (id, block);
    }
}
