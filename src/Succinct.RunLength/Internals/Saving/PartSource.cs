using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Saving;

/// <summary>Runs on a disk, read a part at a time. It keeps the latest few.</summary>
/// <remarks>A part never changes once it is read, so threads share them without a lock. Two may read the same one twice.</remarks>
internal abstract class PartSource<T>(LearnedBitVectorOptions options) : RunSource<T>(options, null)
{
    private const int CachedParts = 8;

    private readonly DecodedPart<T>?[] _cache = new DecodedPart<T>?[CachedParts];
    private uint _readCount;

    public override long RunAt(long position)
    {
        DecodedPart<T> part = Find(position, isRun: false);
        int found = part.Bounds.AsSpan().BinarySearch(position);
        return part.FirstRun + (found < 0 ? ~found - 1 : found);
    }

    public override int CopyEnds(long run, Span<long> ends)
    {
        DecodedPart<T> part = Find(run, isRun: true);
        int count = (int)Math.Min(ends.Length, part.EndRun - run);
        part.Bounds.AsSpan((int)(run - part.FirstRun) + 1, count).CopyTo(ends);
        return count;
    }

    public override void CopyHeads(long run, Span<T> heads)
    {
        for (int count; !heads.IsEmpty; heads = heads[count..], run += count)
        {
            DecodedPart<T> part = Find(run, isRun: true);
            count = (int)Math.Min(heads.Length, part.EndRun - run);
            part.Heads.AsSpan((int)(run - part.FirstRun), count).CopyTo(heads);
        }
    }

    public override T HeadAt(long run)
    {
        DecodedPart<T> part = Find(run, isRun: true);
        return part.Heads[run - part.FirstRun];
    }

    /// <summary>Reads and checks the part that holds a position or a run.</summary>
    protected abstract DecodedPart<T> Read(long key, bool isRun);

    protected virtual DecodedPart<T> Find(long key, bool isRun)
    {
        foreach (DecodedPart<T>? cached in _cache)
        {
            if (cached?.Holds(key, isRun) == true)
            {
                return cached;
            }
        }

        DecodedPart<T> part = Read(key, isRun);
        Volatile.Write(ref _cache[Interlocked.Increment(ref _readCount) % CachedParts], part);
        return part;
    }
}
