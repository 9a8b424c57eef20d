using System.Text;
using Succinct.RunLength;
using Succinct.Tool.Cells;

namespace Succinct.Tool.Input;

/// <summary>What is to be imported, where to, and with which flags.</summary>
/// <param name="Path">The input.</param>
/// <param name="Target">The saved vector or the log.</param>
/// <param name="Types">The types that the user has given.</param>
/// <param name="Progress">Is told the share of the input that a pass has read. It throws to cancel.</param>
/// <param name="Notes">Is told what was left out.</param>
internal sealed record ImportJob(string Path, string Target, GivenTypes Types, IProgress<double> Progress, TextWriter Notes)
{
    /// <summary>
    /// Stands for bytes that are no UTF-8, so that the line that has them can be named. No text has these two chars.
    /// </summary>
    public const string BrokenBytes = "\uFFFE\uFFFF";

    /// <summary>A batch of text ends once it has so many chars.</summary>
    public const int MostBatchChars = 1 << 19;

    private static readonly Encoding Utf8 = Encoding.GetEncoding(
        "utf-8",
        EncoderFallback.ExceptionFallback,
        new DecoderReplacementFallback(BrokenBytes)
    );

    public Notation Notation { get; init; } = new(null, null);

    public char? Separator { get; init; }

    /// <summary>The rows of a batch. A wide table has fewer, to bound the memory.</summary>
    public static int BatchRows(int columnCount) => Math.Clamp((1 << 16) / columnCount, 16, 4096);

    public static void RequireText(ReadOnlySpan<char> text, long line)
    {
        if (
            text.ContainsAny('\0', BrokenBytes[0])
            && (text.Contains('\0') || text.Contains(BrokenBytes, StringComparison.Ordinal))
        )
        {
            throw new InvalidDataException(
                $"Line {line} is not UTF-8 text, or has a NUL. Save the file as UTF-8, or as UTF-16 with a byte order mark."
            );
        }
    }

    public FileStream Open()
    {
        var file = new FileStream(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        if (!file.CanSeek)
        {
            file.Dispose();
            throw new IOException($"'{Path}' is a pipe. An import needs a file, since it may read its input twice.");
        }

        return file;
    }

    public StreamReader OpenText() => new(Open(), Utf8, detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 16);

    public void Report(StreamReader text) =>
        Progress.Report((double)text.BaseStream.Position / Math.Max(1, text.BaseStream.Length));

    /// <summary>The field of each column that the log or the user has settled, and null for the others.</summary>
    public TableField?[] GivenFields(string[] columns)
    {
        if (columns.GroupBy(name => name).FirstOrDefault(same => same.Count() > 1) is { Key: string twice })
        {
            throw new InvalidDataException($"Two columns have the name {twice}. Rename one.");
        }

        TableField?[] given = Types.FieldsOf(columns);
        if (RunLengthTableWriter.FieldsFor(Target, columns) is not IReadOnlyList<TableField> stored)
        {
            return given;
        }

        return stored.Where((own, column) => (given[column]?.Type ?? own.Type) != own.Type).FirstOrDefault() is TableField other
            ? throw new ArgumentException($"--types cannot change the log's field {other.Name}, which is {other.Type.Name}.")
            : [.. stored];
    }
}
