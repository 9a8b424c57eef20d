using Succinct.IO;

namespace Succinct.Graphs.Internals.Input;

/// <summary>Shows a stream's first bytes and then delivers them with the rest. It does not own the stream.</summary>
internal sealed class PeekStream : ForwardStream
{
    /// <summary>A tar header, the longest signature that is looked for.</summary>
    private const int PeekBytes = 512;

    private readonly Stream _inner;
    private ReadOnlyMemory<byte> _start;

    public PeekStream(Stream inner)
    {
        _inner = inner;
        byte[] start = new byte[PeekBytes];
        _start = start.AsMemory(0, inner.ReadAtLeast(start, PeekBytes, throwOnEndOfStream: false));
    }

    /// <summary>What has been looked at and not yet read.</summary>
    public ReadOnlySpan<byte> Start => _start.Span;

    public void Skip(int count) => _start = _start[count..];

    public override int Read(Span<byte> buffer)
    {
        if (_start.IsEmpty)
        {
            return _inner.Read(buffer);
        }

        int count = Math.Min(buffer.Length, _start.Length);
        Start[..count].CopyTo(buffer);
        Skip(count);
        return count;
    }
}
