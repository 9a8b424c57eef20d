using System.Collections;
using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.RunLength.Internals;
using Succinct.RunLength.Internals.Stores;

namespace Succinct.RunLength;

public sealed partial class RunLengthVector<T>
{
    /// <summary>The runs in order. <c>foreach</c> takes O(1) a run and allocates nothing.</summary>
    public RunEnumerable Runs => new(this, _store.Start, _store.End);

    /// <summary>Reads an element with one rank: O(1) as a rule, O(log runs) at worst.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is outside the vector.</exception>
    public T this[long index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Throw.IfNotBelow(index, Length);
            return _store is PlainStore<T> plain ? plain.ValueAt(plain.Start + index) : _store.ValueAt(_store.Start + index);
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
        return _store.RunAt(_store.Start + index, _store.Start, _store.End);
    }

    /// <summary>The runs within a range of elements, the first and last cut to fit it. Two ranks, then O(1) a run.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The range reaches outside the vector.</exception>
    public RunEnumerable GetRuns(long start, long length)
    {
        Throw.IfAbove(start, Length);
        Throw.IfAbove(length, Length - start);
        return new RunEnumerable(this, _store.Start + start, _store.Start + start + length);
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
        _store.CopyTo(_store.Start + start, destination);
    }

    /// <summary>Reads the element at each index into <paramref name="destination"/>. One rank an index, in any order.</summary>
    /// <remarks>The reads do not wait for one another, so their cache misses overlap.</remarks>
    /// <exception cref="ArgumentException">The destination is too short, or an index is outside the vector.</exception>
    public void Gather(ReadOnlySpan<long> indices, Span<T> destination)
    {
        Gathering.Require(indices, Length, destination.Length);

        _store.Gather(indices, destination);
    }

    /// <summary>Creates a cursor, which makes reads near one another cheap. O(1).</summary>
    public Cursor CreateCursor() => new(this);

    /// <summary>
    /// Enumerates the elements, in O(1) each and without allocating. Elements that are appended later are not seen.
    /// </summary>
    public Enumerator GetEnumerator() => new(this);

    IEnumerator<T> IEnumerable<T>.GetEnumerator() => GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
