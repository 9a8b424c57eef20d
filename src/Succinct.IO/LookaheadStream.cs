using Succinct.Internals;

namespace Succinct.IO;

/// <summary>
/// Buffers packed bytes, so that what follows a decoder's last byte can be seen. For one thread.
/// </summary>
/// <param name="inner">The bytes. It stays open.</param>
public sealed class LookaheadStream(Stream inner) : ForwardStream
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

    /// <summary>The bytes that were read or skipped.</summary>
    public override long Position
    {
        get => _dropped + _next;
        set => throw new NotSupportedException();
    }

    /// <summary>Passes over some of the bytes that <see cref="Ahead"/> has shown.</summary>
    public void Skip(int count)
    {
        Throw.IfAbove(count, _end - _next);
        _next += count;
    }

    /// <summary>Throws at the end: a decoder would take -1 for data.</summary>
    public override int ReadByte() =>
        _next < _end || !Ahead.IsEmpty ? _buffer[_next++] : throw new EndOfStreamException("it ends too early");

    /// <inheritdoc/>
    public override int Read(Span<byte> buffer)
    {
        int count = Math.Min(buffer.Length, Ahead.Length);
        _buffer.AsSpan(_next, count).CopyTo(buffer);
        _next += count;
        return count;
    }
}
