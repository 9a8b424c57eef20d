using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.RunLength.Internals.Stores;

namespace Succinct.RunLength;

public sealed partial class RunLengthVector<T>
{
    /// <summary>Remembers the last run that it read, so that reads near one another cost a comparison or two.</summary>
    /// <remarks>
    /// A cursor is a mutable struct for one thread: keep it in a variable or a field that is not <c>readonly</c>. It stays
    /// valid across appends. For scattered reads, the vector's own indexer is faster.
    /// </remarks>
    public struct Cursor
    {
        private readonly RunLengthVector<T> _vector;
        private readonly int _generation;
        private long _start;
        private long _length;
        private T _value;

        private NearbyRuns _nearby;

        internal Cursor(RunLengthVector<T> vector) => (_vector, _generation, _value) = (vector, vector._generation, default!);

        /// <summary>
        /// Reads an element: O(1) within a few runs of the last read, else a rank and the decoding of 32 run starts.
        /// </summary>
        /// <exception cref="ArgumentOutOfRangeException">The index is outside the vector.</exception>
        /// <exception cref="InvalidOperationException">The vector was cleared, or elements were removed.</exception>
        public T this[long index]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get
            {
                Throw.IfCleared(_generation, _vector._generation);
                if ((ulong)(index - _start) >= (ulong)_length)
                {
                    MoveTo(index);
                }

                return _value;
            }
        }

        private void MoveTo(long index)
        {
            Throw.IfNotBelow(index, _vector.Length);
            RunStore<T> store = _vector._store;
            (long start, _length, _value) = store.Seek(store.Start + index, isBackwards: index < _start, ref _nearby);
            _start = start - store.Start;
        }
    }
}
