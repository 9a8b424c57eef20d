using Succinct.IO;

namespace Succinct.Tests.Support;

/// <summary>A pipe: it cannot seek, and delivers only a few bytes a read.</summary>
internal sealed class TrickleStream(byte[] bytes, int mostPerRead = 1) : ForwardStream
{
    public int Delivered { get; private set; }

    public override int Read(Span<byte> buffer)
    {
        int count = Math.Min(Math.Min(buffer.Length, mostPerRead), bytes.Length - Delivered);
        bytes.AsSpan(Delivered, count).CopyTo(buffer);
        Delivered += count;
        return count;
    }
}
