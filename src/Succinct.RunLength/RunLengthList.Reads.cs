using System.Collections;
using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals;

namespace Succinct.RunLength;

public sealed partial class RunLengthList<T>
{
    /// <summary>The runs in order, in O(1) each. Changing the list meanwhile makes the enumeration throw.</summary>
    public IEnumerable<Run<T>> Runs
    {
        get
        {
            int version = _version;
            RunLengthView<T>.RunEnumerator runs = Current.Runs.GetEnumerator();
            for (; runs.MoveNext(); RequireUnchanged(version))
            {
                yield return runs.Current;
            }
        }
    }

    /// <summary>The elements until the next change.</summary>
    private RunLengthView<T> Current => new(_store.Source(), 0, Length, 0);

    /// <summary>Finds the whole run that holds an element. O(log runs).</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is outside the list.</exception>
    public Run<T> GetRunAt(long index) => Current.GetRunAt(index);

    /// <inheritdoc cref="RunLengthView{T}.IndexOf"/>
    public long IndexOf(T value, long start = 0) => Current.IndexOf(value, start);

    /// <summary>Whether any element equals a value. O(runs).</summary>
    public bool Contains(T value) => IndexOf(value) >= 0;

    /// <inheritdoc cref="RunLengthVector{T}.Any"/>
    public bool Any() => Length > 0;

    /// <summary>Starts a query of a <see cref="Snapshot"/>, in O(1).</summary>
    public RunLengthQuery<T> Query() => Snapshot().Query();

    /// <inheritdoc cref="RunLengthVector{T}.CopyTo(Span{T})"/>
    public void CopyTo(Span<T> destination)
    {
        Gathering.RequireRoom(Length, destination.Length);
        CopyTo(0, destination[..(int)Length]);
    }

    /// <inheritdoc cref="RunLengthVector{T}.CopyTo(long, Span{T})"/>
    public void CopyTo(long start, Span<T> destination) => Current.CopyTo(start, destination);

    /// <summary>Copies every element to an array, from one of its indices on. O(elements).</summary>
    /// <exception cref="ArgumentException">The array is too short.</exception>
    public void CopyTo(T[] array, int arrayIndex)
    {
        ArgumentNullException.ThrowIfNull(array);
        CopyTo(array.AsSpan(arrayIndex));
    }

    /// <summary>Enumerates the elements, in O(1) each. Changing the list meanwhile makes the enumeration throw.</summary>
    public Enumerator GetEnumerator() => new(this);

    int IList<T>.IndexOf(T item) => checked((int)IndexOf(item));

    IEnumerator<T> IEnumerable<T>.GetEnumerator() => GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private void RequireUnchanged(int version)
    {
        if (version != _version)
        {
            throw new InvalidOperationException("The list was changed during its enumeration. Enumerate a Snapshot instead.");
        }
    }

    /// <summary>Walks elements. For one thread.</summary>
    public struct Enumerator : IEnumerator<T>
    {
        private readonly RunLengthList<T> _list;
        private readonly int _version;
        private RunLengthView<T>.Enumerator _elements;

        internal Enumerator(RunLengthList<T> list) =>
            (_list, _version, _elements) = (list, list._version, list.Current.GetEnumerator());

        /// <summary>The current element.</summary>
        public readonly T Current => _elements.Current;

        readonly object? IEnumerator.Current => Current;

        /// <summary>Moves to the next element, if there is any.</summary>
        /// <exception cref="InvalidOperationException">The list has been changed.</exception>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            _list.RequireUnchanged(_version);
            return _elements.MoveNext();
        }

        readonly void IEnumerator.Reset() => throw new NotSupportedException();

        readonly void IDisposable.Dispose() { }
    }
}
