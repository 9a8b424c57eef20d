namespace Succinct.RunLength.Internals.Sources;

/// <summary>Runs that never change, behind a view. Positions and run numbers are the source's own, and are not checked.</summary>
internal abstract class RunSource<T>(LearnedBitVectorOptions options, IEqualityComparer<T>? comparer) : IRuns<T>
{
    private volatile bool _isClosed;

    public LearnedBitVectorOptions Options { get; } = options;

    public IEqualityComparer<T>? Comparer { get; } = comparer;

    public abstract long RunAt(long position);

    public abstract int CopyEnds(long run, Span<long> ends);

    public abstract void CopyHeads(long run, Span<T> heads);

    public abstract T HeadAt(long run);

    public virtual T ValueAt(long position) => HeadAt(RunAt(position));

    public void Close() => _isClosed = true;

    public RunSource<T> RequireOpen()
    {
        ObjectDisposedException.ThrowIf(_isClosed, typeof(RunLengthFile<T>));
        return this;
    }
}
