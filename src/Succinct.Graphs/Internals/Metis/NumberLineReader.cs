using System.Numerics;
using Succinct.Graphs.Internals.Input;

namespace Succinct.Graphs.Internals.Metis;

/// <summary>Reads lines of whole numbers, of any length, and skips comment lines.</summary>
/// <remarks>
/// Lines go into a <see cref="NodeBatch"/> as if they were neighbour lists, each number less 1. For an unweighted graph
/// that is already the result. Text that the vector parser declines is read a byte at a time, which also finds the errors.
/// </remarks>
internal sealed class NumberLineReader(TextBuffer text, long linesBefore = 0)
{
    private readonly VectorNumberParser _parser = new();

    /// <summary>For each comment in the current batch, the number of lines before it.</summary>
    private readonly List<int> _comments = [];
    private long _firstLine = linesBefore + 1;
    private int _lineCount;
    private bool _inComment;

    /// <summary>Whether that comment follows numbers, so that its line counts.</summary>
    private bool _isCommentTrailing;

    /// <summary>
    /// Whether to keep the text from the vector parser, which a header's long edge count would put in its slower form.
    /// </summary>
    private bool _isCautious;

    /// <summary>The most numbers that a line may have. It stops a line without end from filling the memory.</summary>
    public long MaxNumbers { get; set; } = TextBuffer.Capacity;

    public TextBuffer Text => text;

    /// <summary>Whether the last call read any line.</summary>
    public bool HasLines => _lineCount > 0;

    /// <summary>The number of the last line read.</summary>
    public long LastLine => _firstLine + _lineCount + _comments.Count - 1;

    /// <summary>The line in the file of a line in the current batch.</summary>
    public long LineOf(int index) => _firstLine + index + _comments.Count(before => before <= index);

    /// <summary>
    /// Fills an empty batch with one line, or with all that the window holds. Leaves it empty at the end of the text.
    /// </summary>
    public void Read(NodeBatch batch, bool oneLine = false)
    {
        StartBatch();
        _isCautious = oneLine;
        for (int numbers = 0; batch.Count == 0;)
        {
            if (!text.Unread.Contains((byte)'\n') && !text.Fill() && text.Unread.IsEmpty)
            {
                return;
            }

            ReadOnlySpan<byte> rest = text.Unread;
            int lineEnd = oneLine ? rest.IndexOf((byte)'\n') : rest.LastIndexOf((byte)'\n');
            rest = lineEnd >= 0 ? rest[..(lineEnd + 1)] : rest[..^VectorNumberParser.MaxTextBytes];
            for (
                int length;
                !rest.IsEmpty && (lineEnd >= 0 || rest.Length >= VectorNumberParser.MaxTextBytes);
                rest = rest[length..]
            )
            {
                length = Parse(rest[..Math.Min(rest.Length, VectorNumberParser.MaxTextBytes)], batch, ref numbers);
                text.Consume(length);
            }

            _lineCount = batch.Count;
            if (batch.Count == 0)
            {
                StartBatch();
            }
        }
    }

    private void StartBatch()
    {
        _firstLine = LastLine + 1;
        _lineCount = 0;
        _comments.Clear();
    }

    /// <summary>Parses up to the last place where no number is cut, and returns how far that is.</summary>
    private int Parse(ReadOnlySpan<byte> piece, NodeBatch batch, ref int numbers)
    {
        int length = piece.LastIndexOfAnyExceptInRange((byte)'0', (byte)'9') + 1;
        length -= length > 1 && piece[length - 1] == '+' ? 1 : 0;
        piece = length > 0 ? piece[..length] : piece;
        if (numbers - batch.ArcCount > MaxNumbers)
        {
            throw new GraphFormatException(
                LineOf(batch.Count),
                $"the line has more than {MaxNumbers} numbers, too many for the header's counts"
            );
        }

        batch.Reserve(batch.Count + piece.Length, numbers + (piece.Length / 2) + 1);
        if (length == 0 && !_inComment)
        {
            throw new GraphFormatException(LineOf(batch.Count), $"the number {TextBuffer.Quote(piece)} is too large");
        }

        if (_inComment || _isCautious || !Vector.IsHardwareAccelerated || !_parser.TryParse(piece, batch, ref numbers))
        {
            ParseBytewise(piece, batch, ref numbers);
        }

        return piece.Length;
    }

    private void ParseBytewise(ReadOnlySpan<byte> piece, NodeBatch batch, ref int numbers)
    {
        for (int at = 0; at < piece.Length; at++)
        {
            byte current = piece[at];
            if (_inComment && !(_isCommentTrailing && current == '\n'))
            {
                _inComment = current != '\n';
                if (!_inComment)
                {
                    _comments.Add(batch.Count);
                }
            }
            else if (current == '\n')
            {
                batch.Offsets[++batch.Count] = numbers;
                _inComment = false;
            }
            else if (current == '%' || (current == '#' && numbers > batch.ArcCount))
            {
                _inComment = true;
                _isCommentTrailing = numbers > batch.ArcCount;
            }
            else if (current is not ((byte)' ' or (byte)'\t' or (byte)'\v' or (byte)'\f'))
            {
                batch.Targets[numbers++] = ParseNumber(piece[at..], batch, out int length) - 1;
                at += length - 1;
            }
        }
    }

    private long ParseNumber(ReadOnlySpan<byte> rest, NodeBatch batch, out int length)
    {
        long value = 0;
        for (
            length = rest is [(byte)'+', >= (byte)'0' and <= (byte)'9', ..] ? 1 : 0;
            length < rest.Length && rest[length] is not ((byte)' ' or (>= (byte)'\t' and <= (byte)'\f') or (byte)'%');
            length++
        )
        {
            uint digit = (uint)(rest[length] - '0');
            if (digit > 9 || value > (long.MaxValue - digit) / 10)
            {
                string token = TextBuffer.Quote(rest.IndexOfAny(" \t\n"u8) is >= 0 and int end ? rest[..end] : rest);
                throw new GraphFormatException(
                    LineOf(batch.Count),
                    digit <= 9 ? $"the number {token} is too large"
                        : rest[0] == '-' ? $"{token} is negative, and a METIS graph has no negative numbers"
                        : $"{token} is not a whole number, and a METIS graph has nothing else"
                );
            }

            value = (10 * value) + digit;
        }

        return value;
    }
}
