using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals.Coding;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Nested;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Tables;

/// <summary>Makes parts of columns of values, without a type for their rows. Any field takes nulls. For one thread.</summary>
/// <param name="schema">The fields.</param>
/// <param name="take">Gets each part, which is valid during the call.</param>
internal sealed class TableEncoder(Schema schema, Action<EncodedPart> take) : IDisposable
{
    /// <summary>The rows that are added between two looks at whether the part is full.</summary>
    private const int StepRows = 256;

    /// <summary>A part of a very wide table ends at so many runs of all fields together, to bound the memory.</summary>
    private const int MostRuns = 1 << 20;

    private readonly PartEncoder _encoder = new(schema);
    private readonly RowPacker _packer = new(schema.Fields);
    private readonly FieldType<object?>[] _types = Array.ConvertAll(schema.Declared, own => UntypedType.Of(own.OrNull()));
    private readonly RunCollector[] _runs = Array.ConvertAll(schema.Fields, own => new RunCollector(own.Kind));

    /// <param name="columns">An array for each declared field, or null where the rows get the field's default.</param>
    /// <param name="count">The rows.</param>
    public void AddRange(Array?[] columns, int count)
    {
        int start = 0;
        while (start < count)
        {
            int length = Math.Min(count - start, StepRows);
            int first = 0;
            for (int number = 0; number < columns.Length; number++)
            {
                Add(number, first, columns[number], start, length);
                first += schema.Declared[number].ColumnCount;
            }

            start += length;
            if (IsFull())
            {
                Flush();
            }
        }
    }

    /// <summary>Encodes the rows that are in no part yet.</summary>
    public void Flush()
    {
        if (_runs[0].End > 0)
        {
            take(_encoder.Encode((number, batch) => _runs[number].MoveTo(batch)));
        }
    }

    public void Dispose()
    {
        _encoder.Dispose();
        Array.ForEach(_runs, runs => runs.Dispose());
    }

    private bool IsFull() =>
        Array.Exists(_runs, runs => runs.Room < StepRows || runs.TextLength >= TextColumn.MostBytes)
        || _runs.Sum(runs => RunBatch.MaxRuns - runs.Room) >= MostRuns;

    private void Add(int number, int first, Array? values, int start, int count)
    {
        Field own = schema.Declared[number];
        if (values is null)
        {
            for (int column = first; column < first + own.ColumnCount; column++)
            {
                _runs[column].Add(schema.Fields[column].Default ?? default, count);
            }
        }
        else if (own.Kind < FieldKind.String)
        {
            own.Kind.Accept(new StructColumn(_runs[first], values, start, count));
        }
        else if (own.Kind == FieldKind.String)
        {
            foreach (object? value in new ReadOnlySpan<object?>((object?[])values, start, count))
            {
                _runs[first].Add(Scalar.Of((string?)value), count: 1);
            }
        }
        else
        {
            foreach (object? value in new ReadOnlySpan<object?>((object?[])values, start, count))
            {
                int column = first;
                foreach (Scalar cell in _packer.Split(_types[number], value, first, own.ColumnCount))
                {
                    _runs[column++].Add(cell, count: 1);
                }
            }
        }
    }

    private sealed class StructColumn(RunCollector runs, Array values, int start, int count) : IKindVisitor<RunCollector>
    {
        public RunCollector Visit<T>()
            where T : struct
        {
            runs.AddRange<T>(((T?[])values).AsSpan(start, count));
            return runs;
        }
    }
}
