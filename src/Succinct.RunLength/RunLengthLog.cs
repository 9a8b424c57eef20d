using System.Diagnostics;
using System.Runtime.InteropServices;
using Succinct.Internals.Files;
using Succinct.RunLength.Internals.Records;
using Succinct.RunLength.Internals.Writing;

namespace Succinct.RunLength;

/// <summary>
/// A run-length vector in a folder. It grows by appending, may be far larger than memory, and loses nothing that was flushed.
/// </summary>
/// <remarks>
/// After a kill or a power cut it holds all that was flushed, perhaps more, and always a prefix of what was appended. Any thread
/// may call any member. Once a write has failed, dispose the log and open it again.
/// </remarks>
[DebuggerDisplay("Length = {Length}, RemovedCount = {RemovedCount}")]
public sealed class RunLengthLog<T> : IDisposable, IAsyncDisposable
{
    private readonly LogWriter<T> _writer;

    internal RunLengthLog(IFolder folder, long? maxBytes = null)
        : this(folder, new RunLengthLogOptions { MaxBytes = maxBytes }) { }

    internal RunLengthLog(IFolder folder, RunLengthLogOptions options) =>
        _writer = new LogWriter<T>(folder, new LogLimits(Shape<T>.Instance.Schema, options));

    /// <summary>The number of elements.</summary>
    public long Length => _writer.Length;

    /// <summary>
    /// The elements that have been removed since the log was created, by a call, for their age or to keep a cap.
    /// </summary>
    public long RemovedCount => _writer.Start;

    /// <summary>The elements that are safe on the disk, counted from the log's creation, removed ones included.</summary>
    public long FlushedCount => _writer.FlushedCount;

    /// <summary>The bytes of the log's files, and of deleted ones that a snapshot still holds. It lists the folder.</summary>
    public long SizeOnDisk => _writer.SizeOnDisk;

#pragma warning disable CA1000 // The element type cannot be inferred from a path, so callers name it either way.
    /// <summary>
    /// Creates a log in a missing or empty folder, or opens and recovers the one that is there. It reads no full part.
    /// </summary>
    /// <exception cref="IOException">
    /// Another writer has the log, the folder holds other files and no log, or the disk failed.
    /// </exception>
    /// <exception cref="InvalidDataException">
    /// The log is damaged, of a newer version or of a type that cannot be read as this one.
    /// </exception>
    /// <exception cref="NotSupportedException"><typeparamref name="T"/> is no record, no string and not unmanaged.</exception>
    public static RunLengthLog<T> Open(string folder) => Open(folder, new RunLengthLogOptions());

    /// <inheritdoc cref="Open(string)"/>
    /// <remarks>
    /// A log that is larger than its cap loses its oldest elements at once. Files that were written under a much greater cap, or
    /// none, are copied into smaller ones. That needs disk space for one of them.
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException">The cap or the age is too small. The message gives the minimum.</exception>
    public static RunLengthLog<T> Open(string folder, RunLengthLogOptions options)
#pragma warning restore CA1000
    {
        ArgumentException.ThrowIfNullOrEmpty(folder);
        ArgumentNullException.ThrowIfNull(options);

        // What is refused leaves no folder behind.
        _ = new LogLimits(Shape<T>.Instance.Schema, options);
        return new RunLengthLog<T>(new DiskFolder(Directory.CreateDirectory(folder).FullName) { SyncsAncestors = true }, options);
    }

    /// <summary>Appends an element. Amortised O(1).</summary>
    /// <exception cref="IOException">A full part could not be written, or an earlier write failed.</exception>
    /// <exception cref="ArgumentException">The element is too large for the log's cap.</exception>
    public void Add(T value) => _writer.Add(value, 1);

    /// <summary>Appends <paramref name="count"/> copies of an element. Amortised O(1), whatever the count.</summary>
    /// <inheritdoc cref="Add(T)"/>
    public void Add(T value, long count) => _writer.Add(value, count);

    /// <summary>Appends elements, with none of another thread between them. O(elements).</summary>
    /// <inheritdoc cref="Add(T)"/>
    public void AddRange(ReadOnlySpan<T> values) => _writer.AddRange(values);

    /// <summary>
    /// Removes the first elements. The next flush makes that last, and frees the files that hold no others. O(1).
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">There are not that many elements.</exception>
    public void RemoveFirst(long count) => _writer.RemoveFirst(count);

    /// <summary>Removes the elements before a position, unless they have gone already. O(1).</summary>
    /// <remarks>Unlike a count, a position stays right when a cap or another thread removes elements meanwhile.</remarks>
    /// <param name="position">It counts from the log's creation, as <see cref="RunLengthView{T}.StartPosition"/> does.</param>
    /// <exception cref="ArgumentOutOfRangeException">The position is negative, or beyond the log's end.</exception>
    public void RemoveBefore(long position) => _writer.RemoveBefore(position);

    /// <summary>
    /// Returns once all that came before is on the disk. Appends go on meanwhile, and flushes that wait share one sync.
    /// </summary>
    /// <exception cref="IOException">The disk failed or is full. What was flushed earlier is safe.</exception>
    public void Flush() => _writer.Flush();

    /// <summary>Does what <see cref="Flush"/> does, on one thread of the pool for all who wait.</summary>
    /// <param name="cancellationToken">Ends the waiting. The flush may still happen.</param>
    public Task FlushAsync(CancellationToken cancellationToken = default) =>
        cancellationToken.IsCancellationRequested
            ? Task.FromCanceled(cancellationToken)
            : _writer.FlushAsync().WaitAsync(cancellationToken);

    /// <summary>
    /// An unchanging view of the elements, flushed or not, for any thread. It reads old parts as it needs them.
    /// </summary>
    /// <remarks>
    /// It can be read until the log is disposed. Without a cap it keeps elements that are removed later, and their disk space is
    /// freed at the first flush after it has been collected.
    /// </remarks>
    public RunLengthView<T> Snapshot() => _writer.Snapshot();

    /// <summary>Starts a query of the elements so far, flushed or not. Unlike a snapshot, it holds no disk space.</summary>
    public RunLengthQuery<T> Query() => _writer.View().Query();

    /// <summary>Flushes, unless a write has failed, and closes the log.</summary>
    /// <exception cref="IOException">The flush failed. The log is closed all the same.</exception>
    public void Dispose() => _writer.Dispose();

    /// <summary>Does what <see cref="Dispose"/> does, on another thread.</summary>
    public ValueTask DisposeAsync() => new(Task.Run(Dispose));

    internal void AddRuns(IEnumerable<Run<T>> runs) => _writer.AddRuns(runs);
}

/// <summary>Appends sequences to logs.</summary>
public static class RunLengthLog
{
    /// <summary>
    /// Appends any sequence, with no element of another thread between its own. O(elements), or O(runs) from a vector or a view.
    /// </summary>
    /// <remarks>
    /// Other threads' appends wait until the sequence has ended, and their other calls go on. So for a sequence that waits for
    /// its elements, call <c>Add</c> in a loop. As an extension, it leaves no doubt about an array, which is also a span.
    /// </remarks>
    public static void AddRange<T>(this RunLengthLog<T> log, IEnumerable<T> values)
    {
        ArgumentNullException.ThrowIfNull(log);
        ArgumentNullException.ThrowIfNull(values);
        if (values is T[] or List<T>)
        {
            log.AddRange(values is List<T> list ? CollectionsMarshal.AsSpan(list) : new ReadOnlySpan<T>((T[])values));
            return;
        }

        IEnumerable<Run<T>> runs = values switch
        {
            RunLengthVector<T> vector => vector.Runs,
            RunLengthView<T> view => view.Runs,
            BatchedRunLengthVector<T> batched => batched.Runs,
            _ => values.Select(value => new Run<T>(0, 1, value)),
        };
        log.AddRuns(runs);
    }
}
