using System.Collections;
using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.RunLength.Internals.Heads;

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
        private readonly int _generation;
        private readonly long _end;
        private readonly long _endRun;
        private long _start;
        private long _run;
        private int _next;
        private int _count;
        private LearnedBitVector.Window _ends;
        private HeadWindow<T> _heads;

        internal RunEnumerator(RunLengthVector<T> vector, long start, long end)
        {
            (_vector, _generation, _start, _end) = (vector, vector._starts.Generation, start, end);
            (_run, _endRun) = (vector.RunNumberAt(start), vector.RunNumberAt(end - 1) + 1);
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

            Throw.IfCleared(_generation, _vector._starts.Generation);
            if (_next == _count)
            {
                Refill();
            }

            long end = _ends[_next];
            Current = new Run<T>(_start - _vector._start, end - _start, _heads[_next++]);
            _start = end;
            return true;
        }

        readonly void IEnumerator.Reset() => throw new NotSupportedException();

        readonly void IDisposable.Dispose() { }

        private void Refill()
        {
            _count = new OwnRuns(_vector).CopyEnds(_run, _ends[..(int)Math.Min(LearnedBitVector.Window.Size, _endRun - _run)]);
            _ends[_count - 1] = Math.Min(_ends[_count - 1], _end);
            _vector._heads.CopyTo(_run, _heads[.._count]);
            _run += _count;
            _next = 0;
        }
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
