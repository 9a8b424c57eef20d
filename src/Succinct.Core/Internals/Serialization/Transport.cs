using System.Diagnostics;

namespace Succinct.Internals.Serialization;

/// <summary>A stream, and whether to call it asynchronously. With it one asynchronous method serves both kinds of caller.</summary>
internal readonly struct Transport
{
    private readonly Stream _stream;
    private readonly bool _isAsynchronous;
    private readonly CancellationToken _cancellationToken;

    private Transport(Stream stream, bool isAsynchronous, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(stream);
        _stream = stream;
        _isAsynchronous = isAsynchronous;
        _cancellationToken = cancellationToken;
    }

    public static Transport Blocking(Stream stream) => new(stream, isAsynchronous: false, CancellationToken.None);

    public static Transport Asynchronous(Stream stream, CancellationToken cancellationToken) =>
        new(stream, isAsynchronous: true, cancellationToken);

    /// <summary>The outcome of work on a blocking transport, which has ended by the time that its task is returned.</summary>
    public static T Result<T>(Task<T> task)
    {
        Wait(task);
        return task.Result;
    }

    /// <inheritdoc cref="Result"/>
    public static void Wait(Task task)
    {
        Debug.Assert(task.IsCompleted);
        task.GetAwaiter().GetResult();
    }

    /// <summary>Fills the memory unless the stream ends first, and returns the bytes read.</summary>
    public ValueTask<int> ReadAsync(Memory<byte> bytes)
    {
        _cancellationToken.ThrowIfCancellationRequested();
        return _isAsynchronous
            ? _stream.ReadAtLeastAsync(bytes, bytes.Length, throwOnEndOfStream: false, _cancellationToken)
            : new(_stream.ReadAtLeast(bytes.Span, bytes.Length, throwOnEndOfStream: false));
    }

    public ValueTask WriteAsync(ReadOnlyMemory<byte> bytes)
    {
        _cancellationToken.ThrowIfCancellationRequested();
        if (_isAsynchronous)
        {
            return _stream.WriteAsync(bytes, _cancellationToken);
        }

        _stream.Write(bytes.Span);
        return default;
    }
}
