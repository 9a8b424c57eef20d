using Succinct.Graphs.Internals.Input;

namespace StreamCpi.Input;

/// <summary>Buffers a stream for a decoder that reads a byte at a time, and tells whether any is left.</summary>
internal sealed class LookaheadStream(Stream inner) : ForwardStream
{
    private readonly byte[] _buffer = new byte[1 << 16];
    private int _next;
    private int _end;

    public bool HasMore
    {
        get
        {
            if (_next == _end)
            {
                (_next, _end) = (0, inner.Read(_buffer));
            }

            return _next < _end;
        }
    }

    /// <summary>Throws at the end: the decoder would take -1 for data.</summary>
    public override int ReadByte() => HasMore ? _buffer[_next++] : throw new EndOfStreamException("it ends too early");

    public override int Read(Span<byte> buffer)
    {
        int count = HasMore ? Math.Min(buffer.Length, _end - _next) : 0;
        _buffer.AsSpan(_next, count).CopyTo(buffer);
        _next += count;
        return count;
    }
}
