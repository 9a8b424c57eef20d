using System.Security.Cryptography;
using Succinct.IO;

namespace StreamCpi.Input;

/// <summary>Unpacked bytes that are held to their checksum, which the decoders of zip and xz do not verify.</summary>
/// <param name="data">The bytes.</param>
/// <param name="check">The kind of checksum, or null if there is none.</param>
/// <param name="stated">Gives the checksum that the file states, once the bytes have ended.</param>
internal sealed class CheckedStream(Stream data, HashAlgorithm? check, Func<byte[]> stated) : ForwardStream
{
    private bool _hasEnded;

    /// <summary>The bytes read so far.</summary>
    public long Count { get; private set; }

    public override int Read(byte[] buffer, int offset, int count)
    {
        count = _hasEnded ? 0 : data.Read(buffer, offset, count);
        Count += count;
        if (count > 0)
        {
            check?.TransformBlock(buffer, offset, count, null, 0);
        }
        else if (!_hasEnded && check is not null)
        {
            check.TransformFinalBlock([], 0, 0);
            _hasEnded = check.Hash.AsSpan().SequenceEqual(stated())
                ? true
                : throw new InvalidDataException("a checksum is wrong");
        }

        return count;
    }

    public override int Read(Span<byte> buffer) => throw new NotSupportedException();
}
