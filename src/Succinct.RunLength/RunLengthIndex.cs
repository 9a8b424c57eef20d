using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Internals;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals;

namespace Succinct.RunLength;

/// <summary>Rank and select by value. It never changes and needs its view no longer, so any thread may read it.</summary>
/// <remarks>
/// Equality is that of the vector's comparer, or else <c>Equals</c>. The runs are sorted by value. One bit vector has a row for each
/// value, with a one where each of its runs starts. Another has their lengths. So no query descends a wavelet tree.
/// </remarks>
public sealed class RunLengthIndex<T>
{
    private readonly Dictionary<ValueTuple<T>, int> _codes;

    /// <summary>
    /// The rows, each as long as the view. They take several bit vectors only where one would pass 2^63 positions.
    /// </summary>
    private readonly (LearnedBitVector Rows, long RunsBefore)[] _starts;
    private readonly long _rowsPerVector;

    /// <summary>A one where each run starts if the elements are sorted by code.</summary>
    private readonly LearnedBitVector _sorted = new(LearnedBitVectorOptions.Default, avoidsRuns: true);

    /// <summary>For each code and one more, the elements with a lesser one.</summary>
    private readonly long[] _before;

    internal RunLengthIndex(RunLengthView<T> view)
    {
        Length = view.Length;
        _codes = new(ValueCounts<T>.KeyComparer(view.Source.Comparer));
        (long Start, long Length)[] runs = SortRuns(view, out int[] ends);
        _codes.TrimExcess();
        _rowsPerVector = long.MaxValue / Math.Max(1, Length);
        _starts = new (LearnedBitVector, long)[_codes.Count == 0 ? 0 : ((_codes.Count - 1) / _rowsPerVector) + 1];
        _before = new long[_codes.Count + 1];
        for (int code = 0, run = 0; code < _codes.Count; code++)
        {
            if (code % _rowsPerVector == 0)
            {
                _starts[code / _rowsPerVector] = (new LearnedBitVector(LearnedBitVectorOptions.Default, avoidsRuns: true), run);
            }

            (LearnedBitVector rows, _, long origin) = RowOf(code);
            for (_before[code + 1] = _before[code]; run < ends[code]; _before[code + 1] += runs[run++].Length)
            {
                rows.AppendOneUnchecked(origin + runs[run].Start);
                _sorted.AppendOneUnchecked(_before[code + 1]);
            }
        }

        _sorted.TrimExcess();
        Array.ForEach(_starts, starts => starts.Rows.TrimExcess());
    }

    /// <summary>The number of elements.</summary>
    public long Length { get; }

    /// <summary>The memory held, but not the objects that values refer to. The dictionary of values is estimated.</summary>
    public long SizeInBytes =>
        Footprint.ObjectHeader
        + 128
        + (_codes.EnsureCapacity(0) * (16L + Unsafe.SizeOf<T>()))
        + Footprint.Of(_starts)
        + _starts.Sum(starts => starts.Rows.SizeInBytes)
        + _sorted.SizeInBytes
        + Footprint.Of(_before);

    /// <summary>Counts the elements that equal a value. O(1).</summary>
    public long CountOf(T value) => _codes.TryGetValue(new(value), out int code) ? _before[code + 1] - _before[code] : 0;

    /// <summary>Counts the elements before a position that equal a value. A rank and three selects.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The position is negative or above <see cref="Length"/>.</exception>
    public long Rank(T value, long position)
    {
        Throw.IfAbove(position, Length);
        if (!_codes.TryGetValue(new(value), out int code))
        {
            return 0;
        }

        (LearnedBitVector rows, long runsBefore, long origin) = RowOf(code);
        long run = rows.CountThrough(origin + position - 1) - 1;
        long start = run < 0 ? -1 : rows.Select(run) - origin;
        if (start < 0)
        {
            return 0;
        }

        run += runsBefore;
        long first = _sorted.Select(run);
        long end = run + 1 < _sorted.OneCount ? _sorted.Select(run + 1) : Length;
        return first - _before[code] + Bits.Min(end - first, position - start);
    }

    /// <summary>
    /// Finds the element numbered <paramref name="rank"/> among those that equal a value, from 0. A rank and two selects.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The rank is negative, or not below <see cref="CountOf"/>.</exception>
    public long Select(T value, long rank)
    {
        Throw.IfNotBelow(rank, _codes.TryGetValue(new(value), out int code) ? _before[code + 1] - _before[code] : 0);
        (LearnedBitVector rows, long runsBefore, long origin) = RowOf(code);
        long place = _before[code] + rank;
        long run = _sorted.CountThrough(place) - 1;
        return rows.Select(run - runsBefore) - origin + (place - _sorted.Select(run));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (LearnedBitVector Rows, long RunsBefore, long Origin) RowOf(int code)
    {
        (long vector, long row) = code < _rowsPerVector ? (0, code) : Math.DivRem(code, _rowsPerVector);
        return (_starts[vector].Rows, _starts[vector].RunsBefore, row * Length);
    }

    /// <summary>Gives out the codes, and sorts the runs by them with a counting sort.</summary>
    /// <param name="view">The runs.</param>
    /// <param name="ends">For each code, where its runs end in the result.</param>
    private (long Start, long Length)[] SortRuns(RunLengthView<T> view, out int[] ends)
    {
        int[] codes =
            view.RunCount <= Array.MaxLength
                ? new int[view.RunCount]
                : throw new NotSupportedException(
                    $"An index has at most {Array.MaxLength} runs, not {view.RunCount}. Index slices."
                );
        int next = 0;
        foreach (Run<T> run in view.Runs)
        {
            ref int code = ref CollectionsMarshal.GetValueRefOrAddDefault(_codes, new(run.Value), out bool isKnown);
            codes[next++] = code = isKnown ? code : _codes.Count - 1;
        }

        ends = new int[_codes.Count + 1];
        foreach (int code in codes)
        {
            ends[code + 1]++;
        }

        for (int code = 1; code < ends.Length; code++)
        {
            ends[code] += ends[code - 1];
        }

        var sorted = new (long, long)[codes.Length];
        next = 0;
        foreach (Run<T> run in view.Runs)
        {
            sorted[ends[codes[next++]]++] = (run.Start, run.Length);
        }

        return sorted;
    }
}
