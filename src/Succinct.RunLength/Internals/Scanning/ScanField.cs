using Succinct.Internals;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Scanning;

/// <summary>One field in a scan's current window. It is read when it is first needed, and once.</summary>
internal sealed class ScanField(Scan scan, RunSource source, long shift) : IDisposable
{
    private readonly RunBatch _room = new();
    private readonly PooledArray<long> _ends = new();
    private RunBatch? _batch;
    private IDisposable? _loan;
    private int _first;
    private int _count;
    private bool _hasEnds;

    public RunSource Source => source;

    public long Shift => shift;

    /// <summary>The statistics of a stretch that has all of the window. They may know nothing.</summary>
    public Stretch Surroundings()
    {
        Stretch stretch = source.StatisticsAt(scan.Start + shift, scan.Granule);
        return stretch.Start <= scan.Start + shift && stretch.End >= scan.End + shift ? stretch : default;
    }

    /// <summary>Gives the statistics of just the window, if it has any and all its elements pass.</summary>
    public bool TryGetStatistics(out Statistics statistics)
    {
        Stretch stretch = scan.AllPass ? Surroundings() : default;
        statistics = stretch.Statistics;
        return statistics.IsKnown && stretch.End - stretch.Start == scan.Length;
    }

    /// <summary>Shows the strings of the window's part, if that may spare reading it, and returns whether it has.</summary>
    public bool TryPreview(TextPreview preview) => _batch is null && source.TryPreview(scan.Start + shift, preview);

    /// <summary>The heads of the window's runs.</summary>
    public RunSlice Read()
    {
        if (_batch is null)
        {
            _batch = source.Lend(scan.Start + shift, scan.End + shift, _room, out _loan);
            _first = _batch.RunAt(scan.Start + shift);
            _count = _batch.RunAt(scan.End + shift - 1) - _first + 1;
        }

        return new RunSlice(_batch, _first, _count);
    }

    /// <summary>Where those runs end, counted from the window's start.</summary>
    public ReadOnlySpan<long> ReadEnds()
    {
        Span<long> ends = _ends.Take(Read().Count);
        if (!_hasEnds)
        {
            _batch!.CopyEnds(_first, ends);
            Sequences.Add(ends, -(scan.Start + shift));
            ends[^1] = scan.Length;
            _hasEnds = true;
        }

        return ends;
    }

    /// <summary>Sets a bit for each element of a short window that starts a run, but for the first.</summary>
    public void ReadStarts(Span<ulong> words)
    {
        Read();
        if (_batch!.Bitmap is StartBitmap starts)
        {
            starts.CopyWords((int)(scan.Start + shift - _batch.Start), words);
            words[0] &= ~1UL;
            words[^1] &= ulong.MaxValue >> (int)-scan.Length;
            return;
        }

        words.Clear();
        Bits.SetAscending(words, ReadEnds()[..^1], 0);
    }

    public void Release()
    {
        _loan?.Dispose();
        _loan = null;
        _batch = null;
        _hasEnds = false;
    }

    public void Dispose()
    {
        Release();
        _room.Dispose();
        _ends.Dispose();
    }
}
