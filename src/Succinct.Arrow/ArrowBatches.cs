using Apache.Arrow;
using Succinct.RunLength.Internals;

namespace Succinct.RunLength;

/// <summary>
/// Converts to and from Arrow's record batches, which pandas, polars, DuckDB and Parquet writers take. Thread-safe.
/// </summary>
public static class ArrowBatches
{
    /// <summary>
    /// The elements as batches with a column for each field, or with one column <c>Value</c>. It holds one at a time.
    /// </summary>
    /// <remarks>
    /// All batches have one schema, and there is one batch at least. Each is the caller's to dispose of. Times, decimals and
    /// strings are read once beforehand, to find types that hold them exactly. Strings of which there are few get one dictionary.
    /// </remarks>
    /// <exception cref="NotSupportedException">Arrow has no type for the elements.</exception>
    /// <exception cref="OverflowException">
    /// No Arrow type holds a value exactly. The message names the field and the element.
    /// </exception>
    public static IEnumerable<RecordBatch> ToRecordBatches<T>(this RunLengthView<T> view)
    {
        ArgumentNullException.ThrowIfNull(view);
        return BatchWriter.Write(BatchWriter.ColumnsOf(view), [new BitRun(0, view.Length)], new() { UsesDictionaries = true });
    }

    /// <summary>The elements of a query as batches, in its order. The query runs twice where a type has to be found first.</summary>
    /// <inheritdoc cref="ToRecordBatches{T}(RunLengthView{T})"/>
    public static IEnumerable<RecordBatch> ToRecordBatches<T>(this RunLengthQuery<T> query)
    {
        ArgumentNullException.ThrowIfNull(query);
        return BatchWriter.Write(BatchWriter.ColumnsOf(query.View), query.Rows(), new() { UsesDictionaries = true });
    }

    /// <summary>Stored data as batches, without the type that wrote it. Strings are ordinary arrays.</summary>
    /// <param name="data">A saved vector or a log.</param>
    /// <param name="fields">The names of the columns, or null for all fields.</param>
    /// <param name="rows">A one for each element to take, or null for all.</param>
    /// <inheritdoc cref="ToRecordBatches{T}(RunLengthView{T})" path="/exception"/>
    public static IEnumerable<RecordBatch> ToRecordBatches(
        this RunLengthInspector data,
        IEnumerable<string>? fields = null,
        LearnedBitVector? rows = null
    ) => new RecordBatchExport().ToRecordBatches(data, fields, rows);

    /// <summary>
    /// A new vector of a batch's rows. A record's fields are found by their names, and another type takes the only column.
    /// </summary>
    /// <remarks>
    /// Names match in any letter case. Columns that the record lacks are left out, and a missing one gives null or the field's
    /// default. A number goes into any numeric type that holds it exactly, and an enum may come as its member's name.
    /// </remarks>
    /// <exception cref="InvalidDataException">
    /// A column is missing, or a field cannot hold its values. The message names it.
    /// </exception>
    public static RunLengthVector<T> ToRunLengthVector<T>(this RecordBatch batch) => ToRunLengthVector<T>([batch]);

    /// <summary>A new vector of the rows of all batches.</summary>
    /// <inheritdoc cref="ToRunLengthVector{T}(RecordBatch)"/>
    public static RunLengthVector<T> ToRunLengthVector<T>(this IEnumerable<RecordBatch> batches)
    {
        ArgumentNullException.ThrowIfNull(batches);
        var vector = new RunLengthVector<T>();
        foreach (RecordBatch batch in batches)
        {
            BatchReader<T>.AppendTo(vector, batch ?? throw new ArgumentNullException(nameof(batches)));
        }

        return vector;
    }
}
