using System.Collections;
using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength;

public sealed partial class RunLengthVector<T>
{
    /// <summary>The runs within a range of elements. As thread-safe as the vector.</summary>
    public readonly struct RunEnumerable : IEnumerable<Run<T>>
    {
        private readonly RunLengthVector<T> _vector;
        private readonly int _generation;
        private readonly long _start;
        private readonly long _end;

        internal RunEnumerable(RunLengthVector<T> vector, long start, long end) =>
            (_vector, _generation, _start, _end) = (vector, vector._generation, start, end);

        /// <summary>Starts before the first run.</summary>
        /// <exception cref="InvalidOperationException">The vector was cleared, or elements were removed.</exception>
        public RunEnumerator GetEnumerator()
        {
            Throw.IfCleared(_generation, _vector._generation);
            return new RunEnumerator(_vector, _start, _end);
        }

        IEnumerator<Run<T>> IEnumerable<Run<T>>.GetEnumerator() => GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }

    /// <summary>Walks runs. For one thread.</summary>
    public struct RunEnumerator : IEnumerator<Run<T>>
    {
        private readonly RunLengthVector<T> _vector;
        private readonly int _generation;
        private RunWindow<T> _runs;

        internal RunEnumerator(RunLengthVector<T> vector, long start, long end) =>
            (_vector, _generation, _runs) = (vector, vector._generation, new(vector._store, vector._store.Start, start, end));

        /// <summary>The current run.</summary>
        public readonly Run<T> Current => _runs.Current;

        readonly object IEnumerator.Current => _runs.Current;

        /// <summary>Moves to the next run, if there is any.</summary>
        /// <exception cref="InvalidOperationException">The vector was cleared, or elements were removed.</exception>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            if (_runs.IsAtEnd)
            {
                return false;
            }

            Throw.IfCleared(_generation, _vector._generation);
            return _runs.MoveNext();
        }

        readonly void IEnumerator.Reset() => throw new NotSupportedException();

        readonly void IDisposable.Dispose() { }
    }

    /// <summary>Walks elements. For one thread.</summary>
    public struct Enumerator : IEnumerator<T>
    {
        private readonly RunLengthVector<T> _vector;
        private readonly int _generation;
        private ElementWindow<T> _elements;

        internal Enumerator(RunLengthVector<T> vector)
        {
            (_vector, _generation) = (vector, vector._generation);
            _elements.Start(vector._store, vector._store.Start, vector._store.End);
        }

        /// <summary>The current element.</summary>
        public readonly T Current => _elements.Current;

        readonly object? IEnumerator.Current => Current;

        /// <summary>Moves to the next element, if there is any.</summary>
        /// <exception cref="InvalidOperationException">The vector was cleared, or elements were removed.</exception>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            if (_generation != _vector._generation && !_elements.IsAtEnd)
            {
                Throw.IfCleared(_generation, _vector._generation);
            }

            return _elements.MoveNext();
        }

        readonly void IEnumerator.Reset() => throw new NotSupportedException();

        readonly void IDisposable.Dispose() { }
    }
}
