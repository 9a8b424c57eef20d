using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Files;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Log;
using Succinct.RunLength.Internals.Saving;
using Succinct.RunLength.Internals.Summaries;

namespace Succinct.RunLength;

/// <summary>
/// A run-length vector in a folder. It grows by appending, may be far larger than memory, and loses nothing that was flushed.
/// </summary>
/// <remarks>
/// After a kill or a power cut it holds all that was flushed, perhaps more, and always a prefix of what was appended. One thread
/// uses the log, and any may read its snapshots. Once a write has failed, dispose the log and open it again.
/// </remarks>
[DebuggerDisplay("Length = {Length}, RemovedCount = {RemovedCount}")]
public sealed class RunLengthLog<T> : IDisposable, IAsyncDisposable
{
    private readonly LogStore<T> _store;
    private readonly string _path;
    private SummaryCache? _summaries;

    /// <summary>The run of the first element, once a snapshot has looked it up.</summary>
    private long? _firstRun;

    /// <summary>False while a flush may be running on another thread, after a failure, and once disposed.</summary>
    private bool _isReady = true;
    private Task? _flushing;
    private Exception? _failure;
    private bool _isDisposed;

    internal RunLengthLog(IFolder folder)
    {
        (_store, _path) = (new LogStore<T>(folder), folder.Path);
        try
        {
            _store.Open();
        }
        catch
        {
            _store.Dispose();
            throw;
        }
    }

    /// <summary>The number of elements.</summary>
    public long Length => _store.End - _store.Start;

    /// <summary>The elements that <see cref="RemoveFirst"/> has removed since the log was created.</summary>
    public long RemovedCount => _store.Start;

#pragma warning disable CA1000 // The element type cannot be inferred from a path, so callers name it either way.
    /// <summary>
    /// Creates a log in a missing or empty folder, or opens and recovers the one that is there. It reads no full part.
    /// </summary>
    /// <exception cref="IOException">Another writer has the log, the folder holds other files, or the disk failed.</exception>
    /// <exception cref="InvalidDataException">The log is damaged, of a newer version or of another type.</exception>
    /// <exception cref="NotSupportedException"><typeparamref name="T"/> is neither unmanaged nor <see cref="string"/>.</exception>
    public static RunLengthLog<T> Open(string folder)
#pragma warning restore CA1000
    {
        ArgumentException.ThrowIfNullOrEmpty(folder);
        ValueFormat<T>.RequireSupported();
        return new RunLengthLog<T>(new DiskFolder(Directory.CreateDirectory(folder).FullName) { SyncsAncestors = true });
    }

    /// <summary>Appends an element. Amortised O(1).</summary>
    /// <exception cref="IOException">A full part could not be written, or an earlier write failed.</exception>
    public void Add(T value) => Add(value, 1);

    /// <summary>Appends <paramref name="count"/> copies of an element. Amortised O(1), whatever the count.</summary>
    /// <inheritdoc cref="Add(T)"/>
    public void Add(T value, long count)
    {
        RequireReady();
        Throw.IfNoRoom(_store.End, count);
        if (count > 0 && !_store.TryAdd(value, count))
        {
            Write(static store => store.Spill());
            _store.TryAdd(value, count);
        }
    }

    /// <summary>Appends elements. O(elements).</summary>
    /// <inheritdoc cref="Add(T)"/>
    public void AddRange(ReadOnlySpan<T> values)
    {
        foreach (T value in values)
        {
            Add(value, 1);
        }
    }

    /// <summary>
    /// Removes the first elements. The next flush makes that last, and frees the files that hold no others. O(1).
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">There are not that many elements.</exception>
    public void RemoveFirst(long count)
    {
        RequireReady();
        Throw.IfAbove(count, Length);
        _store.Start += count;
        _firstRun = count == 0 ? _firstRun : null;
    }

    /// <summary>Returns once all that came before is on the disk.</summary>
    /// <exception cref="IOException">The disk failed or is full. What was flushed earlier is safe.</exception>
    public void Flush()
    {
        RequireReady();
        Write(static store => store.Flush());
    }

    /// <summary>Does what <see cref="Flush"/> does, on another thread. A call of another member meanwhile waits for it.</summary>
    /// <param name="cancellationToken">Can keep the flush from starting.</param>
    public Task FlushAsync(CancellationToken cancellationToken = default)
    {
        RequireReady();
        _isReady = false;
        return _flushing = Task.Run(() => Write(static store => store.Flush()), cancellationToken);
    }

    /// <summary>An unchanging view of the elements, flushed or not, for any thread. It reads old parts as it needs them.</summary>
    /// <remarks>
    /// It can be read until the log is disposed. The disk space of removed elements that it has is freed once it is collected.
    /// </remarks>
    /// <exception cref="InvalidDataException">The part of the first element is damaged.</exception>
    public RunLengthView<T> Snapshot()
    {
        RequireReady();
        LogSource<T> source = _store.Share();
        long firstRun = Length == 0 ? _store.EndRun : _firstRun ??= RemovedCount == 0 ? 0 : source.RunAt(RemovedCount);
        _summaries =
            _summaries?.IsWorthKeeping(firstRun, _store.EndRun) == true
                ? _summaries
                : new SummaryCache(PackedPage.Shift, firstRun);
        return new RunLengthView<T>(source, RemovedCount, Length, firstRun, _store.EndRun - firstRun, _summaries);
    }

    /// <summary>Flushes, unless a write has failed, and closes the log.</summary>
    /// <exception cref="IOException">The flush failed. The log is closed all the same.</exception>
    public void Dispose()
    {
        AwaitFlush();
        if (_isDisposed)
        {
            return;
        }

        (_isDisposed, _isReady) = (true, false);
        using (_store)
        {
            if (_failure is null)
            {
                Write(static store => store.Finish());
            }
        }
    }

    /// <summary>Does what <see cref="Dispose"/> does, on another thread.</summary>
    public ValueTask DisposeAsync() => new(Task.Run(Dispose));

    /// <summary>What is on the disk after a failed write is not known, so no later one may build on it.</summary>
    private void Write(Action<LogStore<T>> write)
    {
        try
        {
            write(_store);
        }
        catch (Exception exception)
        {
            (_failure, _isReady) = (exception, false);
            if (exception is IOException or UnauthorizedAccessException)
            {
                throw Failed();
            }

            throw;
        }
    }

    private IOException Failed() =>
        new($"The log in '{_path}' could not be written, and has to be opened again. {_failure!.Message}", _failure);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RequireReady()
    {
        if (!_isReady)
        {
            BecomeReady();
        }
    }

    private void BecomeReady()
    {
        AwaitFlush();
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        _isReady = _failure is null ? true : throw Failed();
    }

    private void AwaitFlush()
    {
        _flushing?.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        _flushing = null;
    }
}

/// <summary>Appends sequences to logs.</summary>
public static class RunLengthLog
{
    /// <summary>Appends any sequence. O(elements), or O(runs) from a vector or a view.</summary>
    /// <remarks>As an extension, it leaves no doubt about an array, which is both a span and a sequence.</remarks>
    public static void AddRange<T>(this RunLengthLog<T> log, IEnumerable<T> values)
    {
        ArgumentNullException.ThrowIfNull(log);
        ArgumentNullException.ThrowIfNull(values);
        IEnumerable<Run<T>> runs = values switch
        {
            RunLengthVector<T> vector => vector.Runs,
            RunLengthView<T> view => view.Runs,
            BatchedRunLengthVector<T> batched => batched.Runs,
            _ => values.Select(value => new Run<T>(0, 1, value)),
        };
        foreach (Run<T> run in runs)
        {
            log.Add(run.Value, run.Length);
        }
    }
}
