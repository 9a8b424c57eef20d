using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals;
using Succinct.RunLength.Internals.Aggregates;
using Succinct.RunLength.Internals.Conditions;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Queries;
using Succinct.RunLength.Internals.Scanning;
using Succinct.RunLength.Internals.Sources;
using Succinct.RunLength.Internals.Summaries;

namespace Succinct.RunLength;

public sealed partial class RunLengthView<T>
{
    /// <summary>Starts a query of all elements, in O(1).</summary>
    public RunLengthQuery<T> Query() => new(this, new QueryPlan(Source, Start, End, StartPosition - Start));

    /// <summary>Counts the elements that equal a value. O(runs), less the parts whose range does not have it.</summary>
    /// <remarks>Equality is that of the vector's comparer, or else <c>Equals</c>, as in a list.</remarks>
    public long CountOf(T value)
    {
        using Scan scan = ScanFor(value);
        return Counting.OfAll(scan);
    }

    /// <summary>Finds the first element from <paramref name="start"/> on that equals a value, or returns -1. O(runs).</summary>
    /// <inheritdoc cref="CountOf" path="/remarks"/>
    /// <exception cref="ArgumentOutOfRangeException">The start is negative or above <see cref="Length"/>.</exception>
    public long IndexOf(T value, long start = 0)
    {
        using Scan scan = Slice(start, Length - start).ScanFor(value);
        scan.StartSmall();
        return scan.MoveNext() ? scan.Start + scan.Selection.ListBounds()[0] - Start : -1;
    }

    /// <summary>How many elements have each value, null included, in the order of first appearance. O(runs).</summary>
    /// <inheritdoc cref="CountOf" path="/remarks"/>
    public IReadOnlyDictionary<T, long> ValueCounts()
    {
        using var scan = new Scan(Start, End);
        using var rows = new SelectedRows(scan);
        using var groups = new FieldGrouping<T>(rows.Use(Source, refusesMixedTimes: false), Source.Comparer);
        return new ValueCounts<T>(groups.Describe(Counting.ByGroup(rows, groups), KeyValuePair.Create), Source.Comparer);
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

        using var scan = new Scan(Start, Start + bits.Length);
        scan.Condition = new MaskCondition(scan, Source, bits, Start);
        return Results.ToVector(scan, Source, postponesEncoding: true);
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
        using var scan = new Scan(Start, End);
        var test = new PredicateTest<T>(predicate) { TestsCodes = false, TakesAnyValue = false };
        scan.Condition = new FieldCondition(scan, Source, test);
        return Results.ToBits(scan, Start, Length);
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
        using var scan = new Scan(Start, End);
        var range = new ValueRange<T>(new(from, IsIncluded: true), new(to, IsIncluded: false));
        scan.Condition = Comparisons<T>.Within(scan, Source, range, convertsTimes: false);
        return Results.ToBits(scan, Start, Length);
    }

    /// <summary>
    /// A new bit vector of the same length, with a one for each element that equals a value, which may be null or NaN.
    /// </summary>
    /// <remarks>
    /// Equality is that of <see cref="CountOf"/>. On a disk, a part whose range does not have the value is not read.
    /// </remarks>
    public LearnedBitVector MatchesValue(T value)
    {
        using Scan scan = ScanFor(value);
        return Results.ToBits(scan, Start, Length);
    }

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

    private Scan ScanFor(T value)
    {
        var scan = new Scan(Start, End);
        scan.Condition = Comparisons<T>.EqualTo(scan, Source, value, Source.Comparer, convertsTimes: false);
        return scan;
    }
}
