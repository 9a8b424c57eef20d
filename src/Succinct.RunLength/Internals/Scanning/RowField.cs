using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Scanning;

/// <summary>One field of some <see cref="SelectedRows"/>.</summary>
/// <param name="scan">Their scan.</param>
/// <param name="runs">The field's runs.</param>
/// <param name="checksTimes">Whether it has times, and refuses local ones beside those in UTC.</param>
internal sealed class RowField(Scan scan, ScanField runs, bool checksTimes) : IDisposable
{
    private readonly RunBatch _gathered = new();
    private TimeKind _timeKinds;
    private RunSlice? _values;

    public ScanField Runs => runs;

    /// <summary>The value in each row.</summary>
    public RunSlice Values => _values ??= Spread();

    /// <summary>Whether the rows are all elements of the window, and the runs so few that it pays to work on those.</summary>
    public bool HasLongRuns { get; private set; }

    /// <summary>Room for the number of each row's run.</summary>
    public PooledArray<int> RunNumbers { get; } = new();

    /// <summary>Gives the statistics of just the window, if all its elements pass and may be compared with those so far.</summary>
    public bool TryGetStatistics(out Statistics statistics) => runs.TryGetStatistics(out statistics) && MayCompare(statistics);

    /// <summary>Gives bounds for the window's values, if those may be compared with the values so far.</summary>
    public bool TryGetBounds(out Statistics statistics)
    {
        statistics = runs.Surroundings().Statistics;
        bool isNewKind = checksTimes && !_timeKinds.HasFlag(statistics.TimeKind);
        return statistics.HasBounds && !isNewKind && (!checksTimes || statistics.HasOneTimeKind);
    }

    /// <summary>Takes the heads of the given runs for the rows' values.</summary>
    public void Take(ReadOnlySpan<int> runNumbers) => Keep(runs.Read().Gather(runNumbers, _gathered));

    /// <summary>Takes the selected elements of a short window. Unless those are all, they have one limb and no null.</summary>
    /// <param name="selection">The elements.</param>
    /// <param name="starts">Unless each is a run: a bit for each, set where a run starts, and a spare word.</param>
    public void Take(Selection selection, Span<ulong> starts)
    {
        RunSlice heads = runs.Read();
        RunSlice all = heads.Count == selection.Length ? heads : heads.Spread((int)selection.Length, starts, _gathered);
        Keep(selection.IsFull ? all : all.Pick(selection.Words, (int)selection.Count, _gathered));
    }

    /// <summary>Takes all elements of a short window with long runs. They are spread out only if their values are asked for.</summary>
    public void TakeLongRuns()
    {
        Keep(runs.Read());
        _values = null;
        HasLongRuns = true;
    }

    public void Dispose()
    {
        _gathered.Dispose();
        RunNumbers.Dispose();
    }

    [SkipLocalsInit]
    private RunSlice Spread()
    {
        Span<ulong> starts = stackalloc ulong[Bits.Words(scan.Length) + 1];
        runs.ReadStarts(starts[..^1]);
        return runs.Read().Spread((int)scan.Length, starts, _gathered);
    }

    private void Keep(RunSlice values)
    {
        _values = values;
        HasLongRuns = false;
        if (checksTimes)
        {
            Note(TimeKinds.Of(values));
        }
    }

    private bool MayCompare(in Statistics statistics)
    {
        if (checksTimes && statistics.HasOneTimeKind && statistics.Least.IsPresent)
        {
            Note(statistics.TimeKind);
        }

        return !checksTimes || statistics.HasOneTimeKind;
    }

    private void Note(TimeKind kinds)
    {
        _timeKinds |= kinds;
        if (_timeKinds.Clash())
        {
            throw new InvalidOperationException(
                $"The query has met both local times and UTC times by position {scan.End}, and their clock readings cannot be "
                    + "compared. Store one kind, or a DateTimeOffset."
            );
        }
    }
}
