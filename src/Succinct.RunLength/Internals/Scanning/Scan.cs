using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Scanning;

/// <summary>What a scan asks of its condition, for its current window.</summary>
internal interface IScanCondition
{
    /// <summary>Whether all elements pass or none, if the statistics tell.</summary>
    bool? Judge();

    /// <summary>Takes those that fail out of a selection that is not empty, after <see cref="Judge"/> could not tell.</summary>
    void Apply(Selection selection);
}

/// <summary>
/// The one walk over the parts of a range, forwards or backwards. It stops at each <em>window</em> in which elements pass its
/// condition. A window lies within one part of every field that is used. For one thread.
/// </summary>
/// <remarks>It asks the statistics of a group of parts first, then those of a part, and reads a field only if it has to.</remarks>
internal sealed class Scan(long start, long end, bool isReversed = false) : IDisposable
{
    /// <summary>The first window of a scan that may end early. Each later one is four times as long.</summary>
    private const int ShortWindow = 128;

    private readonly List<ScanField> _fields = [];
    private readonly List<Selection> _spares = [];
    private long _start = start;
    private long _end = end;
    private long _groupStart;
    private long _groupEnd;
    private long _mostLength = long.MaxValue;

    public bool IsReversed => isReversed;

    public IScanCondition? Condition { get; set; }

    /// <summary>How many more of the elements that pass are to be left out.</summary>
    public long SkipCount { get; set; }

    /// <summary>How many more may be selected.</summary>
    public long TakeCount { get; set; } = long.MaxValue;

    public CancellationToken Cancellation { get; set; }

    /// <summary>
    /// Is offered each group and each part before any of it is read, and returns whether it needs no more of it than its
    /// statistics.
    /// </summary>
    public Func<bool>? Shortcut { get; set; }

    public long Start { get; private set; }

    public long End { get; private set; }

    public long Length => End - Start;

    /// <summary>What the window is cut out of. Only a shortcut and a condition see a group.</summary>
    public Granule Granule { get; private set; }

    /// <summary>Whether all elements of the window are known to pass, without reading any.</summary>
    public bool AllPass { get; private set; }

    /// <summary>The window's elements that pass, which are one or more.</summary>
    public Selection Selection { get; } = new();

    /// <summary>Makes a field available. All are named before the first window.</summary>
    /// <param name="source">Its elements.</param>
    /// <param name="shift">By how much its positions are greater than the scan's.</param>
    public ScanField Use(RunSource source, long shift = 0)
    {
        foreach (ScanField known in _fields)
        {
            if (known.Source == source && known.Shift == shift)
            {
                return known;
            }
        }

        _fields.Add(new ScanField(this, source, shift));
        return _fields[^1];
    }

    /// <summary>A further selection, which lives as long as the scan.</summary>
    public Selection Spare()
    {
        _spares.Add(new Selection());
        return _spares[^1];
    }

    /// <summary>Makes the first windows short, for a caller that may need only the first elements.</summary>
    public void StartSmall() => _mostLength = ShortWindow;

    public bool MoveNext()
    {
        while (_start < _end && TakeCount > 0)
        {
            Cancellation.ThrowIfCancellationRequested();
            Release();
            long position = isReversed ? _end - 1 : _start;
            if (position < _groupStart || position >= _groupEnd)
            {
                MoveTo(position, Granule.Group);
                _groupStart = Start;
                _groupEnd = End;
                if (TryPassOver())
                {
                    continue;
                }
            }

            MoveTo(position, Granule.Part);
            if (!TryPassOver() && Select())
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Gives back the batches that the window has read.</summary>
    public void Release()
    {
        foreach (ScanField field in _fields)
        {
            field.Release();
        }
    }

    public void Dispose()
    {
        _fields.ForEach(field => field.Dispose());
        _spares.ForEach(spare => spare.Dispose());
        Selection.Dispose();
    }

    private void MoveTo(long position, Granule granule)
    {
        Start = _start;
        End = _end;
        Granule = granule;
        foreach (ScanField field in _fields)
        {
            (long ownStart, long ownEnd) = field.Source.Around(position + field.Shift, granule);
            Start = Math.Max(Start + field.Shift, ownStart) - field.Shift;
            End = Math.Min(End + field.Shift, ownEnd) - field.Shift;
        }
    }

    private void Advance()
    {
        _start = isReversed ? _start : End;
        _end = isReversed ? Start : _end;
    }

    /// <summary>Goes past the window, if statistics settle all that is wanted of it.</summary>
    private bool TryPassOver()
    {
        bool? verdict = Condition is null ? true : Condition.Judge();
        AllPass = verdict == true;
        if (verdict == false)
        {
            Advance();
            return true;
        }

        if (AllPass && SkipCount >= Length)
        {
            SkipCount -= Length;
            Advance();
            return true;
        }

        bool isCounted = TakeCount < long.MaxValue;
        if (SkipCount == 0 && (!isCounted || (AllPass && Length <= TakeCount)) && Shortcut?.Invoke() == true)
        {
            TakeCount -= isCounted ? Length : 0;
            Advance();
            return true;
        }

        return false;
    }

    private bool Select()
    {
        if (Length > _mostLength)
        {
            Start = isReversed ? End - _mostLength : Start;
            End = Start + _mostLength;
            _mostLength = _mostLength < Selection.MostBits ? 4 * _mostLength : long.MaxValue;
        }

        Advance();
        Selection.SelectAll(Length);
        if (!AllPass)
        {
            Condition!.Apply(Selection);
        }

        long skipped = Math.Min(SkipCount, Selection.Count);
        long taken = Math.Min(TakeCount, Selection.Count - skipped);
        Selection.KeepRanks(isReversed ? Selection.Count - skipped - taken : skipped, taken);
        SkipCount -= skipped;
        TakeCount -= TakeCount < long.MaxValue ? taken : 0;
        return taken > 0;
    }
}
