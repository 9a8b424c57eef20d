using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Nested;

/// <summary>Gives the values that elements have in each stored field, in the order in which they were put.</summary>
internal abstract class NestedReader(Field[] fields)
{
    private readonly Scalar?[] _peeked = new Scalar?[fields.Length];

    protected Field[] Fields => fields;

    public Scalar Take(int column)
    {
        Scalar value = _peeked[column] ?? Next(column);
        _peeked[column] = null;
        return value;
    }

    /// <summary>Takes the next value only if it is null.</summary>
    public bool TryTakeNull(int column)
    {
        Scalar value = Take(column);
        _peeked[column] = value.IsPresent ? value : null;
        return !value.IsPresent;
    }

    /// <summary>Takes the count of a list or a dictionary that is not null.</summary>
    public int TakeCount(int column) =>
        Take(column).Low is var count && count >= 0 && count <= MostValues(column + 1)
            ? (int)count
            : throw Damaged(column, $"is damaged: it has not the {count} items that it announces");

    public InvalidDataException Damaged(int column, string cause) => new($"The field {fields[column].Name} {cause}.");

    protected abstract Scalar Next(int column);

    /// <summary>No more values are left in a stored field, so a damaged count cannot make a reader take more memory.</summary>
    protected abstract int MostValues(int column);
}

/// <summary>Puts values together from one value for each stored field, by unpacking those within lists. For one thread.</summary>
internal sealed class RowUnpacker(Field[] fields) : NestedReader(fields)
{
    private readonly Scalar[] _cells = new Scalar[fields.Length];
    private readonly PackedValues.Reader?[] _readers = new PackedValues.Reader?[fields.Length];

    public void Set(int column, in Scalar value)
    {
        _cells[column] = value;
        if (Fields[column].IsPacked)
        {
            (_readers[column] ??= new(Fields[column])).Start(value.Text);
        }
    }

    /// <summary>The value whose stored fields have been set. They are so many from the first on.</summary>
    public T Join<T>(FieldType<T> type, int first, int count)
    {
        T value = type.Read(this, first);
        for (int column = first; column < first + count; column++)
        {
            if (_readers[column]?.IsAtEnd == false)
            {
                throw Damaged(column, "is damaged: it has more values than its list has items");
            }
        }

        return value;
    }

    protected override Scalar Next(int column) => _readers[column]?.Next() ?? _cells[column];

    protected override int MostValues(int column) => _readers[column]!.BytesLeft;
}
