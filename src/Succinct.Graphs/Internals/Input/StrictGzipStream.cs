using System.IO.Compression;

namespace Succinct.Graphs.Internals.Input;

/// <summary>
/// Decompresses gzip, and refuses it if it is cut short, which <see cref="GZipStream"/> takes for a normal end.
/// </summary>
/// <remarks>
/// When the source runs dry, the decompressor is fed one more gzip member with known contents. Those come out intact only
/// if the source ended between members.
/// </remarks>
internal sealed class StrictGzipStream : ForwardStream
{
    private readonly SourceThenSeal _source;
    private readonly GZipStream _gzip;
    private long _produced;
    private bool _hasEnded;

    public StrictGzipStream(Stream source)
    {
        _source = new SourceThenSeal(source);
        _gzip = new GZipStream(_source, CompressionMode.Decompress);
    }

    public static ReadOnlySpan<byte> Magic => [0x1F, 0x8B];

    private static ReadOnlySpan<byte> Seal => "the input was whole"u8;

    public override int Read(Span<byte> buffer)
    {
        try
        {
            int count = _hasEnded || buffer.IsEmpty ? 0 : _gzip.Read(buffer);
            if (_source.IsSealing && !_hasEnded)
            {
                _hasEnded = true;
                return IsSeal(buffer[..count]) ? 0 : throw Damaged(null);
            }

            _produced += count;
            return count;
        }
        catch (InvalidDataException exception)
        {
            throw Damaged(exception);
        }
    }

    protected override void Dispose(bool disposing)
    {
        _gzip.Dispose();
        _source.Dispose();
        base.Dispose(disposing);
    }

    private bool IsSeal(ReadOnlySpan<byte> start)
    {
        Span<byte> rest = stackalloc byte[Seal.Length + 1];
        rest = rest[.._gzip.ReadAtLeast(rest, rest.Length, throwOnEndOfStream: false)];
        return Seal.StartsWith(start) && Seal[start.Length..].SequenceEqual(rest);
    }

    private GraphFormatException Damaged(Exception? inner) =>
        new(0, $"the gzip data is {(_source.IsSealing ? "truncated" : "damaged")}, after {_produced} unpacked bytes", inner);

    private sealed class SourceThenSeal(Stream source) : ForwardStream
    {
        private MemoryStream? _seal;

        public bool IsSealing => _seal is not null;

        public override int Read(Span<byte> buffer)
        {
            if (_seal is null)
            {
                int count = source.Read(buffer);
                if (count > 0 || buffer.IsEmpty)
                {
                    return count;
                }

                _seal = new MemoryStream();
                using (var gzip = new GZipStream(_seal, CompressionLevel.NoCompression, leaveOpen: true))
                {
                    gzip.Write(Seal);
                }

                _seal.Position = 0;
            }

            return _seal.Read(buffer);
        }
    }
}
