using Apache.Arrow;
using Succinct.RunLength.Internals.Records;

namespace Succinct.RunLength.Internals;

/// <summary>Makes record batches of some rows of some columns.</summary>
internal static class BatchWriter
{
    public const int MostRows = 8192;

    public static BatchColumn[] ColumnsOf<T>(RunLengthView<T> view) =>
        Shape<T>.Instance is RecordShape<T> record
            ? System.Array.ConvertAll(record.Mapping.Fields, field => field.Accept(new OfRecord<T>(view)))
            : [BatchColumn.Of("Value", view)];

    public static BatchColumn[] ColumnsOf(RunLengthInspector data, IEnumerable<string> names) =>
        [.. names.Select(name => data.Visit(name, new OfField(name)))];

    public static IEnumerable<RecordBatch> Write(BatchColumn[] columns, IEnumerable<BitRun> rows, ColumnRules rules)
    {
        foreach (BatchColumn column in columns)
        {
            column.ChooseType(Windows(rows), rules);
        }

        var schema = new Schema(columns.Select(column => column.Field), null);
        foreach (List<BitRun> window in Windows(rows))
        {
            for (int count; ; Skip(window, count))
            {
                count = columns.Min(column => column.Read(window));
                yield return new RecordBatch(schema, [.. columns.Select(column => column.Build(count))], count);
                if (count == window.Sum(range => range.Length))
                {
                    break;
                }
            }
        }
    }

    /// <summary>Takes so many rows off the start of a window.</summary>
    public static void Skip(List<BitRun> window, long count)
    {
        int whole = 0;
        for (; whole < window.Count && window[whole].Length <= count; whole++)
        {
            count -= window[whole].Length;
        }

        window.RemoveRange(0, whole);
        if (count > 0)
        {
            window[0] = new BitRun(window[0].Start + count, window[0].Length - count);
        }
    }

    /// <summary>The rows, as many at a time as a batch has. There is one window at least.</summary>
    private static IEnumerable<List<BitRun>> Windows(IEnumerable<BitRun> rows)
    {
        (List<BitRun> window, long count) = ([], 0);
        foreach (BitRun range in rows)
        {
            for (long start = range.Start; start < range.End; start = window[^1].End)
            {
                if (count == MostRows)
                {
                    yield return window;
                    (window, count) = ([], 0);
                }

                window.Add(new BitRun(start, Math.Min(range.End - start, MostRows - count)));
                count += window[^1].Length;
            }
        }

        yield return window;
    }

    private sealed class OfRecord<T>(RunLengthView<T> view) : IFieldVisitor<T, BatchColumn>
    {
        public BatchColumn Visit<TField>(RecordField<T, TField> field) => BatchColumn.Of(field.Name, view.Field(field));
    }

    private sealed class OfField(string name) : IViewVisitor<BatchColumn>
    {
        public BatchColumn Visit<T>(RunLengthView<T> view) => BatchColumn.Of(name, view);
    }
}
