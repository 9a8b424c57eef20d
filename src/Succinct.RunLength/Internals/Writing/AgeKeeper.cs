using Succinct.RunLength.Internals.Manifests;

namespace Succinct.RunLength.Internals.Writing;

/// <summary>Notes when elements arrive, and tells which of them are too old. All members need the writer's lock.</summary>
/// <remarks>
/// Elements that arrive within one interval share the latest of their times. A manifest also vouches for the journal's elements
/// of the next interval, so that only one flush in an interval has to write a new manifest. Each of the two can make an element
/// seem younger by an interval, and nothing makes one seem older.
/// </remarks>
internal sealed class AgeKeeper
{
    /// <summary>Two intervals are the sixteenth by which an element may leave late.</summary>
    private const int IntervalsPerAge = 32;

    /// <summary>A clock that shows an earlier time has not been set yet.</summary>
    private static readonly long EarliestTrueTime = new DateTime(1980, 1, 1).Ticks;

    private readonly WriterLock _writerLock;
    private readonly TimeProvider _clock;
    private readonly long _maxAge;
    private readonly long _interval;

    /// <summary>The last step reaches to the log's end.</summary>
    private readonly List<ArrivalStep> _steps = [];

    /// <summary>No element of this opening counts as arriving earlier.</summary>
    private readonly long _earliestArrival;

    /// <summary>Where the interval of the last step's time ends.</summary>
    private long _intervalEnd;

    /// <param name="writerLock">The lock.</param>
    /// <param name="maxAge">How long elements stay.</param>
    /// <param name="clock">The clock.</param>
    /// <param name="found">The times that the log has for its elements, if any.</param>
    /// <param name="range">Its elements.</param>
    public AgeKeeper(WriterLock writerLock, TimeSpan maxAge, TimeProvider clock, Arrivals? found, LogRange range)
    {
        _writerLock = writerLock;
        _clock = clock;
        _maxAge = maxAge.Ticks;
        _interval = Math.Max(1, maxAge.Ticks / IntervalsPerAge);
        found ??= new Arrivals([], 0, 0, 0);
        long reading = clock.GetUtcNow().UtcTicks;

        // The log may have seen times up to an interval later than the one that it has recorded.
        _earliestArrival = reading < found.LastTime ? found.LastTime + _interval : 0;
        foreach (ArrivalStep step in found.Steps)
        {
            // Under a greater age, a manifest may have vouched for a time that is still far away.
            Note(step.Start, Math.Min(step.Time, Math.Max(reading, found.LastTime) + _interval));
        }

        Now = found.LastTime;
        Advance(reading);
        bool hasUnknownTimes = Math.Max(found.End, range.Start) < range.End;
        if (hasUnknownTimes)
        {
            Note(found.End, Math.Max(Now, _earliestArrival));
        }

        RecordedUntil = hasUnknownTimes ? 0 : found.LastTime + _interval;
    }

    /// <summary>The latest time that the clock has shown, in ticks of UTC. It never goes back.</summary>
    public long Now { get; private set; }

    /// <summary>Up to this time, the manifest that was found needs no successor to record it.</summary>
    public long RecordedUntil { get; }

    /// <summary>Notes that the elements from a position on arrive now.</summary>
    public void Arrive(long position)
    {
        _writerLock.AssertHeld();
        Advance(_clock.GetUtcNow().UtcTicks);
        Note(position, Math.Max(Now, _earliestArrival));
    }

    /// <summary>The position before which the elements are too old by now.</summary>
    /// <param name="end">The log's end.</param>
    public long ExpiredBefore(long end)
    {
        _writerLock.AssertHeld();
        Advance(_clock.GetUtcNow().UtcTicks);
        int count = 0;
        while (count < _steps.Count && Now - _steps[count].Time > _maxAge)
        {
            count++;
        }

        long position = count < _steps.Count ? _steps[count].Start : end;
        _steps.RemoveRange(0, count);
        return count == 0 ? 0 : position;
    }

    /// <summary>What a manifest has to record now. It vouches for the next interval.</summary>
    public Arrivals ToArrivals(long end)
    {
        _writerLock.AssertHeld();
        return new Arrivals([.. _steps], end, Now, Now + _interval);
    }

    private void Advance(long reading)
    {
        if (Now < EarliestTrueTime && reading >= EarliestTrueTime && _steps.Count > 0)
        {
            // The log has known no true time so far, so its elements have no known age.
            long start = _steps[0].Start;
            _steps.Clear();
            Note(start, reading);
        }

        Now = Math.Max(Now, reading);
    }

    private void Note(long position, long time)
    {
        if (_steps.Count > 0 && (time < _intervalEnd || _steps[^1].Start == position))
        {
            if (time <= _steps[^1].Time)
            {
                return;
            }

            _steps[^1] = _steps[^1] with { Time = time };
        }
        else
        {
            _steps.Add(new ArrivalStep(position, time));
        }

        if (time >= _intervalEnd)
        {
            _intervalEnd = time - (time % _interval) + _interval;
        }

        if (_steps.Count > Arrivals.MostSteps)
        {
            // The oldest two are too old already, and only wait for a flush.
            _steps[0] = _steps[0] with { Time = _steps[1].Time };
            _steps.RemoveAt(1);
        }
    }
}
