using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Scanning;

/// <summary>
/// Some fields of a window's selected elements, side by side and in the scan's order. A <em>row</em> is one element, or where runs
/// are long a stretch in which none of those fields changes.
/// </summary>
internal sealed class SelectedRows(Scan scan) : IDisposable
{
    /// <summary>A row of many elements costs about as much as this many rows of one.</summary>
    private const int LongRow = 6;

    /// <summary>From this mean length on, it is faster to number the runs of a key than its elements.</summary>
    private const int LongRun = 16;

    private readonly List<RowField> _fields = [];
    private readonly PooledArray<int> _offsets = new();
    private readonly PooledArray<long> _starts = new();
    private readonly PooledArray<long> _weights = new();
    private bool _hasWeights;
    private bool _hasOffsets;

    public Scan Scan => scan;

    /// <summary>Whether the rows are the window's elements, in order.</summary>
    public bool AreAll { get; private set; }

    public int Count { get; private set; }

    /// <summary>The elements of each row. It is empty if each has one.</summary>
    public ReadOnlySpan<long> Weights => _hasWeights ? _weights.Take(Count) : default;

    /// <summary>Names a field, before the first window.</summary>
    /// <param name="source">Its elements.</param>
    /// <param name="refusesMixedTimes">Whether local times beside UTC times are an error.</param>
    /// <param name="shift">By how much its positions are greater than the scan's.</param>
    public RowField Use<T>(RunSource<T> source, bool refusesMixedTimes = true, long shift = 0)
    {
        bool checksTimes = refusesMixedTimes && FieldCodec<T>.Kind == FieldKind.DateTime && TimeKinds.Matter;
        _fields.Add(new RowField(scan, scan.Use(source, shift), checksTimes));
        return _fields[^1];
    }

    /// <summary>The position of a row's first element.</summary>
    public long PositionOf(int row) =>
        scan.Start
        + (
            _hasWeights ? _starts.Take(Count)[row]
            : AreAll ? row
            : Offsets()[row]
        );

    /// <summary>Goes to the scan's next window, and reads the fields.</summary>
    public bool MoveNext()
    {
        if (!scan.MoveNext())
        {
            return false;
        }

        Selection selection = scan.Selection;
        int runCount = 0;
        foreach (RowField field in _fields)
        {
            runCount += field.Runs.Read().Count;
        }

        _hasWeights = !selection.HasBits || (selection.IsFull && LongRow * runCount < selection.Count);
        AreAll = !_hasWeights && selection.IsFull && !scan.IsReversed;
        if (_hasWeights)
        {
            ReadStretches(selection.ListBounds(), runCount);
        }
        else
        {
            ReadElements(selection);
        }

        return true;
    }

    public void Dispose()
    {
        _fields.ForEach(field => field.Dispose());
        _offsets.Dispose();
        _starts.Dispose();
        _weights.Dispose();
    }

    [SkipLocalsInit]
    private void ReadElements(Selection selection)
    {
        Count = (int)selection.Count;
        _hasOffsets = false;
        Span<ulong> starts = stackalloc ulong[Bits.Words(selection.Length) + 1];
        foreach (RowField field in _fields)
        {
            RunSlice heads = field.Runs.Read();
            if (AreAll && LongRun * heads.Count < Count)
            {
                field.TakeLongRuns();
                continue;
            }

            bool isDense = heads.Count == selection.Length;
            if (!isDense)
            {
                field.Runs.ReadStarts(starts[..^1]);
            }

            // Where many pass, it is faster to make all elements and pick those a vector at a time.
            bool picks = !scan.IsReversed && 4 * Count > selection.Length && heads.High.IsEmpty && heads.Nulls.IsEmpty;
            if (AreAll || picks)
            {
                field.Take(selection, starts);
                continue;
            }

            Span<int> runs = field.RunNumbers.Take(Count);
            Offsets().CopyTo(runs);
            if (!isDense)
            {
                Bitmaps.Rank(starts[..^1], runs);
            }

            field.Take(runs);
        }
    }

    /// <summary>The offset of each row of one element.</summary>
    private Span<int> Offsets()
    {
        Span<int> offsets = _offsets.Take(Count);
        if (!_hasOffsets)
        {
            Bitmaps.FindOnes(scan.Selection.Words, offsets);
            if (scan.IsReversed)
            {
                offsets.Reverse();
            }

            _hasOffsets = true;
        }

        return offsets;
    }

    private void ReadStretches(ReadOnlySpan<long> bounds, int runCount)
    {
        int most = runCount + (bounds.Length / 2);
        Span<long> starts = _starts.Take(most);
        Span<long> ends = _weights.Take(most);
        Count = bounds.Length / 2;
        for (int row = 0; row < Count; row++)
        {
            starts[row] = bounds[2 * row];
            ends[row] = bounds[(2 * row) + 1];
        }

        foreach (RowField field in _fields)
        {
            Cut(starts, ends, field.Runs.ReadEnds());
        }

        foreach (RowField field in _fields)
        {
            ReadOnlySpan<long> runEnds = field.Runs.ReadEnds();
            Span<int> runs = field.RunNumbers.Take(Count);
            for (int row = 0, run = 0; row < runs.Length; row++)
            {
                while (runEnds[run] <= starts[row])
                {
                    run++;
                }

                runs[row] = run;
            }

            if (scan.IsReversed)
            {
                runs.Reverse();
            }

            field.Take(runs);
        }

        for (int row = 0; row < Count; row++)
        {
            ends[row] -= starts[row];
        }

        if (scan.IsReversed)
        {
            starts[..Count].Reverse();
            ends[..Count].Reverse();
        }
    }

    /// <summary>Cuts the rows where a field's runs end. They move to the far end first, which the new ones do not overtake.</summary>
    private void Cut(Span<long> starts, Span<long> ends, ReadOnlySpan<long> runEnds)
    {
        int first = starts.Length - Count;
        starts[..Count].CopyTo(starts[first..]);
        ends[..Count].CopyTo(ends[first..]);
        int count = 0;
        for (int row = first, run = 0; row < starts.Length; row++)
        {
            long start = starts[row];
            long end = ends[row];
            for (; runEnds[run] < end; run++)
            {
                if (runEnds[run] > start)
                {
                    starts[count] = start;
                    ends[count++] = start = runEnds[run];
                }
            }

            starts[count] = start;
            ends[count++] = end;
        }

        Count = count;
    }
}
