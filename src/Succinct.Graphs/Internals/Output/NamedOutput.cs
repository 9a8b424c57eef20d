namespace Succinct.Graphs.Internals.Output;

/// <summary>Writes to a file, and blames a failure on the name that the user knows it by.</summary>
internal sealed class NamedOutput(Stream file, string name, bool ownsFile = false) : Stream
{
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
        }
        catch (Exception exception) when (WriteFailure.Is(exception))
        {
            throw new IOException(
                $"cannot write '{name}': {WriteFailure.CauseOf(exception, (file as FileStream)?.Name ?? name)}",
                exception
            );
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
