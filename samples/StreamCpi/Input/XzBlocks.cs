using SharpCompress.Compressors.Xz;
using Succinct.Graphs.Internals.Input;

namespace StreamCpi.Input;

/// <summary>The blocks of one xz stream. They are unpacked one by one, since only then can their checksums be verified.</summary>
internal static class XzBlocks
{
    public static IEnumerable<Stream> Read(LookaheadStream bytes)
    {
        var recent = new RecentBytes(bytes);
        XZHeader header = XZHeader.FromStream(recent);
        while (bytes.Ahead is not [0, ..])
        {
            var block = new XZBlock(recent, header.BlockCheckType, header.BlockCheckSize);
            int width = 8 * header.BlockCheckSize;
            yield return width is 32 or 64
                ? new CheckedStream(block, width) { Agrees = checksum => checksum == recent.Last >> (64 - width) }
                : block;
        }

        XZIndex.FromStream(recent, indexMarkerAlreadyVerified: false);
        XZFooter.FromStream(recent);
    }

    /// <summary>Remembers the last eight bytes, which after a block are its checksum, and takes no early end for data.</summary>
    private sealed class RecentBytes(LookaheadStream inner) : ForwardStream
    {
        public ulong Last { get; private set; }

        public override long Position
        {
            get => inner.Position;
            set => throw new NotSupportedException();
        }

        public override int ReadByte()
        {
            int next = inner.ReadByte();
            Last = (Last >> 8) | ((ulong)next << 56);
            return next;
        }

        public override int Read(Span<byte> buffer)
        {
            inner.ReadExactly(buffer);
            foreach (byte next in buffer[Math.Max(0, buffer.Length - 8)..])
            {
                Last = (Last >> 8) | ((ulong)next << 56);
            }

            return buffer.Length;
        }
    }
}
