using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Stores;

namespace Succinct.RunLength.Internals.Nested;

/// <summary>Appends the nested fields of records to the stores of their stored fields. For one thread.</summary>
/// <param name="fields">The stored fields.</param>
/// <param name="stores">A store for each.</param>
/// <param name="offsets">The number of each declared field's first, and the count of all.</param>
internal sealed class NestedStores(Field[] fields, IRunStore[] stores, int[] offsets)
{
    private readonly RowPacker _row = new(fields);

    public void Add<T>(int number, FieldType<T> type, T value, long count)
    {
        int column = offsets[number];
        foreach (Scalar cell in Split(number, type, value))
        {
            stores[column++].AddScalar(cell, count);
        }
    }

    /// <summary>Whether a value would start no run, and the bytes of the strings of those that it would start.</summary>
    public (bool Continues, long TextBytes) Measure<T>(int number, FieldType<T> type, T value)
    {
        int column = offsets[number];
        bool continues = true;
        long bytes = 0;
        foreach (Scalar cell in Split(number, type, value))
        {
            if (!stores[column].ContinuesWith(cell))
            {
                continues = false;
                bytes += cell.Text is null ? 0 : fields[column].SizeOf(cell.Text);
            }

            column++;
        }

        return (continues, bytes);
    }

    private ReadOnlySpan<Scalar> Split<T>(int number, FieldType<T> type, T value) =>
        _row.Split(type, value, offsets[number], offsets[number + 1] - offsets[number]);
}
