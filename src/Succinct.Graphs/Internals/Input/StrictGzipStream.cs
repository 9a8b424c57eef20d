using System.IO.Compression;
using Succinct.IO;

namespace Succinct.Graphs.Internals.Input;

/// <summary>
/// Decompresses gzip, and never takes a truncated member or data after one for the end, as <see cref="GZipStream"/> does.
/// </summary>
/// <remarks>
/// When the source runs dry, the decompressor is fed one more member with known contents. Those come out intact only if the
/// source ended between members. It also stops silently at anything that is no member, somewhere in what it was last fed.
/// So padding that may follow a member is fed apart, and a stop in any other piece means that data would be lost.
/// </remarks>
internal sealed class StrictGzipStream : ForwardStream
{
    private readonly LookaheadStream _bytes;
    private readonly Feeder _feeder;
    private GZipStream _gzip;
    private long _produced;
    private bool _hasEnded;

    public StrictGzipStream(Stream source)
    {
        _bytes = new LookaheadStream(source);
        _feeder = new Feeder(_bytes);
        _gzip = new GZipStream(_feeder, CompressionMode.Decompress, leaveOpen: true);
    }

    private static ReadOnlySpan<byte> Seal => "the input was whole"u8;

    public override int Read(Span<byte> buffer)
    {
        try
        {
            while (!_hasEnded && !buffer.IsEmpty)
            {
                int count = _gzip.Read(buffer);
                if (_feeder.IsSealing)
                {
                    _hasEnded = IsSeal(buffer[..count]) ? true : throw Damaged(null);
                }
                else if (count > 0)
                {
                    _produced += count;
                    return count;
                }
                else
                {
                    _hasEnded = _feeder.FedPadding
                        ? !Packings.HasMember(_bytes, Packings.Gzip)
                        : throw Packings.OtherData(Packings.Gzip);
                    _gzip.Dispose();
                    _gzip = new GZipStream(_feeder, CompressionMode.Decompress, leaveOpen: true);
                }
            }

            return 0;
        }
        catch (InvalidDataException exception)
        {
            throw Damaged(exception);
        }
    }

    protected override void Dispose(bool disposing)
    {
        _gzip.Dispose();
        _feeder.Dispose();
        _bytes.Dispose();
        base.Dispose(disposing);
    }

    private bool IsSeal(ReadOnlySpan<byte> start)
    {
        Span<byte> rest = stackalloc byte[Seal.Length + 1];
        rest = rest[.._gzip.ReadAtLeast(rest, rest.Length, throwOnEndOfStream: false)];
        return Seal.StartsWith(start) && Seal[start.Length..].SequenceEqual(rest);
    }

    private GraphFormatException Damaged(Exception? inner) =>
        new(0, $"the gzip data is {(_feeder.IsSealing ? "truncated" : "damaged")}, after {_produced} unpacked bytes", inner);

    private sealed class Feeder(LookaheadStream source) : ForwardStream
    {
        private MemoryStream? _salt;

        public bool IsSealing => _salt is not null;

        /// <summary>Whether the last piece had only bytes that may be padding.</summary>
        public bool FedPadding { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            if (_salt is null && (buffer.IsEmpty || !source.Ahead.IsEmpty))
            {
                return buffer.IsEmpty
                    ? 0
                    : source.Read(buffer[..PieceOf(source.Ahead[..Math.Min(buffer.Length, source.Ahead.Length)])]);
            }

            if (_salt is null)
            {
                _salt = new MemoryStream();
                using (var gzip = new GZipStream(_salt, CompressionLevel.NoCompression, leaveOpen: true))
                {
                    gzip.Write(Seal);
                }

                _salt.Position = 0;
            }

            return _salt.Read(buffer);
        }

        /// <summary>
        /// Either bytes that may be padding, or those up to the next such that stand before a member or at the end.
        /// </summary>
        private int PieceOf(ReadOnlySpan<byte> bytes)
        {
            int padding = bytes.Length - bytes.TrimStart(Packings.Padding).Length;
            FedPadding = padding > 0;
            int end = bytes[1..].IndexOf((ReadOnlySpan<byte>)[0x1F, 0x8B]) is >= 0 and int member
                ? member + 1
                : bytes.Length - (bytes[^1] == 0x1F ? 1 : 0);
            return FedPadding ? padding : Math.Max(1, bytes[..end].TrimEnd(Packings.Padding).Length);
        }
    }
}
