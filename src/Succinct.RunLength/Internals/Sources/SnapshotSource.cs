using Succinct.Internals;
using Succinct.RunLength.Internals.Heads;

namespace Succinct.RunLength.Internals.Sources;

/// <summary>A vector's runs at one moment.</summary>
/// <remarks>
/// Why no lock or fence is needed, on ARM64 either. The owner makes the snapshot, so all that it holds was written before,
/// in the owner's program order. Storing its reference where another thread finds it is a release in .NET, and that thread
/// reaches everything through the reference, by dependent loads, which every processor keeps in order. What the owner writes
/// later cannot matter, whether it is seen or not: it lies past the snapshot's end, in memory that the snapshot does not
/// refer to, or is one of the harmless cases that <see cref="BitsSnapshot"/> and <see cref="WideHeads{T}"/> name. The word
/// that holds the last head also takes the next ones, but each store of it repeats the bits that were there.
/// </remarks>
internal sealed class SnapshotSource<T>(LearnedBitVector starts, in HeadList<T> heads, long end, IEqualityComparer<T>? comparer)
    : RunSource<T>(starts.Options, comparer)
{
    private readonly BitsSnapshot _starts = starts.Snapshot();
    private readonly HeadList<T> _heads = heads.Share();
    private readonly HeadPage<T> _lastHeads = starts.OneCount == 0 ? default : heads.PageOf(starts.OneCount - 1);

    public override long RunAt(long position) => _starts.CountThrough(position) - 1;

    public override int CopyEnds(long run, Span<long> ends)
    {
        int count = _starts.CopyOnes(run + 1, ends);
        if (count == 0)
        {
            ends[count++] = end;
        }

        return count;
    }

    public override HeadPage<T> HeadsAt(long run) => run >= _lastHeads.First ? _lastHeads : _heads.PageOf(run);

    public override T ValueAt(long position)
    {
        long run = RunAt(position);
        return run >= _lastHeads.First ? _lastHeads[run] : _heads[run];
    }
}
