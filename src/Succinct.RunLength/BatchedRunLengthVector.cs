using System.Collections;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals;

namespace Succinct.RunLength;

/// <summary>
/// The paper's batch-wise mode: one <see cref="RunLengthVector{T}"/> for every β elements, at some 700 bytes a batch on
/// top of the runs.
/// </summary>
/// <remarks>
/// The paper batches to keep reads fast. A <see cref="RunLengthVector{T}"/> finds its segments through a directory and
/// needs no such help, so prefer it unless you are reproducing the paper. Lossless in the same way.
/// Any number of threads may read while none appends.
/// </remarks>
[DebuggerDisplay("Length = {Length}, RunCount = {RunCount}, BatchSize = {BatchSize}")]
[DebuggerTypeProxy(typeof(RunsDebugView<>))]
public sealed class BatchedRunLengthVector<T> : IReadOnlyList<T>
{
    private PagedList<RunLengthVector<T>> _batches = new();
    private long _closedBytes;

    /// <summary>Creates an empty vector.</summary>
    /// <param name="batchSize">The paper's β: the elements in each batch, at least 1.</param>
    public BatchedRunLengthVector(long batchSize)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(batchSize);
        BatchSize = batchSize;
    }

    /// <summary>The elements in each batch.</summary>
    public long BatchSize { get; }

    /// <inheritdoc cref="RunLengthVector{T}.Length"/>
    public long Length { get; private set; }

    /// <inheritdoc cref="RunLengthVector{T}.Count"/>
    public int Count => Throw.CountOrOverflow(Length);

    /// <summary>The number of runs. A run that crosses batches counts once.</summary>
    public long RunCount { get; private set; }

    /// <inheritdoc cref="RunLengthVector{T}.SizeInBytes"/>
    public long SizeInBytes =>
        Footprint.ObjectHeader
        + 32
        + Unsafe.SizeOf<PagedList<RunLengthVector<T>>>()
        + _batches.HeapBytes
        + _closedBytes
        + (Length == 0 ? 0 : LastBatch.SizeInBytes);

    /// <summary>The runs in order, joined across batches. O(runs + batches). Those appended during a walk are not seen.</summary>
    public IEnumerable<Run<T>> Runs => new RunSequence(this);

    private RunLengthVector<T> LastBatch => _batches[_batches.Length - 1];

    /// <summary>Reads an element, with a division and one rank.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is outside the vector.</exception>
    public T this[long index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Throw.IfNotBelow(index, Length);
            (long batch, long offset) = Math.DivRem(index, BatchSize);
            return _batches[batch][offset];
        }
    }

    /// <inheritdoc cref="this[long]"/>
    public T this[int index] => this[(long)index];

    /// <summary>Appends an element. Amortised O(1).</summary>
    public void Add(T value) => Add(value, 1);

    /// <summary>Appends <paramref name="count"/> copies of an element. O(1 + count / β), in time and in memory.</summary>
    public void Add(T value, long count)
    {
        Throw.IfNoRoom(Length, count);
        if (count > 0 && (Length == 0 || !LastBatch.Store.Continues(value)))
        {
            RunCount++;
        }

        while (count > 0)
        {
            if (Length == 0 || LastBatch.Length == BatchSize)
            {
                OpenBatch();
            }

            long part = Math.Min(count, BatchSize - LastBatch.Length);
            LastBatch.Add(value, part);
            Length += part;
            count -= part;
        }
    }

    /// <summary>Appends elements. O(elements).</summary>
    public void AddRange(ReadOnlySpan<T> values)
    {
        foreach (T value in values)
        {
            Add(value, 1);
        }
    }

    /// <summary>Enumerates the elements, in O(1) each. Elements that are appended later are not seen.</summary>
    public IEnumerator<T> GetEnumerator()
    {
        return Expand(PiecesOf(Length));

        static IEnumerator<T> Expand(IEnumerable<Run<T>> pieces)
        {
            foreach (Run<T> piece in pieces)
            {
                for (long left = piece.Length; left > 0; left--)
                {
                    yield return piece.Value;
                }
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The runs of each batch, as far as that many elements.</summary>
    private IEnumerable<Run<T>> PiecesOf(long length)
    {
        for (long batch = 0; length > 0; batch++, length -= BatchSize)
        {
            foreach (Run<T> piece in _batches[batch].GetRuns(0, Math.Min(length, BatchSize)))
            {
                yield return piece;
            }
        }
    }

    private void OpenBatch()
    {
        if (Length > 0)
        {
            LastBatch.TrimExcess();
            _closedBytes += LastBatch.SizeInBytes;
        }

        _batches.Add(new RunLengthVector<T>());
    }

    private sealed class RunSequence(BatchedRunLengthVector<T> vector) : IEnumerable<Run<T>>
    {
        public IEnumerator<Run<T>> GetEnumerator() => Join(vector.PiecesOf(vector.Length));

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

        private IEnumerator<Run<T>> Join(IEnumerable<Run<T>> pieces)
        {
            Run<T> open = default;
            foreach (Run<T> piece in pieces)
            {
                if (open.Length > 0 && !vector.LastBatch.Store.AreIdentical(open.Value, piece.Value))
                {
                    yield return open;
                    open = new Run<T>(open.End, 0, piece.Value);
                }

                open = new Run<T>(open.Start, open.Length + piece.Length, piece.Value);
            }

            if (open.Length > 0)
            {
                yield return open;
            }
        }
    }
}
