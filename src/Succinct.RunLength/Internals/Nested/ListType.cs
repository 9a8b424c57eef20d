using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Nested;

/// <summary>A list or a dictionary, whatever its own type.</summary>
internal interface IHasItems<TItem>
{
    FieldType<TItem> Item { get; }
}

/// <param name="item">The type of the items.</param>
/// <param name="isNullable">Whether it is declared nullable, or null without annotations.</param>
/// <param name="itemsOf">Gives a list's items, or null for a null.</param>
/// <param name="create">Makes a list, which may keep the array.</param>
internal sealed class ListType<TList, TItem>(
    FieldType<TItem> item,
    bool? isNullable,
    Func<TList, IReadOnlyList<TItem>?> itemsOf,
    Func<TItem[], TList> create
) : FieldType<TList>(FieldType.Declare(FieldKind.List, isNullable, item.Declared.Named("item"))), IHasItems<TItem>
{
    public FieldType<TItem> Item => item;

    internal override IEnumerable<ColumnType> ColumnTypes => ColumnType.OfCollection(Declared.ColumnCount);

    internal override void Write(TList value, NestedWriter row, int column)
    {
        IReadOnlyList<TItem>? items = itemsOf(value);
        int count = items?.Count ?? 0;
        row.RequireRoom(column, count);
        row.Put(column, new Scalar(items is not null, count));
        for (int i = 0; i < count; i++)
        {
            item.Write(items![i], row, column + 1);
        }
    }

    internal override TList Read(NestedReader row, int column)
    {
        if (row.TryTakeNull(column))
        {
            return default!;
        }

        var items = new TItem[row.TakeCount(column)];
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = item.Read(row, column + 1);
        }

        return create(items);
    }

    internal override bool AreEqual(TList a, TList b, bool exactly)
    {
        IReadOnlyList<TItem>? first = itemsOf(a);
        IReadOnlyList<TItem>? second = itemsOf(b);
        bool isSame = first?.Count == second?.Count;
        for (int i = 0; isSame && i < first?.Count; i++)
        {
            isSame = item.AreEqual(first[i], second![i], exactly);
        }

        return isSame;
    }

    internal override int HashOf(TList value) =>
        itemsOf(value)?.Aggregate(1, (hash, own) => HashCode.Combine(hash, item.HashOf(own))) ?? 0;
}
