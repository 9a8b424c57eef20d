using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Queries;
using Succinct.RunLength.Internals.Sources;
using Succinct.RunLength.Internals.Summaries;

namespace Succinct.RunLength;

public sealed partial class RunLengthView<T>
{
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
    public long PartitionPoint(Func<T, bool> predicate) => Source.Search(Start, End, predicate);

    /// <summary>
    /// The index of the first of the sorted elements that equal a value, or else the complement of where it would go. O(log
    /// runs).
    /// </summary>
    /// <param name="value">The value.</param>
    /// <param name="comparer">The order of the elements, or null for the default one.</param>
    public long BinarySearch(T value, IComparer<T>? comparer = null) => Source.Search(Start, End, value, comparer);

    /// <summary>
    /// A new, lossless vector of the elements at the ones of a bit vector. O(runs), or O(ones) if those are fewer.
    /// </summary>
    /// <remarks>
    /// It reads only the parts that have ones. To save time, the first few million runs are compressed only a little, until
    /// <c>TrimExcess</c>.
    /// </remarks>
    /// <exception cref="ArgumentException">The bit vector is longer than the elements. A shorter one ends in zeros.</exception>
    public RunLengthVector<T> Filter(LearnedBitVector bits)
    {
        ArgumentNullException.ThrowIfNull(bits);
        if (bits.Length > Length)
        {
            throw new ArgumentException($"There are {Length} elements and {bits.Length} bits.", nameof(bits));
        }

        var result = new RunLengthVector<T>();
        result.Store.PostponeEncoding();
        Filtering.Apply(Source, Start, bits, result.Store);

        return result;
    }

    /// <summary>The least element, as LINQ finds it: nulls are skipped, and NaN is below every number.</summary>
    /// <remarks>In memory O(runs) once, and then O(log runs), also for slices. On a disk it reads the parts at the two ends.
    /// Strings and other elements with references always take O(runs).</remarks>
    /// <exception cref="InvalidOperationException">There is no element, and <typeparamref name="T"/> cannot be null.</exception>
    public T? Min() => Summarize<Extreme<T, Down>>().Value;

    /// <summary>The greatest element, as LINQ finds it: nulls are skipped, and NaN is below every number.</summary>
    /// <inheritdoc cref="Min"/>
    public T? Max() => Summarize<Extreme<T, Up>>().Value;

    /// <summary>A new, lossless vector of what a function gives for each element. It is called once a run.</summary>
    public RunLengthVector<TResult> Map<TResult>(Func<T, TResult> selector)
    {
        ArgumentNullException.ThrowIfNull(selector);
        var result = new RunLengthVector<TResult>();
        using var runs = new RunReader<T>(Source, Start, End);
        using var mapped = new RunBuffers<TResult>();
        while (runs.MoveNext())
        {
            Span<T> heads = runs.Heads;
            Span<TResult> results = mapped.Heads[..heads.Length];
            for (int i = 0; i < heads.Length; i++)
            {
                results[i] = selector(heads[i]);
            }

            Sequences.Add(runs.Ends, -Start);
            result.Store.AddRuns(results, runs.Ends);
        }

        return result;
    }

    /// <summary>A new, lossless vector of what a function gives for the two elements at each index.</summary>
    /// <remarks>The function is called once for each stretch in which neither view changes.</remarks>
    /// <exception cref="ArgumentException">The views differ in length.</exception>
    public RunLengthVector<TResult> Combine<TOther, TResult>(RunLengthView<TOther> other, Func<T, TOther, TResult> selector)
    {
        RequireSameLength(other);
        ArgumentNullException.ThrowIfNull(selector);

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
        var writer = new MatchWriter(Start);
        using var runs = new RunReader<T>(Source, Start, End);
        using var outcomes = new Scratch(RunBuffers<T>.Capacity);
        while (runs.MoveNext())
        {
            Span<T> heads = runs.Heads;
            Span<long> passes = outcomes.Span[..heads.Length];
            for (int i = 0; i < heads.Length; i++)
            {
                passes[i] = predicate(heads[i]) ? -1 : 0;
            }

            writer.Add(runs.Start, runs.Ends, passes);
        }

        return writer.Finish(Length);
    }

    /// <summary>
    /// A new bit vector of the same length, with a one for each element from <paramref name="from"/> up to but not including
    /// <paramref name="to"/>. The elements may be in any order.
    /// </summary>
    /// <remarks>
    /// Null and NaN lie in no range, and strings compare by ordinal. On a disk, a part that lies all inside or all outside is not
    /// read.
    /// </remarks>
    public LearnedBitVector MatchesRange(T from, T to)
    {
        FieldKind kind = FieldCodec<T>.Kind;
        if (from is null || to is null)
        {
            return new MatchWriter(Start).Finish(Length);
        }

        if (kind == FieldKind.Bytes)
        {
            return Matches(value =>
                value is not null && Comparer<T>.Default.Compare(value, from) >= 0 && Comparer<T>.Default.Compare(value, to) < 0
            );
        }

        (Scalar least, Scalar bound) = (FieldCodec<T>.ToScalar(from), FieldCodec<T>.ToScalar(to));
        return Order.IsNaN(kind, least) || Order.Compare(kind, least, bound) >= 0
            ? new MatchWriter(Start).Finish(Length)
            : new RangeTest(kind, least, bound, includesTo: false).Apply(Source, Start, End);
    }

    /// <summary>
    /// A new bit vector of the same length, with a one for each element that equals a value, which may be null or NaN.
    /// </summary>
    /// <remarks>
    /// Equality is that of <see cref="CountOf"/>. On a disk, a part whose range does not have the value is not read.
    /// </remarks>
    public LearnedBitVector MatchesValue(T value) =>
        FieldCodec<T>.Kind == FieldKind.Bytes || Source.Comparer is not null
            ? Matches(own => AreEqual(Source.Comparer, own, value))
            : new RangeTest(
                FieldCodec<T>.Kind,
                FieldCodec<T>.ToScalar(value),
                FieldCodec<T>.ToScalar(value),
                includesTo: true
            ).Apply(Source, Start, End);

    internal TSummary Summarize<TSummary>()
        where TSummary : struct, IJoinable<T, TSummary> => Length == 0 ? default : Source.Summarize<TSummary>(Start, End);

    internal TSummary Walk<TSummary>(TSummary summary)
        where TSummary : struct, ISummary<T, TSummary> => Source.Walk(Start, End, summary);

    internal void RequireSameLength<TOther>(
        RunLengthView<TOther> other,
        [CallerArgumentExpression(nameof(other))] string? name = null
    )
    {
        ArgumentNullException.ThrowIfNull(other, name);
        if (other.Length != Length)
        {
            throw new ArgumentException($"This view has {Length} elements and the other {other.Length}. Slice the longer.", name);
        }
    }

    private static bool AreEqual(IEqualityComparer<T>? comparer, T a, T b) =>
        comparer?.Equals(a, b) ?? EqualityComparer<T>.Default.Equals(a, b);
}
