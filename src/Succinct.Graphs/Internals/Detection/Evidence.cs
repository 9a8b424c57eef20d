using System.Text;
using Succinct.Graphs.Internals.Input;

namespace Succinct.Graphs.Internals.Detection;

/// <summary>An input as far as it can be seen without consuming it: its name, its first bytes and its first rows.</summary>
internal sealed class Evidence
{
    private readonly PeekStream _bytes;

    public Evidence(ByteSource source, GraphReadOptions options)
    {
        Source = source;
        Options = options;
        _bytes = source.Open();
        Start = _bytes.Start.ToArray();
        string file = Path.GetFileName(source.Name ?? "").ToLowerInvariant();
        while (Packings.Suffixes.Contains(Path.GetExtension(file)))
        {
            file = Path.GetFileNameWithoutExtension(file);
        }

        Extension = Path.GetExtension(file);
    }

    public ByteSource Source { get; }

    public GraphReadOptions Options { get; }

    /// <summary>In lower case, without those of compressors.</summary>
    public string Extension { get; }

    /// <summary>The first bytes, unpacked.</summary>
    public byte[] Start { get; }

    /// <summary>Whether the first bytes are no text in any encoding that is read.</summary>
    /// <remarks>
    /// Small binary numbers can pass for wide text without a byte-order mark. Ctrl-A and the ASCII separators are delimiters.
    /// </remarks>
    public bool IsBinary
    {
        get
        {
            (Encoding? wide, int markLength) = ByteSource.EncodingOf(Start);
            string text = (wide ?? Encoding.Latin1).GetString(Start.AsSpan(markLength));
            return text.Count(code => code is '\0' or (> '\x01' and < '\t') or (> '\r' and < '\x1A')) > text.Length / 64
                || (wide is not null && markLength == 0 && text.Count(code => code is < '\t' or > '~') > text.Length / 2);
        }
    }

    /// <summary>
    /// All bytes. It is for binary formats, which have to be recognised before <see cref="Text"/> is asked for.
    /// </summary>
    public PeekStream Bytes => _bytes;

    public TextBuffer Text => field ??= Decode();

    /// <summary>The start of the text, from its first character that is no blank.</summary>
    public string Opening => field ??= Encoding.UTF8.GetString(Text.Unread[..Math.Min(Text.Unread.Length, 2000)]).TrimStart();

    /// <summary>The first line if it is a comment with <c>%</c>, or else nothing.</summary>
    public string Banner => Opening.StartsWith('%') ? Opening.Split('\n')[0] : "";

    /// <summary>The first rows that are neither blank nor comments.</summary>
    public List<(int Index, byte[] Text)> Rows => field ??= Sample.Rows(Text);

    /// <summary>Those of the rows that hold only whole numbers.</summary>
    public List<long[]> NumberRows => field ??= [.. Rows.Select(row => Sample.Numbers(row.Text)).OfType<long[]>()];

    /// <summary>The numbers of the first row, if it has two or more and nothing else.</summary>
    public long[]? Head => Rows.Count > 0 && Sample.Numbers(Rows[0].Text) is { Length: >= 2 } head ? head : null;

    /// <summary>The rows of numbers after the first.</summary>
    public List<long[]> Body => field ??= [.. NumberRows.Skip(1)];

    /// <summary>Whether the rows of numbers are all as long as the first.</summary>
    public bool IsUniform => Body.TrueForAll(row => row.Length == NumberRows[0].Length);

    /// <summary>Whether the rows are all that there is.</summary>
    public bool IsWhole => Text.HasEnded && Rows.Count < Sample.MaxRows;

    /// <summary>Whether the format was told from the shape of the rows alone.</summary>
    public bool IsGuessed { get; set; }

    public GraphFormatException Ambiguous(string reading, GraphFormat format) => Ambiguous(Rows[0].Index + 1, reading, format);

    private TextBuffer Decode()
    {
        TextBuffer text = Source.Decode(_bytes);
        text.Fill();
        return text;
    }

    public static GraphFormatException Ambiguous(long line, string reading, GraphFormat format) =>
        new(
            line,
            $"this could be {reading} or an edge list. Say which, with GraphReadOptions.Format = {format} or "
                + "GraphReadOptions.Format = EdgeList"
        );
}
