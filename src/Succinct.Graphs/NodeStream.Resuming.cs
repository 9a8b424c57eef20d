using Succinct.Graphs.Internals.Input;
using Succinct.Internals.Serialization;

namespace Succinct.Graphs;

// A bookmark is all that a stream needs to go on after a batch, in another process. It is part of a checkpoint's format.
public abstract partial class NodeStream
{
    private volatile bool _wantsBookmark;

    /// <summary>Where the bytes come from, if they are read as nodes are asked for.</summary>
    internal virtual ByteSource? Source => null;

    /// <summary>The generator and its arguments, if the graph has one.</summary>
    internal string? Recipe { get; init; }

    internal bool CanResume => Recipe is not null || Source?.CanRestart == true;

    /// <summary>Has a later batch carry a <see cref="NodeBatch.Bookmark"/>. Any thread may ask.</summary>
    internal void RequestBookmark() => _wantsBookmark = true;

    /// <summary>Goes from the first node to the one that followed a bookmark.</summary>
    internal void Resume(FrameReader bookmark, long position, CancellationToken cancellationToken)
    {
        RequireStart();
        _totals.Restore(bookmark);
        using (Watch(cancellationToken))
        {
            Seek(bookmark, position, cancellationToken);
        }

        bookmark.Finish();
        Position = position;
    }

    /// <summary>Lets a token end a stalled read, until the result is disposed of.</summary>
    internal virtual IDisposable? Watch(CancellationToken cancellationToken) => Source?.Watch(cancellationToken);

    /// <summary>Writes what <see cref="Seek"/> needs beside the position.</summary>
    private protected virtual void WriteBookmark(FrameWriter bookmark) { }

    private protected virtual void Seek(FrameReader bookmark, long position, CancellationToken cancellationToken) { }

    private byte[]? BookmarkIfWanted()
    {
        if (!_wantsBookmark)
        {
            return null;
        }

        _wantsBookmark = false;
        var bookmark = new FrameWriter();
        _totals.Save(bookmark);
        WriteBookmark(bookmark);
        return [.. bookmark.Body];
    }
}
