using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace Succinct.RunLength.Internals;

/// <summary>Counts by value, in the order of first appearance. Unlike in a dictionary, null is a key like any other.</summary>
internal sealed class ValueCounts<T>(KeyValuePair<T, long>[] counts, IEqualityComparer<T>? comparer)
    : IReadOnlyDictionary<T, long>
{
    private readonly Dictionary<ValueTuple<T>, long> _counts = counts.ToDictionary(
        pair => new ValueTuple<T>(pair.Key),
        pair => pair.Value,
        KeyComparer(comparer)
    );

    public int Count => _counts.Count;

    public IEnumerable<T> Keys => _counts.Keys.Select(key => key.Item1);

    public IEnumerable<long> Values => _counts.Values;

    public long this[T key] => _counts[new(key)];

    /// <summary>Compares values that are wrapped, so that null can be a key.</summary>
    public static EqualityComparer<ValueTuple<T>>? KeyComparer(IEqualityComparer<T>? comparer) =>
        comparer is null
            ? null
            : EqualityComparer<ValueTuple<T>>.Create(
                (a, b) => comparer.Equals(a.Item1, b.Item1),
                key => key.Item1 is null ? 0 : comparer.GetHashCode(key.Item1)
            );

    public bool ContainsKey(T key) => _counts.ContainsKey(new(key));

    public bool TryGetValue(T key, [MaybeNullWhen(false)] out long value) => _counts.TryGetValue(new(key), out value);

    public IEnumerator<KeyValuePair<T, long>> GetEnumerator() =>
        _counts.Select(pair => KeyValuePair.Create(pair.Key.Item1, pair.Value)).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
