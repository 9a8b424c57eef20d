using Apache.Arrow;
using Apache.Arrow.Types;
using Succinct.RunLength.Internals;

namespace Succinct.RunLength;

/// <summary>Converts stored data to record batches with a given unit and scale, so that exports agree. Not thread-safe.</summary>
public sealed class RecordBatchExport
{
    private const int MaxScale = 28;

    private readonly Dictionary<(string Field, string Change), long> _changes = [];

    /// <summary>The unit of all times and spans, from milliseconds to nanoseconds. Null chooses it by the values.</summary>
    public TimeUnit? TimeUnit
    {
        get;
        init =>
            field = value is null or (>= Apache.Arrow.Types.TimeUnit.Millisecond and <= Apache.Arrow.Types.TimeUnit.Nanosecond)
                ? value
                : throw new ArgumentException("The time unit is milliseconds, microseconds or nanoseconds.", nameof(value));
    }

    /// <summary>The places of all decimals, from 0 to 28. Null chooses them by the values.</summary>
    public int? DecimalScale
    {
        get;
        init =>
            field = value is < 0 or > MaxScale
                ? throw new ArgumentException($"The decimal scale is from 0 to {MaxScale}.", nameof(value))
                : value;
    }

    /// <summary>Whether a value that does not fit is changed instead of refused.</summary>
    public bool IsLossy { get; init; }

    /// <summary>How many values of each field were changed in each way, in the batches made so far.</summary>
    public IReadOnlyDictionary<(string Field, string Change), long> Changes => _changes;

    /// <inheritdoc cref="ArrowBatches.ToRecordBatches(RunLengthInspector, IEnumerable{string}?, LearnedBitVector?)"/>
    public IEnumerable<RecordBatch> ToRecordBatches(RunLengthInspector data, IEnumerable<string>? fields, LearnedBitVector? rows)
    {
        ArgumentNullException.ThrowIfNull(data);
        if (rows?.Length > data.Length)
        {
            throw new ArgumentException($"There are {data.Length} elements and {rows.Length} bits.", nameof(rows));
        }

        var rules = new ColumnRules
        {
            TimeUnit = TimeUnit,
            DecimalScale = DecimalScale,
            Changes = IsLossy ? _changes : null,
        };
        BatchColumn[] columns = BatchWriter.ColumnsOf(data, fields ?? data.Fields.Select(own => own.Name));
        return BatchWriter.Write(columns, rows?.OneRuns ?? [new BitRun(0, data.Length)], rules);
    }
}
