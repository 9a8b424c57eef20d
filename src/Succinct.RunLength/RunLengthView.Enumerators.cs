using System.Collections;
using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals.Heads;

namespace Succinct.RunLength;

public sealed partial class RunLengthView<T>
{
    /// <summary>The runs of a view. Thread-safe.</summary>
    public readonly struct RunEnumerable : IEnumerable<Run<T>>
    {
        private readonly RunLengthView<T> _view;

        internal RunEnumerable(RunLengthView<T> view) => _view = view;

        /// <summary>Starts before the first run.</summary>
        public RunEnumerator GetEnumerator() => new(_view);

        IEnumerator<Run<T>> IEnumerable<Run<T>>.GetEnumerator() => GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }

    /// <summary>Walks runs, decoding a few at a time. For one thread.</summary>
    public struct RunEnumerator : IEnumerator<Run<T>>
    {
        private readonly RunLengthView<T> _view;
        private HeadWindow<T> _heads;
        private long _run;
        private long _start;
        private int _next;
        private int _count;
        private LearnedBitVector.Window _ends;

        internal RunEnumerator(RunLengthView<T> view)
        {
            view.Source.RequireOpen();
            _view = view;
            _run = view.FirstRun;
        }

        /// <summary>The current run.</summary>
        public Run<T> Current { get; private set; }

        readonly object IEnumerator.Current => Current;

        /// <summary>Moves to the next run, if there is any.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            if (_next == _count && !Refill())
            {
                return false;
            }

            long end = _ends[_next] - _view.Start;
            Current = new Run<T>(_start, end - _start, _heads[_next++]);
            _start = end;
            return true;
        }

        readonly void IEnumerator.Reset() => throw new NotSupportedException();

        readonly void IDisposable.Dispose() { }

        private bool Refill()
        {
            long left = _view.FirstRun + _view.RunCount - _run;
            if (left == 0)
            {
                return false;
            }

            _count = _view.Source.CopyEnds(_run, _ends[..(int)Math.Min(LearnedBitVector.Window.Size, left)]);
            _view.Source.CopyHeads(_run, _heads[.._count]);
            _run += _count;
            _ends[_count - 1] = Math.Min(_ends[_count - 1], _view.Start + _view.Length);
            _next = 0;
            return true;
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
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            _left =
                _left > 0 ? _left
                : _runs.MoveNext() ? _runs.Current.Length
                : 0;
            return _left-- > 0;
        }

        readonly void IEnumerator.Reset() => throw new NotSupportedException();

        readonly void IDisposable.Dispose() { }
    }
}
