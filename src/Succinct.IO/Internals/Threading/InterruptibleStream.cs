using System.Collections.Concurrent;

namespace Succinct.IO.Internals.Threading;

/// <summary>A caller's stream for blocking code, whose wait for a stalled read or write ends when a token is cancelled.</summary>
/// <remarks>
/// A blocking call cannot be interrupted, so it is made on a thread of its own, and with a buffer of its own in case it returns
/// after all. Disposing of this stream ends that thread, and leaves both streams usable.
/// </remarks>
/// <param name="inner">The caller's stream.</param>
/// <param name="isAsynchronous">Whether to call only its asynchronous methods.</param>
internal sealed class InterruptibleStream(Stream inner, bool isAsynchronous = false) : Stream
{
    private const int MostBytes = 1 << 16;

    private readonly bool _mayStall =
        inner.GetType() != typeof(MemoryStream) && inner is not (FileStream { CanSeek: true } or InterruptibleStream);
    private BlockingCollection<Action>? _calls;
    private byte[]? _buffer;
    private Task? _pending;

    public CancellationToken Token { get; set; }

    /// <summary>The stream at the bottom.</summary>
    public Stream Origin => (inner as InterruptibleStream)?.Origin ?? inner;

    /// <summary>Is told how many bytes each read brought.</summary>
    public Action<int>? OnRead { get; set; }

    public override bool CanRead => inner.CanRead;

    public override bool CanSeek => inner.CanSeek;

    public override bool CanWrite => inner.CanWrite;

    public override long Length => inner.Length;

    public override long Position
    {
        get => inner.Position;
        set => inner.Position = value;
    }

    private bool IsDirect => !isAsynchronous && !(_mayStall && Token.CanBeCanceled) && _pending is null;

    public override int Read(Span<byte> buffer)
    {
        int count = Math.Min(buffer.Length, MostBytes);
        if (IsDirect)
        {
            count = inner.Read(buffer);
        }
        else
        {
            byte[] own = _buffer ??= new byte[MostBytes];
            Run(
                () => count = inner.Read(own, 0, count),
                async () => count = await inner.ReadAsync(own.AsMemory(0, count), Token).ConfigureAwait(false)
            );
            own.AsSpan(0, count).CopyTo(buffer);
        }

        OnRead?.Invoke(count);
        return count;
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (IsDirect)
        {
            inner.Write(buffer);
            return;
        }

        byte[] own = _buffer ??= new byte[MostBytes];
        for (int count; !buffer.IsEmpty; buffer = buffer[count..])
        {
            RequireIdle();
            buffer[..(count = Math.Min(buffer.Length, MostBytes))].CopyTo(own);
            Run(() => inner.Write(own, 0, count), () => inner.WriteAsync(own.AsMemory(0, count), Token).AsTask());
        }
    }

    public override void Flush()
    {
        if (IsDirect)
        {
            inner.Flush();
            return;
        }

        Run(inner.Flush, () => inner.FlushAsync(Token));
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

    public override void SetLength(long value) => inner.SetLength(value);

    protected override void Dispose(bool disposing)
    {
        Interlocked.Exchange(ref _calls, null)?.CompleteAdding();
        base.Dispose(disposing);
    }

    private void RequireIdle()
    {
        Token.ThrowIfCancellationRequested();
        if (_pending is not null)
        {
            throw new IOException("The stream cannot be used any more, since a call to it was cancelled while it was stalled.");
        }
    }

    private void Run(Action blocking, Func<Task> asynchronous)
    {
        RequireIdle();
        Task call = _pending = isAsynchronous ? asynchronous() : Start(blocking);
        Task.WaitAny([call], Token);
        _pending = null;
        call.GetAwaiter().GetResult();
    }

    private Task Start(Action blocking)
    {
        if (_calls is null)
        {
            IEnumerable<Action> calls = (_calls = []).GetConsumingEnumerable();
            new Thread(() =>
            {
                foreach (Action call in calls)
                {
                    call();
                }
            })
            {
                IsBackground = true,
                Name = "Succinct stream",
            }.Start();
        }

        var task = new Task(blocking);
        _calls.Add(() => task.RunSynchronously(TaskScheduler.Default));
        return task;
    }
}
