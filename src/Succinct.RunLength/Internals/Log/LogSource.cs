using Succinct.RunLength.Internals.Saving;

namespace Succinct.RunLength.Internals.Log;

/// <summary>A log's runs at one moment: the full parts on the disk, and the newest runs in memory.</summary>
internal sealed class LogSource<T>(FilledFile[] files, LogTail<T> tail) : PartSource<T>(LearnedBitVectorOptions.Default)
{
    private readonly LogTail<T> _tail = tail;

    public override long RunAt(long position) => position >= _tail.Start ? _tail.RunAt(position) : base.RunAt(position);

    public override int CopyEnds(long run, Span<long> ends) =>
        run >= _tail.FirstRun ? _tail.CopyEnds(run, ends) : base.CopyEnds(run, ends);

    public override T HeadAt(long run) => run >= _tail.FirstRun ? _tail.HeadAt(run) : base.HeadAt(run);

    public override void CopyHeads(long run, Span<T> heads)
    {
        int stored = (int)Math.Clamp(_tail.FirstRun - run, 0, heads.Length);
        base.CopyHeads(run, heads[..stored]);
        if (stored < heads.Length)
        {
            _tail.CopyHeads(run + stored, heads[stored..]);
        }
    }

    protected override DecodedPart<T> Read(long key, bool isRun)
    {
        FilledFile filled = Array.Find(files, file => key < (isRun ? file.End.Rank : file.End.Position));
        return filled.File.Read<T>(filled, key, isRun);
    }
}
