using System.Collections;
using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.RunLength.Internals;
using Succinct.RunLength.Internals.Heads;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength;

public sealed partial class RunLengthVector<T>
{
    /// <summary>The runs in order. <c>foreach</c> takes O(1) a run and allocates nothing.</summary>
    public RunEnumerable Runs => new(this, _start, _end);

    /// <summary>Reads an element with one rank: O(1) as a rule, O(log runs) at worst.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is outside the vector.</exception>
    public T this[long index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Throw.IfNotBelow(index, Length);
            return _heads[RunNumberAt(_start + index)];
        }
    }

    /// <inheritdoc cref="this[long]"/>
    public T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => this[(long)index];
    }

    /// <summary>Finds the whole run that holds an element, with a rank and a select.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is outside the vector.</exception>
    public Run<T> GetRunAt(long index)
    {
        Throw.IfNotBelow(index, Length);
        long run = RunNumberAt(_start + index);
        Span<long> bounds = [0, _end];
        _starts.CopyOnes(run, bounds);
        long start = Math.Max(_start, bounds[0]);
        return new Run<T>(start - _start, bounds[1] - start, _heads[run]);
    }

    /// <summary>The runs within a range of elements, the first and last cut to fit it. Two ranks, then O(1) a run.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The range reaches outside the vector.</exception>
    public RunEnumerable GetRuns(long start, long length)
    {
        Throw.IfAbove(start, Length);
        Throw.IfAbove(length, Length - start);
        return new RunEnumerable(this, _start + start, _start + start + length);
    }

    /// <summary>Copies every element to the start of <paramref name="destination"/>. O(elements).</summary>
    /// <exception cref="ArgumentException">The destination is too short.</exception>
    public void CopyTo(Span<T> destination)
    {
        Gathering.RequireRoom(Length, destination.Length);
        CopyTo(0, destination[..(int)Length]);
    }

    /// <summary>Fills <paramref name="destination"/> with the elements from <paramref name="start"/> on. O(elements).</summary>
    /// <exception cref="ArgumentOutOfRangeException">There are not that many elements.</exception>
    public void CopyTo(long start, Span<T> destination)
    {
        Throw.IfAbove(start, Length);
        Throw.IfAbove(destination.Length, Length - start);
        RunExpansion.CopyTo(new OwnRuns(this), _start + start, destination);
    }

    /// <summary>Reads the element at each index into <paramref name="destination"/>. One rank an index, in any order.</summary>
    /// <remarks>The reads do not wait for one another, so their cache misses overlap.</remarks>
    /// <exception cref="ArgumentException">The destination is too short, or an index is outside the vector.</exception>
    [SkipLocalsInit]
    public void Gather(ReadOnlySpan<long> indices, Span<T> destination)
    {
        Gathering.Require(indices, Length, destination.Length);

        // Two short loops keep more cache misses in flight than one long one.
        Span<long> counts = stackalloc long[256];
        HeadList<T> heads = _heads;
        for (; !indices.IsEmpty; indices = indices[counts.Length..], destination = destination[counts.Length..])
        {
            counts = counts[..Math.Min(counts.Length, indices.Length)];
            _starts.CountThrough(indices[..counts.Length], _start, counts);
            for (int i = 0; i < counts.Length; i++)
            {
                destination[i] = heads[counts[i] - 1];
            }
        }
    }

    /// <summary>Creates a cursor, which makes reads near one another cheap. O(1).</summary>
    public Cursor CreateCursor() => new(this);

    /// <summary>
    /// Enumerates the elements, in O(1) each and without allocating. Elements that are appended later are not seen.
    /// </summary>
    public Enumerator GetEnumerator() => new(Runs.GetEnumerator());

    IEnumerator<T> IEnumerable<T>.GetEnumerator() => GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long RunNumberAt(long position) => _starts.CountThrough(position) - 1;

    /// <summary>The vector's runs as they are now, without the cost of a snapshot.</summary>
    private readonly struct OwnRuns(RunLengthVector<T> vector) : IRuns<T>
    {
        public long RunAt(long position) => vector.RunNumberAt(position);

        public int CopyEnds(long run, Span<long> ends)
        {
            int count = vector._starts.CopyOnes(run + 1, ends);
            if (count < ends.Length)
            {
                ends[count++] = vector._end;
            }

            return count;
        }

        public void CopyHeads(long run, Span<T> heads) => vector._heads.CopyTo(run, heads);

        public T HeadAt(long run) => vector._heads[run];
    }
}
