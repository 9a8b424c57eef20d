using Succinct.RunLength.Internals.Saving;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Log;

/// <summary>
/// The newest runs of a log, until they fill a part. Entries are written once, so a copy goes on reading those that it has.
/// </summary>
/// <param name="firstRun">The runs before these.</param>
/// <param name="start">The elements before these.</param>
internal struct LogTail<T>(long firstRun, long start) : IRuns<T>
{
    private long[] _starts = [];
    private T[] _heads = [];

    public long FirstRun { get; private set; } = firstRun;

    public long Start { get; private set; } = start;

    public int Count { get; private set; }

    public long End { get; private set; } = start;

    public readonly long EndRun => FirstRun + Count;

    /// <summary>Appends one or more elements, unless they need a run for which the part has no room.</summary>
    public bool TryAdd(T value, long count)
    {
        if (Count == 0 || !Element<T>.AreIdentical(value, _heads[Count - 1]))
        {
            if (Count == _heads.Length && !TryGrow())
            {
                return false;
            }

            (_starts[Count], _heads[Count]) = (End, value);
            Count++;
        }

        End += count;
        return true;
    }

    /// <summary>Forgets the runs, which are stored elsewhere now. The arrays are used again unless a snapshot has them.</summary>
    public void Clear(bool isShared)
    {
        (FirstRun, Start, Count) = (EndRun, End, 0);
        (_starts, _heads) = isShared ? ([], []) : (_starts, _heads);
    }

    public readonly long RunAt(long position) =>
        FirstRun + (_starts.AsSpan(0, Count).BinarySearch(position) is var found && found < 0 ? ~found - 1 : found);

    public readonly int CopyEnds(long run, Span<long> ends)
    {
        ReadOnlySpan<long> later = _starts.AsSpan(((int)(run - FirstRun) + 1)..Count);
        int count = Math.Min(ends.Length, later.Length);
        later[..count].CopyTo(ends);
        if (count < ends.Length)
        {
            ends[count++] = End;
        }

        return count;
    }

    public readonly void CopyHeads(long run, Span<T> heads) => _heads.AsSpan((int)(run - FirstRun), heads.Length).CopyTo(heads);

    public readonly T HeadAt(long run) => _heads[run - FirstRun];

    private bool TryGrow()
    {
        int length = Math.Clamp(2 * Count, 256, DecodedPart<T>.MaxRuns);
        Array.Resize(ref _starts, length);
        Array.Resize(ref _heads, length);
        return Count < length;
    }
}
