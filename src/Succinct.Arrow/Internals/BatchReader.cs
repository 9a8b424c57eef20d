using Apache.Arrow;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Records;

namespace Succinct.RunLength.Internals;

/// <summary>Appends the rows of a record batch to a vector.</summary>
internal sealed class BatchReader<T>(RecordBatch batch, string[] fieldNames, string[] columnNames)
    : IFieldVisitor<T, Func<int, int, System.Array>>
{
    public static void AppendTo(RunLengthVector<T> vector, RecordBatch batch)
    {
        string[] columnNames = [.. batch.Schema.FieldsList.Select(field => field.Name)];
        string names = string.Join(", ", columnNames);
        if (Shape<T>.Instance is not RecordShape<T> { Mapping: var mapping })
        {
            vector.AddRange(
                batch.ColumnCount == 1
                    ? Read<T>(batch, 0)
                    : throw new InvalidDataException(
                        $"The batch has the columns {names}, and {typeof(T)} has no [RunLengthRecord] attribute."
                    )
            );
            return;
        }

        var reader = new BatchReader<T>(batch, System.Array.ConvertAll(mapping.Fields, field => field.Name), columnNames);
        if (!mapping.Fields.Any(field => reader.IndexOf(field.Name) >= 0))
        {
            throw new InvalidDataException(
                $"The batch has none of the fields {string.Join(", ", mapping.Fields.AsEnumerable())}. It has {names}."
            );
        }

        Func<int, int, System.Array>[] fields = System.Array.ConvertAll(mapping.Fields, field => field.Accept(reader));
        var records = new T[Math.Min(batch.Length, BatchWriter.MostRows)];
        for (int start = 0, count; start < batch.Length; start += count)
        {
            count = Math.Min(records.Length, batch.Length - start);
            mapping.JoinRecords(System.Array.ConvertAll(fields, field => field(start, count)), records.AsSpan(0, count));
            vector.AddRange(records.AsSpan(0, count));
        }
    }

    public Func<int, int, System.Array> Visit<TField>(RecordField<T, TField> field)
    {
        int index = IndexOf(field.Name);
        if (field.IsNested)
        {
            var reader = new NestedArrayReader(field.Stored, index < 0 ? null : batch.Column(index));
            return index < 0 || batch.Column(index).Length == batch.Length
                ? (start, count) => Enumerable.Range(start, count).Select(row => reader.Read(field.Type!, row)).ToArray()
                : throw new InvalidDataException($"The column {field.Name} has another length than its batch.");
        }

        RunLengthVector<TField> values =
            index >= 0 ? Read<TField>(batch, index)
            : field.Stored.AcceptsNull || field.Stored.Default is not null
                ? new() { { FieldCodec<TField>.FromScalar(field.Stored.Default ?? default), batch.Length } }
            : throw new InvalidDataException(
                $"The batch has no column {field.Name}. Make the field nullable, or declare a default."
            );
        if (!field.Stored.AcceptsNull && default(TField) is null && values.IndexOf(default!) is >= 0 and long row)
        {
            throw new InvalidDataException($"The column {field.Name} has a null in row {row}. Make the field nullable.");
        }

        return (start, count) =>
        {
            var some = new TField[count];
            values.CopyTo(start, some);
            return some;
        };
    }

    private int IndexOf(string name) => NameLookup.ColumnOf(name, fieldNames, columnNames);

    private static RunLengthVector<TField> Read<TField>(RecordBatch batch, int index)
    {
        IArrowArray array = batch.Column(index);
        try
        {
            RunLengthVector<TField> values = ArrayReader<TField>.ReadField(array);
            return values.Length == batch.Length
                ? values
                : throw new ArgumentException($"It has {values.Length} rows, and the batch {batch.Length}.");
        }
        catch (ArgumentException exception)
        {
            throw new InvalidDataException(
                $"The column {batch.Schema.FieldsList[index].Name} cannot be read. {exception.Message}",
                exception
            );
        }
    }
}
