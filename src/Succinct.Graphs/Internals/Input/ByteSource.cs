using System.Text;

namespace Succinct.Graphs.Internals.Input;

/// <summary>Where a graph's bytes come from. It unpacks them, and starts over if the caller's stream can seek.</summary>
/// <param name="origin">The caller's stream, which is read from its current position and left open.</param>
/// <param name="options">The name and the further unpacker.</param>
internal sealed class ByteSource(Stream origin, GraphReadOptions options) : IDisposable
{
    /// <summary>A gzipped graph in a compressed tar has three. The bound stops an archive that holds itself.</summary>
    private const int MaxLayers = 4;

    private readonly long _start = origin.CanSeek ? origin.Position : 0;
    private readonly Stack<Stream> _layers = new();

    public bool CanRestart => origin.CanSeek;

    /// <summary>The name of the innermost file, if any is known.</summary>
    public string? Name { get; private set; } = options.FileName ?? (origin as FileStream)?.Name;

    /// <summary>Where the outermost file lies, if it is one.</summary>
    public string? Path => (origin as FileStream)?.Name;

    /// <summary>The number of bytes that <see cref="Open"/> delivers, if <see cref="ReadAt"/> can reach them.</summary>
    public long? Length { get; private set; }

    /// <summary>Starts reading from the first byte.</summary>
    public PeekStream Open()
    {
        Dispose();
        if (origin.CanSeek)
        {
            origin.Position = _start;
        }

        Length = origin.CanSeek && origin.Length > _start ? origin.Length - _start : null;
        var bytes = new PeekStream(origin);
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
        origin.Position = _start + offset;
        return origin.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
    }

    /// <summary>Turns the bytes into UTF-8, or leaves them in their own code page, without a byte-order mark.</summary>
    public TextBuffer Decode(PeekStream bytes)
    {
        (Encoding? wide, int markLength) = EncodingOf(bytes.Start);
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
    }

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
}
