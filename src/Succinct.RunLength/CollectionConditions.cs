using System.Collections.Immutable;
using Succinct.RunLength.Internals.Conditions;
using Succinct.RunLength.Internals.Nested;

namespace Succinct.RunLength;

/// <summary>Conditions on fields that are lists or dictionaries. No null passes them.</summary>
/// <remarks>Strings compare by ordinal, and bytes, records and collections by what they hold.</remarks>
public static class CollectionConditions
{
    // Without annotations, one method takes fields that are nullable and fields that are not.
#nullable disable annotations
#pragma warning disable RS0041
    /// <summary>The records whose list has an item.</summary>
    public static RecordCondition<T> Contains<T, TItem>(this RecordField<T, TItem[]> field, TItem item) =>
        HasItem(field, item, list => list);

    /// <summary>The records whose list has an item.</summary>
    public static RecordCondition<T> Contains<T, TItem>(this RecordField<T, List<TItem>> field, TItem item) =>
        HasItem(field, item, list => list);

    /// <summary>The records whose list has an item.</summary>
    public static RecordCondition<T> Contains<T, TItem>(this RecordField<T, IReadOnlyList<TItem>> field, TItem item) =>
        HasItem(field, item, list => list);

    /// <summary>The records whose list has an item.</summary>
    public static RecordCondition<T> Contains<T, TItem>(this RecordField<T, ImmutableArray<TItem>> field, TItem item) =>
        HasItem(field, item, list => list.IsDefault ? null : list);

    /// <summary>The records whose list has an item.</summary>
    public static RecordCondition<T> Contains<T, TItem>(this RecordField<T, ImmutableArray<TItem>?> field, TItem item) =>
        HasItem(field, item, list => list);

    /// <summary>The records whose dictionary has a value under a key.</summary>
    public static RecordCondition<T> Contains<T, TValue>(
        this RecordField<T, Dictionary<string, TValue>> field,
        string key,
        TValue value
    ) => HasEntry(field, key, value);

    /// <summary>The records whose dictionary has a value under a key.</summary>
    public static RecordCondition<T> Contains<T, TValue>(
        this RecordField<T, IReadOnlyDictionary<string, TValue>> field,
        string key,
        TValue value
    ) => HasEntry(field, key, value);
#pragma warning restore RS0041
#nullable restore annotations

    private static RecordCondition<T> HasItem<T, TList, TItem>(
        RecordField<T, TList> field,
        TItem item,
        Func<TList, IEnumerable<TItem>?> itemsOf
    )
    {
        IEqualityComparer<TItem> comparer = ComparerOf<T, TList, TItem>(field);
        return field.Test(() => new PredicateTest<TList>(list => itemsOf(list)?.Contains(item, comparer) == true));
    }

    private static RecordCondition<T> HasEntry<T, TMap, TValue>(RecordField<T, TMap> field, string key, TValue value)
        where TMap : IReadOnlyDictionary<string, TValue>
    {
        ArgumentNullException.ThrowIfNull(key);
        IEqualityComparer<TValue> comparer = ComparerOf<T, TMap, TValue>(field);
        return field.Test(() => new PredicateTest<TMap>(map =>
            map is not null && map.TryGetValue(key, out TValue? own) && comparer.Equals(own, value)
        ));
    }

    private static IEqualityComparer<TItem> ComparerOf<T, TCollection, TItem>(RecordField<T, TCollection> field)
    {
        ArgumentNullException.ThrowIfNull(field);
        object? type = field.Type is NullableType<ImmutableArray<TItem>> nullable ? nullable.Inner : field.Type;
        return (type as IHasItems<TItem>)?.Item.Comparer ?? EqualityComparer<TItem>.Default;
    }
}
