using System.Text;

namespace Succinct.Graphs.Internals.Input;

/// <summary>Where a graph's bytes come from. It unpacks gzip, and starts over if the origin allows.</summary>
internal sealed class ByteSource : IDisposable
{
    private readonly Func<Stream> _open;
    private readonly bool _ownsOrigin;
    private readonly Stack<Stream> _layers = new();
    private Stream? _origin;
    private long _originStart;

    /// <summary>Reads the caller's stream from its current position, and leaves it open.</summary>
    public ByteSource(Stream stream)
    {
        long start = stream.CanSeek ? stream.Position : 0;
        CanRestart = stream.CanSeek;
        _open = () =>
        {
            if (stream.CanSeek)
            {
                stream.Position = start;
            }

            return stream;
        };
    }

    /// <summary>Reads, and later closes, the streams that a function opens.</summary>
    public ByteSource(Func<Stream> open, bool canRestart) => (_open, _ownsOrigin, CanRestart) = (open, true, canRestart);

    public bool CanRestart { get; }

    /// <summary>The number of bytes that <see cref="Open"/> delivers, if that is known.</summary>
    public long? Length { get; private set; }

    /// <summary>Starts reading from the first byte.</summary>
    public PeekStream Open()
    {
        Dispose();
        _origin = _open();
        _originStart = _origin.CanSeek ? _origin.Position : 0;
        Length = _origin.CanSeek && _origin.Length > _originStart ? _origin.Length - _originStart : null;
        var bytes = new PeekStream(_origin);
        if (bytes.Start.StartsWith(StrictGzipStream.Magic))
        {
            Length = null;
            _layers.Push(new StrictGzipStream(bytes));
            bytes = new PeekStream(_layers.Peek());
        }

        return bytes;
    }

    /// <summary>Turns the bytes into UTF-8, or leaves them in their own code page, without a byte-order mark.</summary>
    public TextBuffer Decode(PeekStream bytes)
    {
        (Encoding? wide, int markLength) = bytes.Start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0, ..] => (new UTF32Encoding(bigEndian: false, false), 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, false), 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, 0),
            [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ => ((Encoding?)null, 0),
        };
        bytes.Skip(markLength);
        if (wide is null)
        {
            return new TextBuffer(bytes);
        }

        _layers.Push(Encoding.CreateTranscodingStream(bytes, wide, Encoding.UTF8, leaveOpen: true));
        return new TextBuffer(_layers.Peek());
    }

    public void Dispose()
    {
        while (_layers.TryPop(out Stream? layer))
        {
            layer.Dispose();
        }

        if (_ownsOrigin)
        {
            _origin?.Dispose();
        }
    }
}
