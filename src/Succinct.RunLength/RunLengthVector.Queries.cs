using Succinct.RunLength.Internals;
using Succinct.RunLength.Internals.Summaries;

namespace Succinct.RunLength;

// A view's queries. Those that visit many runs take a snapshot first, which allocates a few kilobytes.
public sealed partial class RunLengthVector<T>
{
    /// <inheritdoc cref="this[long]"/>
    public T this[Index index] => this[index.OffsetIn(Length)];

    /// <summary>A snapshot of some of the elements.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The range reaches outside the vector.</exception>
    public RunLengthView<T> this[Range range] => Snapshot()[range];

    /// <inheritdoc cref="this[Range]"/>
    public RunLengthView<T> Slice(long start, long length) => Snapshot().Slice(start, length);

    /// <summary>Starts a query of a snapshot of the elements.</summary>
    public RunLengthQuery<T> Query() => Snapshot().Query();

    /// <inheritdoc cref="RunLengthView{T}.PartitionPoint"/>
    public long PartitionPoint(Func<T, bool> predicate) => _store.Search(_store.Start, _store.End, predicate);

    /// <inheritdoc cref="RunLengthView{T}.BinarySearch"/>
    public long BinarySearch(T value, IComparer<T>? comparer = null) => _store.Search(_store.Start, _store.End, value, comparer);

    /// <inheritdoc cref="RunLengthView{T}.CountOf"/>
    public long CountOf(T value) => Snapshot().CountOf(value);

    /// <inheritdoc cref="RunLengthView{T}.IndexOf"/>
    public long IndexOf(T value, long start = 0) => Snapshot().IndexOf(value, start);

    /// <inheritdoc cref="RunLengthView{T}.ValueCounts"/>
    public IReadOnlyDictionary<T, long> ValueCounts() => Snapshot().ValueCounts();

    /// <inheritdoc cref="RunLengthView{T}.BuildIndex"/>
    public RunLengthIndex<T> BuildIndex() => Snapshot().BuildIndex();

    /// <inheritdoc cref="RunLengthView{T}.Min"/>
    public T? Min() => Snapshot().Min();

    /// <inheritdoc cref="RunLengthView{T}.Max"/>
    public T? Max() => Snapshot().Max();

    /// <inheritdoc cref="RunLengthView{T}.Filter"/>
    public RunLengthVector<T> Filter(LearnedBitVector bits) => Snapshot().Filter(bits);

    /// <inheritdoc cref="RunLengthView{T}.Map"/>
    public RunLengthVector<TResult> Map<TResult>(Func<T, TResult> selector) => Snapshot().Map(selector);

    /// <inheritdoc cref="RunLengthView{T}.Combine"/>
    public RunLengthVector<TResult> Combine<TOther, TResult>(RunLengthView<TOther> other, Func<T, TOther, TResult> selector) =>
        Snapshot().Combine(other, selector);

    /// <inheritdoc cref="RunLengthView{T}.Matches"/>
    public LearnedBitVector Matches(Func<T, bool> predicate) => Snapshot().Matches(predicate);

    /// <inheritdoc cref="RunLengthView{T}.LongCount"/>
    public long LongCount() => Length;

    /// <inheritdoc cref="RunLengthView{T}.Contains"/>
    public bool Contains(T item) => IndexOf(item) >= 0;

    /// <inheritdoc cref="RunLengthView{T}.Last"/>
    public T Last() => Length > 0 ? this[Length - 1] : throw LinqSums.NoElements();

    /// <inheritdoc cref="RunLengthView{T}.LastOrDefault"/>
    public T? LastOrDefault() => ElementAtOrDefault(^1);

    /// <inheritdoc cref="this[long]"/>
    public T ElementAt(int index) => this[index];

    /// <inheritdoc cref="this[long]"/>
    public T ElementAt(Index index) => this[index];

    /// <inheritdoc cref="RunLengthView{T}.ElementAtOrDefault(int)"/>
    public T? ElementAtOrDefault(int index) => index < 0 ? default : ElementAtOrDefault(new Index(index));

    /// <inheritdoc cref="RunLengthView{T}.ElementAtOrDefault(int)"/>
    public T? ElementAtOrDefault(Index index) => (ulong)index.OffsetIn(Length) < (ulong)Length ? this[index] : default;
}
