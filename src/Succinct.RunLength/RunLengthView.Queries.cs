using Succinct.Internals;
using Succinct.Internals.Segments;
using Succinct.RunLength.Internals;
using Succinct.RunLength.Internals.Sources;
using Succinct.RunLength.Internals.Summaries;

namespace Succinct.RunLength;

public sealed partial class RunLengthView<T>
{
    private RunSearch<T, RunSource<T>> Search => new(Source, FirstRun, RunCount, Start, Length);

    /// <summary>Counts the elements that equal a value. O(runs).</summary>
    /// <remarks>Equality is that of the vector's comparer, or else <c>Equals</c>, as in a list.</remarks>
    public long CountOf(T value)
    {
        IEqualityComparer<T>? comparer = Source.Comparer;
        long count = 0;
        foreach (Run<T> run in Runs)
        {
            count += AreEqual(comparer, run.Value, value) ? run.Length : 0;
        }

        return count;
    }

    /// <summary>Finds the first element from <paramref name="start"/> on that equals a value, or returns -1. O(runs).</summary>
    /// <inheritdoc cref="CountOf" path="/remarks"/>
    /// <exception cref="ArgumentOutOfRangeException">The start is negative or above <see cref="Length"/>.</exception>
    public long IndexOf(T value, long start = 0)
    {
        IEqualityComparer<T>? comparer = Source.Comparer;
        foreach (Run<T> run in Slice(start, Length - start).Runs)
        {
            if (AreEqual(comparer, run.Value, value))
            {
                return start + run.Start;
            }
        }

        return -1;
    }

    /// <summary>How many elements have each value, null included, in the order of first appearance. O(runs).</summary>
    /// <inheritdoc cref="CountOf" path="/remarks"/>
    public IReadOnlyDictionary<T, long> ValueCounts()
    {
        var counts = new ValueCounts<T>(Source.Comparer);
        foreach (Run<T> run in Runs)
        {
            counts.Add(run.Value, run.Length);
        }

        return counts;
    }

    /// <summary>Builds an index for rank and select by value, in O(runs). It needs 20 bytes a run meanwhile.</summary>
    public RunLengthIndex<T> BuildIndex() => new(this);

    /// <summary>
    /// The first index at which a test fails, or <see cref="Length"/>, given that it never passes again. O(log runs).
    /// </summary>
    public long PartitionPoint(Func<T, bool> predicate) => Search.PartitionPoint(predicate);

    /// <summary>
    /// The index of the first of the sorted elements that equal a value, or else the complement of where it would go. O(log runs).
    /// </summary>
    /// <param name="value">The value.</param>
    /// <param name="comparer">The order of the elements, or null for the default one.</param>
    public long BinarySearch(T value, IComparer<T>? comparer = null) => Search.BinarySearch(value, comparer);

    /// <summary>
    /// A new, lossless vector of the elements at the ones of a bit vector. O(runs), or O(ones) if those are fewer.
    /// </summary>
    /// <exception cref="ArgumentException">The bit vector is longer than the elements. A shorter one ends in zeros.</exception>
    public RunLengthVector<T> Filter(LearnedBitVector bits)
    {
        const int RunsPerRead = 8;
        ArgumentNullException.ThrowIfNull(bits);
        if (bits.Length > Length)
        {
            throw new ArgumentException($"There are {Length} elements and {bits.Length} bits.", nameof(bits));
        }

        var result = new RunLengthVector<T>();
        if (bits.OneCount < RunCount / RunsPerRead)
        {
            result.AddRange(bits.Ones.Select(one => this[one]));
            return result;
        }

        foreach (Run<T> run in Slice(0, bits.Length).Runs)
        {
            result.Add(run.Value, bits.Rank(run.End) - result.Length);
        }

        return result;
    }

    /// <summary>The least element, as LINQ finds it: nulls are skipped, and NaN is below every number.</summary>
    /// <remarks>O(runs) the first time, and then O(log runs), also for slices, unless the elements have references.</remarks>
    /// <exception cref="InvalidOperationException">There is no element, and <typeparamref name="T"/> cannot be null.</exception>
    public T? Min() => Summarizer.Of<T, Extreme<T, Down>>(this).Value;

    /// <summary>The greatest element, as LINQ finds it: nulls are skipped, and NaN is below every number.</summary>
    /// <inheritdoc cref="Min"/>
    public T? Max() => Summarizer.Of<T, Extreme<T, Up>>(this).Value;

    /// <summary>A new, lossless vector of what a function gives for each element. It is called once a run.</summary>
    public RunLengthVector<TResult> Map<TResult>(Func<T, TResult> selector)
    {
        ArgumentNullException.ThrowIfNull(selector);
        var result = new RunLengthVector<TResult>();
        foreach (Run<T> run in Runs)
        {
            result.Add(selector(run.Value), run.Length);
        }

        return result;
    }

    /// <summary>A new, lossless vector of what a function gives for the two elements at each index.</summary>
    /// <remarks>The function is called once for each stretch in which neither view changes.</remarks>
    /// <exception cref="ArgumentException">The views differ in length.</exception>
    public RunLengthVector<TResult> Combine<TOther, TResult>(RunLengthView<TOther> other, Func<T, TOther, TResult> selector)
    {
        ArgumentNullException.ThrowIfNull(other);
        ArgumentNullException.ThrowIfNull(selector);
        if (other.Length != Length)
        {
            throw new ArgumentException(
                $"This view has {Length} elements and the other {other.Length}. Slice the longer.",
                nameof(other)
            );
        }

        var result = new RunLengthVector<TResult>();
        RunLengthView<TOther>.RunEnumerator others = other.Runs.GetEnumerator();
        foreach (Run<T> run in Runs)
        {
            while (result.Length < run.End)
            {
                if (others.Current.End == result.Length)
                {
                    others.MoveNext();
                }

                result.Add(selector(run.Value, others.Current.Value), Math.Min(run.End, others.Current.End) - result.Length);
            }
        }

        return result;
    }

    /// <summary>
    /// A new bit vector of the same length, with a one for each element that passes a test. It is called once a run.
    /// </summary>
    public LearnedBitVector Matches(Func<T, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        var result = new LearnedBitVector();
        var writer = new OneRunWriter(result, stackalloc OneRun[OneRunWriter.MaxBatch]);
        foreach (Run<T> run in Runs)
        {
            if (predicate(run.Value))
            {
                writer.Add(run.Start, run.End);
            }
        }

        writer.Flush();
        result.Append(false, Length - result.Length);
        return result;
    }

    private static bool AreEqual(IEqualityComparer<T>? comparer, T a, T b) =>
        comparer?.Equals(a, b) ?? EqualityComparer<T>.Default.Equals(a, b);
}
