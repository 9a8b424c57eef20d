using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Nested;

/// <summary>Takes the values that one element has in each stored field. Under a null there are none.</summary>
internal abstract class NestedWriter(Field[] fields)
{
    protected Field[] Fields => fields;

    public abstract void Put(int column, in Scalar value);

    public void RequireRoom(int column, long bytes)
    {
        if (bytes > PackedValues.MostBytes)
        {
            throw Refuse(column, $"takes more than {PackedValues.MostBytes >> 20} MB in one element");
        }
    }

    public ArgumentException Refuse(int column, string cause) => new($"The field {fields[column].Name} {cause}.");
}

/// <summary>Makes one value for each stored field of an element, by packing those within lists. For one thread.</summary>
internal sealed class RowPacker(Field[] fields) : NestedWriter(fields)
{
    /// <summary>A buffer that has grown beyond this is not kept for the next element.</summary>
    private const int KeptBytes = 1 << 16;

    private readonly Scalar[] _cells = new Scalar[fields.Length];
    private readonly PackedValues.Writer?[] _writers = new PackedValues.Writer?[fields.Length];

    /// <summary>The values for so many stored fields from the first one of a value on. They are valid until the next call.</summary>
    public ReadOnlySpan<Scalar> Split<T>(FieldType<T> type, T value, int first, int count)
    {
        for (int column = first; column < first + count; column++)
        {
            _cells[column] = default;
            _writers[column]?.Clear();
        }

        type.Write(value, this, first);
        for (int column = first; column < first + count; column++)
        {
            if (_writers[column] is PackedValues.Writer writer)
            {
                _writers[column] = writer.Length > KeptBytes ? null : writer;
                _cells[column] = Scalar.Of(writer.Finish());
            }
        }

        return _cells.AsSpan(first, count);
    }

    public override void Put(int column, in Scalar value)
    {
        if (!Fields[column].IsPacked)
        {
            _cells[column] = value;
            return;
        }

        PackedValues.Writer writer = _writers[column] ??= new(Fields[column].Declared.Kind);
        RequireRoom(column, value.Text?.Length ?? 0);
        writer.Add(value);
        RequireRoom(column, writer.Length);
    }
}
