using Succinct.Internals.Files;
using Succinct.IO.Internals.Files;

namespace Succinct.IO.Internals.Output;

/// <summary>Writes to a file, and blames a failure on the name that the user knows it by.</summary>
internal sealed class NamedOutput(Stream file, string name, bool ownsFile = false) : Stream
{
    /// <summary>The disk gets this much at a time while the work goes on, so that little is left for the last flush.</summary>
    private const int FlushBytes = 1 << 20;

    private long _unflushed;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => Length;
        set => throw new NotSupportedException();
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            file.Write(buffer);
            _unflushed += buffer.Length;
            if (_unflushed >= FlushBytes && file is FileStream { CanSeek: true } onDisk)
            {
                Posix.StartFlush(onDisk);
                _unflushed = 0;
            }
        }
        catch (Exception exception) when (WriteFailure.Is(exception))
        {
            throw new IOException($"cannot write '{name}': {WriteFailure.CauseOf(exception)}", exception);
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() => file.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (ownsFile)
        {
            file.Dispose();
        }

        base.Dispose(disposing);
    }
}
