using Succinct.Graphs;
using Succinct.IO;

namespace StreamCpi.Input;

/// <summary>
/// The parts that a decoder delivers, as one stream. Whatever the decoder throws on bad data becomes one clear message.
/// </summary>
internal sealed class UnpackedStream(string kind, IEnumerable<Stream> parts) : ForwardStream
{
    private readonly IEnumerator<Stream> _parts = parts.GetEnumerator();
    private readonly byte[] _buffer = new byte[1 << 16];
    private Stream _part = Null;

    public static T Guard<T>(string kind, Func<T> decode)
    {
        try
        {
            return decode();
        }
        catch (NotImplementedException exception)
        {
            throw new NotSupportedException(
                $"the {kind} data has a feature that is unsupported ({exception.Message}): unpack it first",
                exception
            );
        }
        catch (Exception exception)
            when (exception is not (GraphFormatException or OutOfMemoryException or NotSupportedException))
        {
            throw new GraphFormatException(
                0,
                $"the {kind} data is damaged or truncated ({exception.Message.TrimEnd('.')})",
                exception
            );
        }
    }

    /// <summary>Copies data that has to be read out of order to a temporary file. A full disk is no damage of the data.</summary>
    public static FileStream CopyToFile(Stream data, string? folder)
    {
        try
        {
            return TemporaryFile.CopyOf(data, folder);
        }
        catch (IOException exception)
        {
            throw new NotSupportedException(
                $"the archive needs a copy: {exception.Message}; --temp-dir names another folder",
                exception
            );
        }
    }

    public override int Read(Span<byte> buffer)
    {
        int wanted = Math.Min(buffer.Length, _buffer.Length);
        int count = wanted == 0 ? 0 : Guard(kind, () => Decode(wanted));
        _buffer.AsSpan(0, count).CopyTo(buffer);
        return count;
    }

    private int Decode(int count)
    {
        int read;
        while ((read = _part.Read(_buffer, 0, count)) == 0)
        {
            _part = Null;
            if (!_parts.MoveNext())
            {
                break;
            }

            _part = _parts.Current;
        }

        return read;
    }

    protected override void Dispose(bool disposing)
    {
        _parts.Dispose();
        base.Dispose(disposing);
    }
}
