using System.Diagnostics;
using System.Text;
using Succinct.Graphs;
using Succinct.Internals.Serialization;
using Succinct.Partitioning.Model.Internals.Files;

namespace Succinct.Partitioning.Internals.Saving;

/// <summary>Saves a one-pass run now and then, and lets a later run of the same graph and options go on from there.</summary>
internal sealed class Checkpoint : IDisposable
{
    /// <summary>How long a cancelled run waits for the reader's next bookmark.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(500);

    private readonly CancellationTokenSource _stop = new();
    private readonly CancellationToken _cancellationToken;
    private readonly CancellationTokenRegistration _onCancellation;
    private readonly NodeStream _nodes;
    private readonly byte[] _graph;
    private readonly TimeSpan _interval;
    private readonly CheckpointFile _file;
    private readonly Stopwatch _sinceSaved = new();
    private PassState? _state;

    public Checkpoint(NodeStream nodes, StreamCpiOptions options, CancellationToken cancellationToken)
    {
        _nodes = nodes;
        _interval = options.CheckpointInterval;
        _cancellationToken = cancellationToken;
        _graph = !nodes.CanResume
            ? throw GraphReader.CannotResume()
            : nodes.Source?.Fingerprint() ?? Encoding.UTF8.GetBytes(nodes.Recipe!);
        _file = new CheckpointFile(options.CheckpointPath!);
        try
        {
            Saved = _file.Settings is byte[] bytes ? RunSettings.Read(FrameReader.Of(bytes, options.CheckpointPath)) : null;
            if (
                Saved is not null
                && !(Saved.Graph.AsSpan().SequenceEqual(_graph) && Saved.Header.NodeCount == nodes.Header.NodeCount)
            )
            {
                throw _file.Refusal("it is of another graph, or the graph's file has been written to since");
            }
        }
        catch
        {
            _file.Dispose();
            throw;
        }

        _onCancellation = cancellationToken.Register(() =>
        {
            nodes.RequestBookmark();
            _stop.CancelAfter(Grace);
        });
    }

    /// <summary>Follows the caller's cancellation, once a last checkpoint is written or the reader has stalled.</summary>
    public CancellationToken Stop => _stop.Token;

    /// <summary>The settings of the run that is gone on with, or null for a new one.</summary>
    public RunSettings? Saved { get; private set; }

    /// <summary>Forgets the run so far, for another with other options.</summary>
    public void Discard() => Saved = null;

    /// <summary>Brings a new pass and the graph to the last checkpoint, if there is one.</summary>
    public void Resume(ScoredPass pass, RunSettings settings)
    {
        byte[] bytes = (settings with { Graph = _graph }).ToBytes();
        if (Saved is null)
        {
            _file.Start(bytes);
        }
        else if (!bytes.AsSpan().SequenceEqual(_file.Settings))
        {
            throw _file.Refusal(Saved.K == settings.K ? "it was made with other options" : $"it was made for {Saved.K} blocks");
        }

        _state = new PassState(pass, settings.K, _file.Format);
        byte[]? bookmark = null;
        foreach (FrameReader frame in _file.Resume(settings.K, _cancellationToken))
        {
            bookmark = _state.Read(frame) ? [.. frame.Rest] : bookmark;
        }

        if (_file.Damage is string damage)
        {
            _nodes.Warn($"{damage}, so the run went on from node {pass.Assignment.Count}; that does not change the partition");
        }

        _nodes.RequireStart();
        if (bookmark is not null)
        {
            _nodes.Resume(FrameReader.Of(bookmark, settings.Options.CheckpointPath), pass.Assignment.Count, _cancellationToken);
        }

        _sinceSaved.Restart();
    }

    /// <summary>
    /// Takes note of a batch that the pass has assigned. The reader is ahead, so a bookmark comes a few batches late.
    /// </summary>
    public void Follow(byte[]? bookmark)
    {
        _state!.WriteBlocks(_file.Stream, all: false);
        if (bookmark is not null)
        {
            _state.Write(_file.Stream, bookmark);
            _file.Sync();
            _sinceSaved.Restart();
            _cancellationToken.ThrowIfCancellationRequested();
        }
        else if (_sinceSaved.IsRunning && _sinceSaved.Elapsed >= _interval)
        {
            _sinceSaved.Stop();
            _nodes.RequestBookmark();
        }
    }

    public void Dispose()
    {
        _onCancellation.Dispose();
        _stop.Dispose();
        _file.Dispose();
    }
}
