using System.Runtime.InteropServices;
using Succinct.Internals.Files;

namespace Succinct.IO.Internals.Files;

/// <summary>An inherited descriptor, used as a program in a pipeline should.</summary>
/// <remarks>It shares the offset with the shell, reports a closed pipe, and waits for one that does not block.</remarks>
internal sealed class DescriptorStream(int descriptor) : Stream
{
    private const int Interrupted = 4;
    private const long Readable = 1;
    private const long Writable = 4;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => Length;
        set => throw new NotSupportedException();
    }

    public override int Read(Span<byte> buffer)
    {
        nint count;
        while ((count = Posix.Read(descriptor, ref MemoryMarshal.GetReference(buffer), buffer.Length)) < 0)
        {
            WaitUntil(Readable);
        }

        return (int)count;
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            nint count = Posix.Write(descriptor, ref MemoryMarshal.GetReference(buffer), buffer.Length);
            if (count < 0)
            {
                WaitUntil(Writable);
            }

            buffer = buffer[(int)Math.Max(0, count)..];
        }
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    private void WaitUntil(long events)
    {
        int error = Marshal.GetLastPInvokeError();
        if (error != Interrupted && error != (OperatingSystem.IsLinux() ? 11 : 35))
        {
            throw new IOException(Marshal.GetPInvokeErrorMessage(error), error);
        }

        long request = (events << 32) | (uint)descriptor;
        _ = Posix.Poll(ref request, 1, -1);
    }
}
