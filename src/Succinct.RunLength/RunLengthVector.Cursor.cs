using System.Runtime.CompilerServices;
using Succinct.Internals;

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

        /// <summary>The bounds of consecutive runs, of which the first is number <see cref="_firstRun"/>.</summary>
        private LearnedBitVector.Window _bounds;
        private int _boundCount;
        private int _slot;
        private long _firstRun;

        internal Cursor(RunLengthVector<T> vector) =>
            (_vector, _generation, _value) = (vector, vector._starts.Generation, default!);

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
                Throw.IfCleared(_generation, _vector._starts.Generation);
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
            long position = _vector._start + index;
            if (_boundCount == 0 || position < _bounds[0] || position >= _bounds[_boundCount - 1])
            {
                Decode(index);
            }

            while (position < _bounds[_slot])
            {
                _slot--;
            }

            while (position >= _bounds[_slot + 1])
            {
                _slot++;
            }

            _start = Math.Max(0, _bounds[_slot] - _vector._start);
            _length = _bounds[_slot + 1] - _vector._start - _start;
            _value = _vector._heads[_firstRun + _slot];
        }

        /// <summary>Decodes the runs around an index, most of them on the side that the reads are moving to.</summary>
        private void Decode(long index)
        {
            const int Size = LearnedBitVector.Window.Size;
            long run = _vector.RunNumberAt(_vector._start + index);
            _slot = (int)Math.Min(run - _vector.FirstRun, index < _start ? Size - 6 : 4);
            _firstRun = run - _slot;
            _boundCount = _vector._starts.CopyOnes(_firstRun, _bounds);
            if (_boundCount < Size)
            {
                _bounds[_boundCount++] = _vector._end;
            }
        }
    }
}
