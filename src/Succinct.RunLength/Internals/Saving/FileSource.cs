using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Heads;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Saving;

/// <summary>The runs of a saved vector, read a part at a time. It keeps the first part and the latest few.</summary>
/// <remarks>A part never changes once it is read, so threads share them without a lock. Two may read the same one twice.</remarks>
internal sealed class FileSource<T> : RunSource<T>
{
    private const int CachedParts = 8;

    private readonly SavedFile _file;
    private readonly VectorSummary _summary;
    private readonly Part _first;
    private readonly Part?[] _cache = new Part?[CachedParts];
    private uint _readCount;

    public FileSource(SavedFile file, VectorSummary summary)
        : base(summary.Options, null)
    {
        _file = file;
        _summary = summary;
        _first = Decode(file.FirstPart, 0, 0);
        file.CheckEnd(hasIndex: _first.Heads.End < summary.RunCount, summary.Length, summary.RunCount);
    }

    public override long RunAt(long position)
    {
        Part part = Find(position, isRun: false);
        int found = part.Bounds.AsSpan().BinarySearch(position);
        return part.Heads.First + (found < 0 ? ~found - 1 : found);
    }

    public override int CopyEnds(long run, Span<long> ends)
    {
        Part part = Find(run, isRun: true);
        ReadOnlySpan<long> rest = part.Bounds.AsSpan((int)(run - part.Heads.First) + 1);
        rest = rest[..Math.Min(rest.Length, ends.Length)];
        rest.CopyTo(ends);
        return rest.Length;
    }

    public override HeadPage<T> HeadsAt(long run) => Find(run, isRun: true).Heads;

    private Part Find(long key, bool isRun)
    {
        if (_first.Holds(key, isRun))
        {
            return _first;
        }

        foreach (Part? cached in _cache)
        {
            if (cached?.Holds(key, isRun) == true)
            {
                return cached;
            }
        }

        PartReader reader = _file.Find(key, isRun, out IndexEntry start, out IndexEntry end);
        Part part = Decode(reader, start.Position, start.Rank);
        if (part.Bounds[^1] != end.Position || part.Heads.End != end.Rank)
        {
            throw reader.Damaged("the index does not agree with the data");
        }

        Volatile.Write(ref _cache[Interlocked.Increment(ref _readCount) % CachedParts], part);
        return part;
    }

    private Part Decode(PartReader reader, long position, long run)
    {
        long[] bounds = [];
        HeadPage<T> heads = VectorFormat<T>.ReadRuns(reader, _summary, position, run, ref bounds);
        return new Part(bounds, heads);
    }

    /// <summary>The start of each run and the end of the last, and their heads.</summary>
    private sealed record Part(long[] Bounds, HeadPage<T> Heads)
    {
        public bool Holds(long key, bool isRun) =>
            isRun ? key >= Heads.First && key < Heads.End : key >= Bounds[0] && key < Bounds[^1];
    }
}
