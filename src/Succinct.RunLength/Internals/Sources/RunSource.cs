using Succinct.RunLength.Internals.Heads;

namespace Succinct.RunLength.Internals.Sources;

/// <summary>Runs that never change, behind a view. Positions and run numbers are the source's own, and are not checked.</summary>
internal abstract class RunSource<T>(LearnedBitVectorOptions options, IEqualityComparer<T>? comparer)
{
    private volatile bool _isClosed;

    public LearnedBitVectorOptions Options { get; } = options;

    public IEqualityComparer<T>? Comparer { get; } = comparer;

    /// <summary>The number of the run that holds a position.</summary>
    public abstract long RunAt(long position);

    /// <summary>Copies the ends of one or more runs from that one on, and returns how many.</summary>
    public abstract int CopyEnds(long run, Span<long> ends);

    public abstract HeadPage<T> HeadsAt(long run);

    public virtual T ValueAt(long position)
    {
        long run = RunAt(position);
        return HeadsAt(run)[run];
    }

    public void Close() => _isClosed = true;

    public RunSource<T> RequireOpen()
    {
        ObjectDisposedException.ThrowIf(_isClosed, typeof(RunLengthFile<T>));
        return this;
    }
}
