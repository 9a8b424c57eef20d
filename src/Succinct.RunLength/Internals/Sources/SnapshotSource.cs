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
internal sealed class SnapshotSource<T>(LearnedBitVector starts, HeadSnapshot<T> values, long end, IEqualityComparer<T>? comparer)
    : RunSource<T>(starts.Options, comparer)
{
    private readonly BitsSnapshot _starts = starts.Snapshot();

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

    public override void CopyHeads(long run, Span<T> heads) => values.CopyTo(run, heads);

    public override T HeadAt(long run) => values[run];

    public override T ValueAt(long position) => values[RunAt(position)];
}
