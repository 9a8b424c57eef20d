using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Nested;

/// <summary>A dictionary under string keys. It is stored in the order in which it is enumerated, and without its comparer.</summary>
internal sealed class MapType<TMap, TValue>(FieldType<TValue> item, bool? isNullable)
    : FieldType<TMap?>(
        FieldType.Declare(FieldKind.Map, isNullable, new Field("key", FieldKind.String, false), item.Declared.Named("value"))
    ),
        IHasItems<TValue>
    where TMap : class, IReadOnlyDictionary<string, TValue>
{
    public FieldType<TValue> Item => item;

    internal override IEnumerable<ColumnType> ColumnTypes => ColumnType.OfCollection(Declared.ColumnCount);

    internal override void Write(TMap? value, NestedWriter row, int column)
    {
        // With another comparer, two keys might be one key when they are read.
        bool isOrdinal = value is Dictionary<string, TValue> usual && usual.Comparer == EqualityComparer<string>.Default;
        HashSet<string>? keys = value is null || isOrdinal ? null : [];
        int count = 0;
        foreach ((string key, TValue own) in value ?? Enumerable.Empty<KeyValuePair<string, TValue>>())
        {
            if (key is null || keys?.Add(key) == false)
            {
                throw row.Refuse(column, "has a key that is null, or has one twice");
            }

            row.Put(column + 1, Scalar.Of(key));
            item.Write(own, row, column + 2);
            count++;
        }

        row.Put(column, new Scalar(value is not null, count));
    }

    internal override TMap? Read(NestedReader row, int column)
    {
        if (row.TryTakeNull(column))
        {
            return null;
        }

        int count = row.TakeCount(column);
        Dictionary<string, TValue> map = new(count);
        while (map.Count < count)
        {
            if (row.Take(column + 1).Text is not string key || !map.TryAdd(key, item.Read(row, column + 2)))
            {
                throw row.Damaged(column, "has a key that is null, or has one twice");
            }
        }

        return (TMap)(object)map;
    }

    /// <remarks>Only an exact comparison minds the order.</remarks>
    internal override bool AreEqual(TMap? a, TMap? b, bool exactly) =>
        a is null || b is null
            ? a == b
            : a.Count == b.Count
                && (exactly ? a.Zip(b) : Sorted(a).Zip(Sorted(b))).All(pair =>
                    pair.First.Key == pair.Second.Key && item.AreEqual(pair.First.Value, pair.Second.Value, exactly)
                );

    internal override int HashOf(TMap? value) =>
        value?.Aggregate(1, (hash, pair) => hash ^ HashCode.Combine(pair.Key, item.HashOf(pair.Value))) ?? 0;

    private static IEnumerable<KeyValuePair<string, TValue>> Sorted(TMap map) =>
        map.OrderBy(pair => pair.Key, StringComparer.Ordinal);
}
