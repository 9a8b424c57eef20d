using System.Runtime.InteropServices;
using System.Text;
using Succinct.Internals.Serialization;
using Succinct.IO.Internals.Threading;

namespace Succinct.Graphs.Internals.Input;

/// <summary>Where a graph's bytes come from. It unpacks them, and starts over if the caller's stream can seek.</summary>
/// <param name="stream">The caller's stream, which is read from its current position and left open.</param>
/// <param name="options">The name and the further unpacker.</param>
internal sealed class ByteSource(Stream stream, GraphReadOptions options) : IDisposable
{
    /// <summary>A gzipped graph in a compressed tar has three. The bound stops an archive that holds itself.</summary>
    private const int MaxLayers = 4;

    private readonly long _start = stream.CanSeek ? stream.Position : 0;
    private readonly InterruptibleStream _origin = new(stream);
    private readonly Stack<Stream> _layers = new();

    public bool CanRestart => _origin.CanSeek;

    /// <summary>The name of the innermost file, if any is known.</summary>
    public string? Name { get; private set; } = options.FileName ?? FileOf(stream)?.Name;

    /// <summary>Where the outermost file lies, if it is one.</summary>
    public string? Path => FileOf(_origin)?.Name;

    /// <summary>The number of bytes that <see cref="Open"/> delivers, if <see cref="ReadAt"/> can reach them.</summary>
    public long? Length { get; private set; }

    /// <summary>Starts reading from the first byte.</summary>
    public PeekStream Open()
    {
        Dispose();
        if (_origin.CanSeek)
        {
            _origin.Position = _start;
        }

        Length = _origin.CanSeek && _origin.Length > _start ? _origin.Length - _start : null;
        var bytes = new PeekStream(_origin);
        while (Unpack(bytes) is Stream layer)
        {
            _layers.Push(layer);
            Length = null;
            bytes =
                _layers.Count <= MaxLayers
                    ? new PeekStream(layer)
                    : throw new GraphFormatException(0, $"the file is packed more than {MaxLayers} times over");
        }

        return Packings.Of(bytes.Start) is string packing
            ? throw new GraphFormatException(0, $"the file is packed with {packing}, which is unsupported here: unpack it first")
            : bytes;
    }

    /// <summary>The encoding of a text if its characters are wider than a byte, and the length of its byte-order mark.</summary>
    public static (Encoding? Wide, int MarkLength) EncodingOf(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0, ..] => (new UTF32Encoding(bigEndian: false, false), 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, false), 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, 0),
            [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ => (null, 0),
        };

    public int ReadAt(long offset, Span<byte> bytes)
    {
        _origin.Position = _start + offset;
        return _origin.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
    }

    /// <summary>The text from a position on. Unless that is an offset in the file, all before it is read and dropped.</summary>
    public TextBuffer DecodeFrom(long position, bool isVerbatim, CancellationToken cancellationToken)
    {
        TextBuffer text = Decode(Open());
        if (isVerbatim && text.IsVerbatim)
        {
            _origin.Position = _start + position;
            return new TextBuffer(_origin, position);
        }

        while (text.Position < position && text.Fill())
        {
            cancellationToken.ThrowIfCancellationRequested();
            text.Consume((int)Math.Min(text.Unread.Length, position - text.Position));
        }

        return text;
    }

    /// <summary>
    /// A few bytes that tell this file from others. A large one is known by samples, and by when it was written.
    /// </summary>
    public byte[] Fingerprint()
    {
        const int Pieces = 256;
        (long length, long position) = (_origin.Length - _start, _origin.Position);
        byte[] piece = new byte[1 << 18];
        FileStream? sampled = length > (long)Pieces * piece.Length ? FileOf(_origin) : null;
        (uint forwards, uint chained) = (0, 0);
        for (long offset = 0; offset < length; offset += sampled is null ? piece.Length : length / Pieces)
        {
            forwards = Envelope.Accumulate(forwards, piece.AsSpan(0, ReadAt(offset, piece)));
            chained = (chained * 0x9E3779B1) + forwards;
        }

        _origin.Position = position;
        long written = sampled is null ? 0 : File.GetLastWriteTimeUtc(sampled.SafeFileHandle).Ticks;
        return [.. MemoryMarshal.AsBytes<long>([length, written, ((long)chained << 32) | forwards])];
    }

    /// <summary>Lets a token end a stalled read, until the result is disposed of.</summary>
    /// <param name="cancellationToken">The token.</param>
    /// <param name="progress">Is told the share of the bytes that is read, or 0 if it is unknown, on the calling thread.</param>
    public IDisposable Watch(CancellationToken cancellationToken, IProgress<double>? progress = null)
    {
        (long read, long told, int thread) = (0, 0, Environment.CurrentManagedThreadId);
        long length = _origin.CanSeek ? _origin.Length - _start : 0;
        _origin.Token = cancellationToken;
        _origin.OnRead = progress is null
            ? null
            : count =>
            {
                if (
                    (read += count) - told >= Math.Clamp(length / 100, 1 << 16, 1 << 22)
                    && thread == Environment.CurrentManagedThreadId
                )
                {
                    told = read;
                    progress.Report(length > 0 ? Math.Min(1, (double)read / length) : 0);
                }
            };
        return new Watching(_origin);
    }

    /// <summary>Turns the bytes into UTF-8, or leaves them in their own code page, without a byte-order mark.</summary>
    public TextBuffer Decode(PeekStream bytes)
    {
        (Encoding? wide, int markLength) = EncodingOf(bytes.Start);
        bytes.Skip(markLength);
        if (wide is null)
        {
            return new TextBuffer(bytes, Length is null ? null : markLength);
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

        _origin.Dispose();
    }

    private static FileStream? FileOf(Stream stream) => ((stream as InterruptibleStream)?.Origin ?? stream) as FileStream;

    private Stream? Unpack(PeekStream bytes)
    {
        string? entryName = null;
        Stream? layer =
            Packings.Of(bytes.Start) == Packings.Gzip
                ? new StrictGzipStream(bytes)
                : options.Unpacker?.Invoke(bytes, bytes.Start, out entryName);
        Name = entryName ?? Name;
        return layer;
    }

    private sealed class Watching(InterruptibleStream stream) : IDisposable
    {
        public void Dispose()
        {
            (stream.Token, stream.OnRead) = (default, null);
            stream.Dispose();
        }
    }
}
