using Succinct.Internals.Storage;
using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Nested;
using Succinct.RunLength.Internals.Sources;
using Succinct.RunLength.Internals.Stores;

namespace Succinct.RunLength.Internals.Records;

/// <summary>Records in memory, as a plain store for each stored field. All have the same positions.</summary>
internal sealed class RecordStore<T> : RunStore<T>
{
    private const int BatchLength = 4 * PackedPage.Capacity;

    private readonly RecordMappingAttribute<T> _mapping;
    private readonly IRunStore[] _stores;
    private readonly RecordSource<T> _records;

    /// <summary>The first store of each field.</summary>
    private readonly IRunStore[] _firsts;
    private readonly NestedStores? _nested;

    /// <summary>The runs up to a position, once someone has asked. Readers replace it, so it is one object.</summary>
    private RunTally? _tally;

    public RecordStore(RecordMappingAttribute<T> mapping, LearnedBitVectorOptions options, IEqualityComparer<T>? comparer)
    {
        _mapping = mapping;
        _stores = Array.ConvertAll(mapping.ColumnTypes, own => own.CreateStore(options));
        _nested = mapping.Nested.Length == 0 ? null : new(mapping.Schema.Fields, _stores, mapping.Offsets);
        _firsts = _nested is null ? _stores : Array.ConvertAll(mapping.Fields, own => _stores[mapping.Offsets[own.Number]]);
        _records = new(mapping, Array.ConvertAll(_stores, store => (RunSource)store), options, comparer);
    }

    public override bool HasWholeRuns => false;

    public override RunSource[] Fields => _records.Fields;

    public override RunSource[] Columns => _records.Columns;

    public override LearnedBitVectorOptions Options => _records.Options;

    public override IEqualityComparer<T>? Comparer => _records.Comparer;

    /// <remarks>It walks the records that came since it was last asked.</remarks>
    public override long RunCount
    {
        get
        {
            RunTally known = _tally ?? new(Start + 1, 1);
            return Start == End
                ? 0
                : (_tally = known.End == End ? known : new(End, known.Count + CountRuns(known.End - 1, End) - 1)).Count;
        }
    }

    public override long MostRuns => _stores.Max(store => store.RunCount);

    public override long SizeInBytes =>
        (2 * Footprint.ObjectHeader)
        + 112
        + (2 * Footprint.Of(_stores))
        + (_tally is null ? 0 : 32)
        + _stores.Sum(store => store.SizeInBytes);

    public override T ValueAt(long position) => _records.ValueAt(position);

    public override void CopyTo(long position, Span<T> destination) => _records.CopyTo(position, destination);

    public override int ReadPieces(long position, long end, Span<T> heads, Span<long> ends) =>
        _records.ReadPieces(position, end, heads, ends);

    public override (long Start, long End) BoundsAt(long position) => _records.BoundsAt(position);

    public override bool AreIdentical(T a, T b) => _records.AreIdentical(a, b);

    public override RunSource<T> Snapshot() =>
        new RecordSource<T>(_mapping, Array.ConvertAll(_stores, store => store.Snapshot()), Options, Comparer);

    public override bool Continues(T value)
    {
        if (Comparer is not null || End == 0)
        {
            return End > 0 && Comparer!.Equals(ValueAt(End - 1), value);
        }

        foreach (RecordField<T> field in _mapping.Fields)
        {
            if (!(field.IsNested ? field.Measure(_nested!, value).Continues : field.Continues(_firsts[field.Number], value)))
            {
                return false;
            }
        }

        return true;
    }

    public override long TextBytesOf(T value)
    {
        RequireExactType(value);
        long bytes = 0;
        foreach (RecordField<T, string?> field in _mapping.Texts)
        {
            bytes += ((PlainStore<string?>)_firsts[field.Number]).TextBytesOf(field.ValueOf(value));
        }

        foreach (RecordField<T> field in _mapping.Nested)
        {
            bytes += field.Measure(_nested!, value).TextBytes;
        }

        return bytes;
    }

    public override void Add(T value, long count)
    {
        RequireExactType(value);
        try
        {
            _mapping.AddRecord(
                Comparer is not null && Continues(value) ? ValueAt(End - 1) : value,
                new FieldWriter(_firsts, _nested, count)
            );
        }
        catch
        {
            Realign();
            throw;
        }

        End += count;
    }

    public override void AddRange(ReadOnlySpan<T> values)
    {
        foreach (T value in Comparer is null ? default : values)
        {
            Add(value, 1);
        }

        for (int count; Comparer is null && !values.IsEmpty; values = values[count..], End += count)
        {
            count = Math.Min(values.Length, BatchLength);
            foreach (T value in typeof(T).IsValueType ? default : values[..count])
            {
                RequireExactType(value);
            }

            try
            {
                foreach (RecordField<T> field in _mapping.Fields)
                {
                    field.AddRange(_firsts[field.Number], _nested, values[..count]);
                }
            }
            catch
            {
                Realign();
                throw;
            }
        }
    }

    public override void AddRuns(Span<T> heads, Span<long> ends)
    {
        for (int i = 0; i < heads.Length; i++)
        {
            Add(heads[i], ends[i] - End);
        }
    }

    public override void Append(Func<int, RunBatch> fieldAt, bool joins)
    {
        for (int number = 0; number < _stores.Length; number++)
        {
            _stores[number].Append(_ => fieldAt(number), joins: true);
        }

        End = _stores[0].End;
    }

    public override void RemoveBefore(long position)
    {
        _tally = _tally?.End > position ? _tally with { Count = _tally.Count - CountRuns(Start, position + 1) + 1 } : null;
        foreach (IRunStore store in _stores)
        {
            store.RemoveBefore(position);
        }

        Start = position;
    }

    public override void RemoveFrom(long position)
    {
        _tally = _tally?.End > position ? new(position, _tally.Count - CountRuns(position - 1, _tally.End) + 1) : _tally;
        End = position;
        Realign();
    }

    public override void Clear()
    {
        Array.ForEach(_stores, store => store.Clear());
        (Start, End, _tally) = (0, 0, null);
    }

    public override void TrimExcess() => Array.ForEach(_stores, store => store.TrimExcess());

    public override EncodingUsage GetUsage(SegmentEncoding encoding)
    {
        EncodingUsage[] each = Array.ConvertAll(_stores, store => store.GetUsage(encoding));
        return new EncodingUsage
        {
            SegmentCount = each.Sum(usage => usage.SegmentCount),
            OneCount = each.Sum(usage => usage.OneCount),
            SizeInBytes = each.Sum(usage => usage.SizeInBytes),
        };
    }

    /// <summary>Only the fields come back, so null and a derived class would come back as something else.</summary>
    private static void RequireExactType(T value)
    {
        if (!typeof(T).IsValueType && value?.GetType() != typeof(T))
        {
            throw value is null
                ? new ArgumentNullException(nameof(value), "A record is stored as its fields, so it cannot be null.")
                : new ArgumentException(
                    $"Only the fields of {typeof(T)} are stored, so a {value.GetType()} would lose its own.",
                    nameof(value)
                );
        }
    }

    /// <summary>
    /// Cuts every field at the end, as after a property has thrown while some fields had their values and others not.
    /// </summary>
    private void Realign()
    {
        foreach (IRunStore store in _stores)
        {
            if (End == 0)
            {
                store.Clear();
            }
            else if (store.End > End)
            {
                store.RemoveFrom(End);
            }
        }
    }

    private sealed record RunTally(long End, long Count);
}
