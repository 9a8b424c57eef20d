using System.Text;

namespace Succinct.Graphs.Internals.Input;

/// <summary>A window on a text in which every line, the last too, ends with a single LF.</summary>
/// <remarks>
/// <code>
/// | margin of blanks | consumed | Unread | free | margin |
/// </code>
/// The margins let vector loads reach before the first byte and after the last.
/// </remarks>
internal sealed class TextBuffer
{
    /// <summary>
    /// Large enough to hide the cost of a read, small enough to stay in the L2 cache with what is parsed from it.
    /// </summary>
    public const int Capacity = 1 << 16;

    private const int Margin = 128;
    private const int MostHeld = 32;

    private readonly Stream _stream;
    private byte[] _bytes = new byte[Margin + Capacity + Margin];
    private int _start = Margin;
    private int _end = Margin;

    /// <summary>The bytes after <see cref="Unread"/> whose meaning depends on what follows: CRs, and the Ctrl-Z of DOS.</summary>
    private int _held;
    private bool _atLineStart = true;

    /// <summary>The position of the window's first byte.</summary>
    private long _origin;

    /// <param name="stream">The text.</param>
    /// <param name="position">The offset of its first byte in its file, or null if the file holds it in another form.</param>
    public TextBuffer(Stream stream, long? position = null)
    {
        (_stream, _origin, IsVerbatim) = (stream, position ?? 0, position is not null);
        _bytes.AsSpan(0, Margin).Fill((byte)' ');
    }

    public ReadOnlySpan<byte> Unread => _bytes.AsSpan(_start, _end - _start);

    /// <summary>The bytes before <see cref="Unread"/>.</summary>
    public long Position => _origin + _start - Margin;

    /// <summary>Whether <see cref="Position"/> is an offset in the file, since no byte has been dropped or recoded.</summary>
    public bool IsVerbatim { get; private set; }

    /// <summary>Whether <see cref="Unread"/> is all that is left.</summary>
    public bool HasEnded { get; private set; }

    /// <summary>Some bytes as they might be shown in a message: short, and without control characters.</summary>
    public static string Quote(ReadOnlySpan<byte> text)
    {
        const int MaxShown = 40;
        string shown = Encoding.UTF8.GetString(text[..Math.Min(text.Length, MaxShown)]);
        return "'"
            + string.Concat(shown.Select(c => char.IsControl(c) ? $"\\x{(int)c:X2}" : c.ToString()))
            + (text.Length > MaxShown ? "...'" : "'");
    }

    /// <summary>Makes the window larger, for a line that has to be seen whole.</summary>
    public void Grow(int factor) => Array.Resize(ref _bytes, ((_bytes.Length - (2 * Margin)) * factor) + (2 * Margin));

    public void Consume(int count) => _start += count;

    /// <summary>Reads until the window is full or the text ends. Returns whether <see cref="Unread"/> grew.</summary>
    /// <remarks>Filling completely makes what parsers see independent of how the stream cuts its reads.</remarks>
    public bool Fill()
    {
        int kept = _end - _start;
        _bytes.AsSpan(_start, kept + _held).CopyTo(_bytes.AsSpan(Margin));
        (_origin, _start, _end) = (Position, Margin, Margin + kept);
        while (!HasEnded && _end + _held < _bytes.Length - Margin)
        {
            int count = _stream.Read(_bytes, _end + _held, _bytes.Length - Margin - _end - _held);
            HasEnded = count == 0;
            Span<byte> fresh = _bytes.AsSpan(_end, _held + count);
            _held = HasEnded ? 0 : Math.Min(MostHeld, fresh.Length - fresh.TrimEnd("\r\x1A"u8).Length);
            int length = UnifyLineEnds(HasEnded ? fresh.TrimEnd((byte)0x1A) : fresh[..^_held]);
            fresh[^_held..].CopyTo(fresh[length..]);
            _end += length;
            IsVerbatim &= length + _held == fresh.Length;
            _atLineStart = length == 0 ? _atLineStart : fresh[length - 1] == '\n';
            if (HasEnded && !_atLineStart)
            {
                _bytes[_end++] = (byte)'\n';
            }
        }

        return _end - _start > kept;
    }

    /// <summary>Drops the CRs before an LF and turns all others into LF, in place. Returns the new length.</summary>
    private static int UnifyLineEnds(Span<byte> text)
    {
        int written = 0;
        for (int read = 0; read < text.Length;)
        {
            int length = text[read..].IndexOf((byte)'\r') is >= 0 and int found ? found : text.Length - read;
            if (written < read)
            {
                text.Slice(read, length).CopyTo(text[written..]);
            }

            read += length;
            written += length;
            int returns = 0;
            for (; read < text.Length && text[read] == '\r'; read++)
            {
                returns++;
            }

            for (bool endsWithFeed = read < text.Length && text[read] == '\n'; returns > 0 && !endsWithFeed; returns--)
            {
                text[written++] = (byte)'\n';
            }
        }

        return written;
    }
}
