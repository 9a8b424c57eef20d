using Succinct.Internals;
using Succinct.RunLength.Internals.Heads;

namespace Succinct.RunLength.Internals.Sources;

/// <summary>A vector's runs at one moment.</summary>
/// <remarks>
/// Why no lock or fence is needed, on ARM64 either. The owner makes the snapshot, so all that it holds was written before,
/// in the owner's program order. Storing its reference where another thread finds it is a release in .NET, and that thread
/// reaches everything through the reference, by dependent loads, which every processor keeps in order. From then on the
/// owner keeps one rule: it never stores to a field, an array element or a word that a snapshot reads, not even the value that
/// is there. So a snapshot copies what is still changing, and a shared table is appended to or replaced, never rewritten.
/// </remarks>
internal sealed class SnapshotSource<T> : RunSource<T>
{
    /// <summary>Reading an earlier head touches neither of the two words that the next ones go to.</summary>
    private const int NewestCount = 192;

    private readonly BitsSnapshot _starts;
    private readonly HeadList<T> _heads;
    private readonly HeadPage<T> _lastHeads;
    private readonly HeadPage<T> _newestHeads;
    private readonly long _end;

    public SnapshotSource(LearnedBitVector starts, in HeadList<T> heads, long end, IEqualityComparer<T>? comparer)
        : base(starts.Options, comparer)
    {
        _starts = starts.Snapshot();
        _heads = heads.Share();
        _end = end;
        if (starts.OneCount > 0)
        {
            HeadPage<T> last = heads.PageOf(starts.OneCount - 1);
            _newestHeads = last.Packed.Room == 0 ? last : heads.CopyFrom(Math.Max(last.First, last.End - NewestCount));
            _lastHeads = last with { Count = (int)(_newestHeads.First - last.First) };
        }
    }

    public override long RunAt(long position) => _starts.CountThrough(position) - 1;

    public override int CopyEnds(long run, Span<long> ends)
    {
        int count = _starts.CopyOnes(run + 1, ends);
        if (count == 0)
        {
            ends[count++] = _end;
        }

        return count;
    }

    public override HeadPage<T> HeadsAt(long run) =>
        run >= _newestHeads.First ? _newestHeads
        : run >= _lastHeads.First ? _lastHeads
        : _heads.PageOf(run);

    public override T ValueAt(long position)
    {
        long run = RunAt(position);
        return run >= _lastHeads.First ? HeadsAt(run)[run] : _heads[run];
    }
}
