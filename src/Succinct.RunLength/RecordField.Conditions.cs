using System.Diagnostics.CodeAnalysis;
using Succinct.RunLength.Internals.Aggregates;
using Succinct.RunLength.Internals.Conditions;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Scanning;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength;

// Null and NaN pass no comparison. Strings compare by ordinal. A local time and a UTC time compare by their instants.
public sealed partial class RecordField<TRecord, TField> : IRecordKey<TRecord, TField>
{
    /// <summary>The records whose field equals a value, as <c>Equals</c> has it. So it also finds null and NaN.</summary>
    public RecordCondition<TRecord> Is([AllowNull] TField value) =>
        new((scan, records) => Comparisons<TField>.EqualTo(scan, In(records), value!, comparer: null, convertsTimes: true));

    /// <summary>The records whose field equals any of some values.</summary>
    public RecordCondition<TRecord> IsAnyOf(params TField[] values) => IsAnyOf((IEnumerable<TField>)values);

    /// <inheritdoc cref="IsAnyOf(TField[])"/>
    public RecordCondition<TRecord> IsAnyOf(IEnumerable<TField> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        TField[] copy = [.. values];
        return new((scan, records) => Comparisons<TField>.AnyOf(scan, In(records), copy));
    }

    /// <summary>The records whose field is a value or greater.</summary>
    /// <remarks>Null and NaN pass no comparison, strings compare by ordinal, and local times are converted to meet UTC.</remarks>
    public RecordCondition<TRecord> AtLeast(TField value) => Within(new(value, IsIncluded: true), null);

    /// <summary>The records whose field is greater than a value.</summary>
    /// <inheritdoc cref="AtLeast" path="/remarks"/>
    public RecordCondition<TRecord> Above(TField value) => Within(new(value, IsIncluded: false), null);

    /// <summary>The records whose field is a value or less.</summary>
    /// <inheritdoc cref="AtLeast" path="/remarks"/>
    public RecordCondition<TRecord> AtMost(TField value) => Within(null, new(value, IsIncluded: true));

    /// <summary>The records whose field is less than a value.</summary>
    /// <inheritdoc cref="AtLeast" path="/remarks"/>
    public RecordCondition<TRecord> Below(TField value) => Within(null, new(value, IsIncluded: false));

    /// <summary>The records whose field is from <paramref name="from"/> up to but not including <paramref name="to"/>.</summary>
    /// <inheritdoc cref="AtLeast" path="/remarks"/>
    public RecordCondition<TRecord> InRange(TField from, TField to) =>
        Within(new(from, IsIncluded: true), new(to, IsIncluded: false));

    /// <summary>The records whose field passes a test. It gets nulls too, and no statistics can spare it a part.</summary>
    /// <param name="predicate">It is called at most once for equal neighbours, so it should depend on the value alone.</param>
    public RecordCondition<TRecord> Matches(Func<TField, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return Test(() => new PredicateTest<TField>(predicate) { TakesAnyValue = false });
    }

    /// <summary>A key for groups: this time, rounded down to a multiple of a width. Dates and times count from 1970.</summary>
    /// <exception cref="NotSupportedException">The field is no time, date or span of time.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The width is not above 0, or for dates not whole days.</exception>
    public IRecordKey<TRecord, TField> Bucket(TimeSpan width) =>
        new BucketKey(this, Bucketing.OfTimes(FieldCodec<TField>.Kind, width, Name));

    /// <summary>A key for groups: this number, rounded down to a multiple of a width.</summary>
    /// <exception cref="NotSupportedException">The field is no number of up to 64 bits and no decimal.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The width is not finite and above 0.</exception>
    public IRecordKey<TRecord, TField> Bucket(TField width) =>
        width is TimeSpan span
            ? Bucket(span)
            : new BucketKey(this, Bucketing.OfNumbers(FieldCodec<TField>.Kind, FieldCodec<TField>.ToScalar(width), Name));

    Grouping<TField> IRecordKey<TRecord, TField>.Group(SelectedRows rows, RunSource<TRecord> records) =>
        new FieldGrouping<TField>(rows.Use(In(records)));

    /// <param name="createTest">Each scan needs a test of its own.</param>
    internal RecordCondition<TRecord> Test(Func<IHeadTest> createTest) =>
        new((scan, records) => new FieldCondition(scan, In(records), createTest()));

    private RecordCondition<TRecord> Within(Bound<TField>? lower, Bound<TField>? upper) =>
        new((scan, records) => Comparisons<TField>.Within(scan, In(records), new(lower, upper), convertsTimes: true));

    private sealed class BucketKey(RecordField<TRecord, TField> field, Bucketing buckets) : IRecordKey<TRecord, TField>
    {
        Grouping<TField> IRecordKey<TRecord, TField>.Group(SelectedRows rows, RunSource<TRecord> records) =>
            new FieldGrouping<TField>(rows.Use(field.In(records)), comparer: null, buckets);
    }
}

/// <summary>What records are grouped by: a field, or its buckets. Only this library implements it.</summary>
public interface IRecordKey<TRecord, TKey>
{
    internal Grouping<TKey> Group(SelectedRows rows, RunSource<TRecord> records);
}
