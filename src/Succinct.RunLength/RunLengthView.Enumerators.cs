using System.Collections;
using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals.Sources;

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
        private RunWindow<T> _runs;

        internal RunEnumerator(RunLengthView<T> view) => _runs = new(view.Source, view.Start, view.Start, view.End);

        /// <summary>The current run.</summary>
        public readonly Run<T> Current => _runs.Current;

        readonly object IEnumerator.Current => Current;

        /// <summary>Moves to the next run, if there is any.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext() => _runs.MoveNext();

        readonly void IEnumerator.Reset() => throw new NotSupportedException();

        readonly void IDisposable.Dispose() { }
    }

    /// <summary>Walks elements. For one thread.</summary>
    public struct Enumerator : IEnumerator<T>
    {
        private ElementWindow<T> _elements;

        internal Enumerator(RunLengthView<T> view) => _elements.Start(view.Source, view.Start, view.End);

        /// <summary>The current element.</summary>
        public readonly T Current => _elements.Current;

        readonly object? IEnumerator.Current => Current;

        /// <summary>Moves to the next element, if there is any.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext() => _elements.MoveNext();

        readonly void IEnumerator.Reset() => throw new NotSupportedException();

        readonly void IDisposable.Dispose() { }
    }
}
