using System.Security.Cryptography;
using SharpCompress.Compressors.Xz;
using Succinct.IO;

namespace StreamCpi.Input;

/// <summary>The blocks of one xz stream. They are unpacked one by one, since only then can their checks be verified.</summary>
/// <remarks>The index and the footer follow from the blocks, so they are compared with what they have to be.</remarks>
internal static class XzBlocks
{
    public static IEnumerable<Stream> Read(LookaheadStream bytes)
    {
        var recent = new RecentBytes(bytes);
        XZHeader header = XZHeader.FromStream(recent);
        List<(long Packed, long Unpacked)> sizes = [];
        while (bytes.Ahead is not [0, ..])
        {
            long start = bytes.Position;
            using HashAlgorithm? check = CheckOf(header.BlockCheckType);
            var block = new XZBlock(recent, header.BlockCheckType, header.BlockCheckSize);
            var data = new CheckedStream(block, check, () => recent.Last[^header.BlockCheckSize..]);
            yield return data;

            sizes.Add((bytes.Position - start, data.Count));
        }

        RequireIndex(bytes, sizes, header.BlockCheckType);
    }

    private static HashAlgorithm? CheckOf(CheckType type) =>
        type switch
        {
            CheckType.NONE => null,
            CheckType.CRC32 => new Crc(32),
            CheckType.CRC64 => new Crc(64),
            CheckType.SHA256 => new Sha256(),
            _ => throw new NotImplementedException($"a check of kind {(int)type}"),
        };

    private static void RequireIndex(LookaheadStream bytes, List<(long Packed, long Unpacked)> sizes, CheckType type)
    {
        List<byte> index = [];
        bool agrees = ReadNumber() == 0 && ReadNumber() == sizes.Count;

        // The index leaves out the padding of each block.
        agrees = agrees && sizes.TrueForAll(size => ((ReadNumber() + 3) & ~3L) == size.Packed && ReadNumber() == size.Unpacked);
        byte[] padding = new byte[-index.Count & 3];
        byte[] footer = [.. BitConverter.GetBytes((index.Count + padding.Length) / 4), 0, (byte)type];
        using var crc = new Crc(32);
        byte[] rest = [.. padding, .. crc.ComputeHash([.. index, .. padding]), .. crc.ComputeHash(footer), .. footer, .. "YZ"u8];
        if (!agrees || !Array.TrueForAll(rest, expected => bytes.ReadByte() == expected))
        {
            throw new InvalidDataException("the index or the footer does not agree with the blocks");
        }

        long ReadNumber()
        {
            int start = index.Count;
            do
            {
                index.Add((byte)bytes.ReadByte());
            } while (index[^1] >= 0x80 && index.Count - start < 9);
            using var reader = new BinaryReader(new MemoryStream([.. index[start..], 0]));
            return reader.Read7BitEncodedInt64();
        }
    }

    /// <summary>Remembers the last bytes, which after a block are its check, and takes no early end for data.</summary>
    private sealed class RecentBytes(LookaheadStream inner) : ForwardStream
    {
        private const int Kept = 32;

        private readonly byte[] _ring = new byte[Kept];
        private int _next;

        public byte[] Last => [.. _ring[(_next & (Kept - 1))..], .. _ring[..(_next & (Kept - 1))]];

        public override long Position
        {
            get => inner.Position;
            set => throw new NotSupportedException();
        }

        public override int ReadByte() => _ring[_next++ & (Kept - 1)] = (byte)inner.ReadByte();

        public override int Read(Span<byte> buffer)
        {
            inner.ReadExactly(buffer);
            foreach (byte next in buffer[Math.Max(0, buffer.Length - Kept)..])
            {
                _ring[_next++ & (Kept - 1)] = next;
            }

            return buffer.Length;
        }
    }
}
