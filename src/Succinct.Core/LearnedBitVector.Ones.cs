using System.Collections;
using System.Runtime.CompilerServices;
using Succinct.Internals;

namespace Succinct;

public sealed partial class LearnedBitVector
{
    /// <summary>The positions of a vector's ones. As thread-safe as the vector.</summary>
    public readonly struct OneEnumerable : IEnumerable<long>
    {
        private readonly LearnedBitVector _vector;

        internal OneEnumerable(LearnedBitVector vector) => _vector = vector;

        /// <summary>Starts at the first one. Ones that are appended later are not seen.</summary>
        public OneEnumerator GetEnumerator() => new(_vector, 0, _vector.OneCount);

        IEnumerator<long> IEnumerable<long>.GetEnumerator() => GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }

    /// <summary>Walks the ones, decoding a few at a time. For one thread.</summary>
    public struct OneEnumerator : IEnumerator<long>
    {
        private readonly LearnedBitVector _vector;
        private readonly int _generation;
        private readonly long _end;
        private long _rank;
        private int _next;
        private int _count;
        private Window _window;

        internal OneEnumerator(LearnedBitVector vector, long rank, long end) =>
            (_vector, _generation, _rank, _end) = (vector, vector.Generation, rank, end);

        /// <summary>The position of the current one.</summary>
        public long Current { get; private set; }

        readonly object IEnumerator.Current => Current;

        /// <summary>Moves to the next one, if there is any.</summary>
        /// <exception cref="InvalidOperationException">The vector was cleared.</exception>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            Throw.IfCleared(_generation, _vector.Generation);
            if (_next == _count && !Refill())
            {
                return false;
            }

            Current = _window[_next++];
            return true;
        }

        /// <summary>
        /// Moves to the first one at or after a position, and returns whether there is any. It never moves back, so it stays on a
        /// current one that is far enough already. At most one rank.
        /// </summary>
        /// <exception cref="InvalidOperationException">The vector was cleared.</exception>
        public bool AdvanceTo(long position)
        {
            Throw.IfCleared(_generation, _vector.Generation);
            if (_next > 0 && Current >= position)
            {
                return true;
            }

            if (position > 0 && (_count == 0 || _window[_count - 1] < position))
            {
                _rank = Math.Clamp(_vector.CountThrough(position - 1), _rank, _end);
                _next = _count;
            }

            while (_next < _count && _window[_next] < position)
            {
                _next++;
            }

            return MoveNext();
        }

        readonly void IEnumerator.Reset() => throw new NotSupportedException();

        readonly void IDisposable.Dispose() { }

        private bool Refill()
        {
            _count = _vector.CopyOnes(_rank, _window[..(int)Math.Min(Window.Size, _end - _rank)]);
            _rank += _count;
            _next = 0;
            return _count > 0;
        }
    }

    /// <summary>The decoded ones that a reader carries. More would seek less often, and make readers dearer to create.</summary>
    [InlineArray(Size)]
    internal struct Window
    {
        public const int Size = 32;

        private long _first;
    }
}
