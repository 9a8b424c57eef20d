namespace Succinct.Graphs.Internals.Input;

/// <summary>
/// Buffers packed bytes, so that what follows a decoder's last byte can be seen. The console compiles this file too.
/// </summary>
internal sealed class LookaheadStream(Stream inner) : ForwardStream
{
    /// <summary>The longest signature of a compressor.</summary>
    private const int LeastAhead = 8;

    private readonly byte[] _buffer = new byte[1 << 16];
    private int _next;
    private int _end;
    private long _dropped;

    /// <summary>The next bytes. There are enough for a signature, unless the stream ends.</summary>
    public ReadOnlySpan<byte> Ahead
    {
        get
        {
            if (_end - _next < LeastAhead)
            {
                _buffer.AsSpan(_next.._end).CopyTo(_buffer);
                _dropped += _next;
                _end -= _next;
                _next = 0;
                _end += inner.ReadAtLeast(_buffer.AsSpan(_end), LeastAhead, throwOnEndOfStream: false);
            }

            return _buffer.AsSpan(_next.._end);
        }
    }

    public override long Position
    {
        get => _dropped + _next;
        set => throw new NotSupportedException();
    }

    public void Skip(int count) => _next += count;

    /// <summary>Skips the padding after a member, and returns whether another of its kind follows.</summary>
    /// <exception cref="GraphFormatException">Something else follows, which must not vanish.</exception>
    public bool HasMember(string packing)
    {
        while (Ahead.Length - Ahead.TrimStart(Packings.Padding).Length is > 0 and int padding)
        {
            Skip(padding);
        }

        return !Ahead.IsEmpty
            && (Packings.Of(Ahead[..Math.Min(Ahead.Length, LeastAhead)]) == packing ? true : throw OtherData(packing));
    }

    public static GraphFormatException OtherData(string packing) =>
        new(
            0,
            $"other data follows the {packing} data, as when rows are appended to a packed file. Unpack it, and add them to that"
        );

    /// <summary>Throws at the end: a decoder would take -1 for data.</summary>
    public override int ReadByte() =>
        _next < _end || !Ahead.IsEmpty ? _buffer[_next++] : throw new EndOfStreamException("it ends too early");

    public override int Read(Span<byte> buffer)
    {
        int count = Math.Min(buffer.Length, Ahead.Length);
        _buffer.AsSpan(_next, count).CopyTo(buffer);
        _next += count;
        return count;
    }
}
