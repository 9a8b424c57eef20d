using Succinct.Internals.Serialization;

namespace Succinct.RunLength.Internals.Saving;

/// <summary>The runs of a saved vector. It finds parts through the file's index, and always keeps the first.</summary>
internal sealed class FileSource<T> : PartSource<T>
{
    private readonly SavedFile _file;
    private readonly VectorSummary _summary;
    private readonly DecodedPart<T> _first;

    public FileSource(SavedFile file, VectorSummary summary)
        : base(summary.Options)
    {
        _file = file;
        _summary = summary;
        _first = VectorFormat<T>.ReadRuns(file.FirstPart, summary, 0, 0);
        file.CheckEnd(hasIndex: _first.EndRun < summary.RunCount, summary.Length, summary.RunCount);
    }

    protected override DecodedPart<T> Find(long key, bool isRun) => _first.Holds(key, isRun) ? _first : base.Find(key, isRun);

    protected override DecodedPart<T> Read(long key, bool isRun)
    {
        PartReader reader = _file.Find(key, isRun, out IndexEntry start, out IndexEntry end);
        DecodedPart<T> part = VectorFormat<T>.ReadRuns(reader, _summary, start.Position, start.Rank);
        return part.Bounds[^1] == end.Position && part.EndRun == end.Rank
            ? part
            : throw reader.Damaged("the index does not agree with the data");
    }
}
