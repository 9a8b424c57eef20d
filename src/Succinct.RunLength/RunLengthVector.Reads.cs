using System.Collections;
using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.RunLength.Internals;

namespace Succinct.RunLength;

public sealed partial class RunLengthVector<T>
{
    /// <summary>The runs in order. <c>foreach</c> takes O(1) a run and allocates nothing.</summary>
    public RunEnumerable Runs => new(this, 0, Length);

    /// <summary>Reads an element with one rank: O(1) as a rule, O(log runs) at worst.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is outside the vector.</exception>
    public T this[long index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Throw.IfNotBelow(index, Length);
            return _heads[RunNumberAt(index)];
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
        long run = RunNumberAt(index);
        Span<long> bounds = [0, Length];
        _starts.CopyOnes(run, bounds);
        return new Run<T>(bounds[0], bounds[1] - bounds[0], _heads[run]);
    }

    /// <summary>The runs within a range of elements, the first and last cut to fit it. Two ranks, then O(1) a run.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The range reaches outside the vector.</exception>
    public RunEnumerable GetRuns(long start, long length)
    {
        Throw.IfAbove(start, Length);
        Throw.IfAbove(length, Length - start);
        return new RunEnumerable(this, start, start + length);
    }

    /// <summary>Copies every element to the start of <paramref name="destination"/>. O(elements).</summary>
    /// <exception cref="ArgumentException">The destination is too short.</exception>
    public void CopyTo(Span<T> destination) => CopyTo(0, Prefix(destination, Length));

    /// <summary>Fills <paramref name="destination"/> with the elements from <paramref name="start"/> on. O(elements).</summary>
    /// <exception cref="ArgumentOutOfRangeException">There are not that many elements.</exception>
    public void CopyTo(long start, Span<T> destination)
    {
        foreach (Run<T> run in GetRuns(start, destination.Length))
        {
            // Fill takes longer to start than a short run takes to write.
            Span<T> target = destination.Slice((int)(run.Start - start), (int)run.Length);
            if (target.Length == 1)
            {
                target[0] = run.Value;
            }
            else
            {
                target.Fill(run.Value);
            }
        }
    }

    /// <summary>Reads the element at each index into <paramref name="destination"/>. One rank an index, in any order.</summary>
    /// <remarks>The reads do not wait for one another, so their cache misses overlap.</remarks>
    /// <exception cref="ArgumentException">The destination is too short, or an index is outside the vector.</exception>
    public void Gather(ReadOnlySpan<long> indices, Span<T> destination)
    {
        destination = Prefix(destination, indices.Length);
        for (int i = 0; i < indices.Length; i++)
        {
            Throw.IfNotBelow(indices[i], Length, nameof(indices));
            destination[i] = _heads[RunNumberAt(indices[i])];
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

    /// <summary>
    /// Replaces the index at each of the places with the complement of its integer element. Nothing is checked.
    /// </summary>
    /// <remarks>Two short loops keep more cache misses in flight than one long one.</remarks>
    internal void GatherComplements(long[] indices, ReadOnlySpan<long> places)
    {
        _starts.CountThrough(indices, places);
        Heads<T> heads = _heads;
        foreach (long place in places)
        {
            ref long count = ref Bits.At(indices, place);
            count = ~Element<T>.ToInteger(heads[count - 1]);
        }
    }

    private static Span<T> Prefix(Span<T> destination, long length) =>
        length <= destination.Length
            ? destination[..(int)length]
            : throw new ArgumentException(
                $"The destination holds {destination.Length} elements, and {length} are needed.",
                nameof(destination)
            );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long RunNumberAt(long index) => _starts.CountThrough(index) - 1;
}
