using System.Collections;
using System.Runtime.CompilerServices;
using Succinct.Internals;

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
            (_vector, _generation, _start, _end) = (vector, vector._starts.Generation, start, end);

        /// <summary>Starts before the first run.</summary>
        /// <exception cref="InvalidOperationException">The vector was cleared, or elements were removed.</exception>
        public RunEnumerator GetEnumerator()
        {
            Throw.IfCleared(_generation, _vector._starts.Generation);
            return new RunEnumerator(_vector, _start, _end);
        }

        IEnumerator<Run<T>> IEnumerable<Run<T>>.GetEnumerator() => GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }

    /// <summary>Walks runs. For one thread.</summary>
    public struct RunEnumerator : IEnumerator<Run<T>>
    {
        private readonly RunLengthVector<T> _vector;
        private readonly long _end;
        private long _start;
        private long _run;
        private LearnedBitVector.OneEnumerator _laterStarts;

        internal RunEnumerator(RunLengthVector<T> vector, long start, long end)
        {
            (_vector, _start, _end, _run) = (vector, start, end, vector.RunNumberAt(start));
            _laterStarts = new LearnedBitVector.OneEnumerator(vector._starts, _run + 1, vector.RunNumberAt(end - 1) + 1);
        }

        /// <summary>The current run.</summary>
        public Run<T> Current { get; private set; }

        readonly object IEnumerator.Current => Current;

        /// <summary>Moves to the next run, if there is any.</summary>
        /// <exception cref="InvalidOperationException">The vector was cleared, or elements were removed.</exception>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            if (_start == _end)
            {
                return false;
            }

            long end = _laterStarts.MoveNext() ? _laterStarts.Current : _end;
            Current = new Run<T>(_start - _vector._start, end - _start, _vector._heads[_run++]);
            _start = end;
            return true;
        }

        readonly void IEnumerator.Reset() => throw new NotSupportedException();

        readonly void IDisposable.Dispose() { }
    }

    /// <summary>Walks elements. For one thread.</summary>
    public struct Enumerator : IEnumerator<T>
    {
        private RunEnumerator _runs;
        private long _left;

        internal Enumerator(RunEnumerator runs) => _runs = runs;

        /// <summary>The current element.</summary>
        public readonly T Current => _runs.Current.Value;

        readonly object? IEnumerator.Current => Current;

        /// <summary>Moves to the next element, if there is any.</summary>
        /// <exception cref="InvalidOperationException">The vector was cleared, or elements were removed.</exception>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            if (_left == 0)
            {
                if (!_runs.MoveNext())
                {
                    return false;
                }

                _left = _runs.Current.Length;
            }

            _left--;
            return true;
        }

        readonly void IEnumerator.Reset() => throw new NotSupportedException();

        readonly void IDisposable.Dispose() { }
    }
}
