using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Files;
using Succinct.RunLength.Internals.Log;
using Succinct.RunLength.Internals.Records;
using Succinct.RunLength.Internals.Tables;
using Succinct.RunLength.Internals.Writing;

namespace Succinct.RunLength;

/// <summary>
/// Reads a log from any process, beside its writer or without one. It creates and changes nothing. Thread-safe.
/// </summary>
/// <remarks>
/// It sees only what is flushed, so a position that it has seen keeps its element after any crash. Its views hold no disk space:
/// they throw an <see cref="ElementsRemovedException"/> for elements that the writer has removed from the disk meanwhile.
/// </remarks>
public sealed class RunLengthLogReader<T> : IDisposable
{
    private readonly LogTable _table;
    private readonly LogTable.Views<T> _views;

    internal RunLengthLogReader(IFolder folder)
    {
        _table = new LogTable(folder);
        _views = new LogTable.Views<T>(_table, Shape<T>.Instance);
        Snapshot();
    }

#pragma warning disable CA1000 // The element type cannot be inferred from a path, so callers name it either way.
    /// <summary>Opens the log in a folder. It reads no full part.</summary>
    /// <exception cref="IOException">There is no log, or the disk failed.</exception>
    /// <exception cref="InvalidDataException">
    /// The log is damaged, of a newer version or of a type that cannot be read as this one.
    /// </exception>
    /// <exception cref="NotSupportedException"><typeparamref name="T"/> is no record, no string and not unmanaged.</exception>
    public static RunLengthLogReader<T> Open(string folder)
#pragma warning restore CA1000
    {
        ArgumentException.ThrowIfNullOrEmpty(folder);
        return new RunLengthLogReader<T>(new DiskFolder(folder));
    }

    /// <summary>An unchanging view of what is flushed by now. It can be read until the reader is disposed.</summary>
    /// <exception cref="InvalidDataException">
    /// The log is damaged, has been exchanged for another or for an older copy, or has been written with a type that cannot be
    /// read as this one.
    /// </exception>
    public RunLengthView<T> Snapshot()
    {
        _table.Refresh();
        return _views.Current();
    }

    /// <summary>Starts a query of what is flushed by now. It holds no disk space.</summary>
    /// <inheritdoc cref="Snapshot" path="/exception"/>
    public RunLengthQuery<T> Query() => Snapshot().Query();

    /// <summary>
    /// Gives each flushed element from a position on once, in order, and waits for more. It outlives the writer's restarts.
    /// </summary>
    /// <param name="position">
    /// The first element, counted from the log's creation, as <see cref="RunLengthView{T}.StartPosition"/> is.
    /// </param>
    /// <param name="cancellationToken">Ends the waiting, with an <see cref="OperationCanceledException"/>.</param>
    /// <returns>Views that are not empty. Each starts where the one before ends.</returns>
    /// <exception cref="ElementsRemovedException">The next element has been removed.</exception>
    public IAsyncEnumerable<RunLengthView<T>> FollowAsync(long position, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(position);
        return Follow(position, token: null, cancellationToken);
    }

    /// <summary>A short text that stands for a position and all elements before it, for the app to store.</summary>
    /// <remarks>It stays good over restarts, and in a backup or a copy that has the same elements before the position.</remarks>
    /// <param name="position">Where to go on: as a rule the end of the last view that has been handled.</param>
    /// <exception cref="ArgumentOutOfRangeException">The position is negative, or beyond what is flushed.</exception>
    public string GetResumeToken(long position)
    {
        LogState state = _table.Follower.Reaching(position);
        Throw.IfAbove(position, state.End);
        return ResumeToken.At(position, state.Contents.Manifest.History).ToString();
    }

    /// <summary>Does what <see cref="FollowAsync"/> does, from a token's position, if the log is still the token's.</summary>
    /// <param name="token">What <see cref="GetResumeToken"/> gave, in this process or another.</param>
    /// <param name="cancellationToken">Ends the waiting, with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The text is no token.</exception>
    /// <exception cref="HistoryChangedException">The log does not have the same elements before the position.</exception>
    /// <exception cref="ElementsRemovedException">The next element has been removed.</exception>
    public IAsyncEnumerable<RunLengthView<T>> ResumeAsync(string token, CancellationToken cancellationToken = default)
    {
        var parsed = ResumeToken.Parse(token);
        return Follow(parsed.Position, parsed, cancellationToken);
    }

    /// <inheritdoc cref="BackupTo(string, CancellationToken)"/>
    public void BackupTo(string folder) => BackupTo(folder, CancellationToken.None);

    /// <summary>Copies what is flushed to a log of its own, with the same positions. That appears whole or not at all.</summary>
    /// <param name="folder">A missing or empty folder.</param>
    /// <param name="cancellationToken">Ends the copying, which then leaves nothing behind.</param>
    /// <exception cref="IOException">The folder is taken, or cannot be written.</exception>
    /// <exception cref="InvalidDataException">A part is damaged.</exception>
    public void BackupTo(string folder, CancellationToken cancellationToken)
    {
        ArgumentException.ThrowIfNullOrEmpty(folder);
        Backup.Write(_table.Follower, _views.Binder.Describe, folder, cancellationToken);
    }

    /// <summary>Ends the reading. The reader keeps no file open between two calls.</summary>
    public void Dispose() => _table.Dispose();

    private async IAsyncEnumerable<RunLengthView<T>> Follow(
        long position,
        ResumeToken? token,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        cancellationToken.ThrowIfCancellationRequested();
        token?.RequireHistoryOf(_table.Follower.Refresh(), _table.Follower.Folder.Path);
        while (true)
        {
            cancellationToken.ThrowIfCancellationRequested();
            RunLengthView<T> view = Snapshot();
            long seen =
                position >= view.StartPosition
                    ? position - view.StartPosition
                    : throw new ElementsRemovedException(_table.Follower.Folder.Path, view.StartPosition);
            if (seen < view.Length)
            {
                position = view.StartPosition + view.Length;
                yield return view.Slice(seen, view.Length - seen);
            }
            else
            {
                await Task.Delay(LogFollower.PollInterval, cancellationToken).ConfigureAwait(false);
            }
        }
    }
}
