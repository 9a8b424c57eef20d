using System.Runtime.InteropServices;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Scanning;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Aggregates;

/// <summary>Groups by the values of one field. Null is a key like any other.</summary>
/// <param name="field">The field.</param>
/// <param name="comparer">What counts as equal, or null for <c>Equals</c>.</param>
/// <param name="buckets">Replaces each value with the start of its bucket, if there are buckets.</param>
internal sealed class FieldGrouping<TKey>(RowField field, IEqualityComparer<TKey>? comparer = null, Bucketing? buckets = null)
    : Grouping<TKey>
{
    private readonly List<TKey> _keys = [];
    private readonly KeyNumbers _byKey = new();
    private readonly Dictionary<ValueTuple<TKey>, int> _byValue = new(
        ValueCounts<TKey>.KeyComparer(comparer ?? (field.Runs.Source as RunSource<TKey>)?.ByContent)
    );
    private readonly RunBatch _bucketStarts = new();
    private TKey[] _values = [];

    public override int Count => _keys.Count;

    public override TKey KeyOf(int group) => _keys[group];

    public override ReadOnlySpan<int> Number()
    {
        if (!field.HasLongRuns)
        {
            return Number(field.Values);
        }

        // From the last run back, so that no number is overwritten before it is read.
        ReadOnlySpan<long> ends = field.Runs.ReadEnds();
        Span<int> numbers = Room((int)ends[^1]);
        Number(field.Runs.Read());
        for (int run = ends.Length - 1; run >= 0; run--)
        {
            numbers[(run == 0 ? 0 : (int)ends[run - 1])..(int)ends[run]].Fill(numbers[run]);
        }

        return numbers;
    }

    public override void Dispose()
    {
        _bucketStarts.Dispose();
        base.Dispose();
    }

    /// <summary>Makes groups of some strings, as if rows had them.</summary>
    public void Include(TextTable texts)
    {
        for (int code = 0; code < texts.Count; code++)
        {
            NumberOf((TKey)(object)texts[code]);
        }
    }

    private Span<int> Number(RunSlice values)
    {
        values = buckets?.Apply(values, _bucketStarts) ?? values;
        Span<int> numbers = Room(values.Count);
        if (FieldCodec<TKey>.Kind == FieldKind.String)
        {
            NumberCodes(values, numbers);
        }
        else if (FieldCodec<TKey>.Kind.HasKeys() && comparer is null)
        {
            NumberKeys(values, numbers);
        }
        else
        {
            ReadOnlySpan<TKey> heads = values.Heads(ref _values);
            for (int row = 0; row < heads.Length; row++)
            {
                numbers[row] = NumberOf(heads[row]);
            }
        }

        return numbers;
    }

    /// <summary>A string is looked up once for each window.</summary>
    private void NumberCodes(RunSlice values, Span<int> numbers)
    {
        using var codes = new Codes(values.Low, values.Nulls, least: 0, values.Texts.Count);
        for (int row = codes.Map(0, numbers); row < numbers.Length; row = codes.Map(row, numbers))
        {
            codes.Learn(row, NumberOf(values.HeadAt<TKey>(row)));
        }
    }

    private void NumberKeys(RunSlice values, Span<int> numbers)
    {
        using var room = new Scratch(values.Count);
        Span<long> keys = room.Span;
        ReadOnlySpan<byte> nulls = values.Nulls;
        Sequences.Copy(values.Low, keys);
        Order.ToKeys(FieldCodec<TKey>.Kind, keys);
        var extent = Extent.Of(keys);
        if (extent.Size < (ulong)keys.Length)
        {
            using var codes = new Codes(keys, nulls, extent.Least, (int)extent.Size + 1);
            for (int row = codes.Map(0, numbers); row < numbers.Length; row = codes.Map(row, numbers))
            {
                codes.Learn(row, NumberAt(values, row, keys[row], nulls));
            }

            return;
        }

        // Times and their buckets come in stretches.
        for (int row = 0; row < keys.Length; row++)
        {
            bool repeats = row > 0 && keys[row] == keys[row - 1] && nulls.IsEmpty;
            numbers[row] = repeats ? numbers[row - 1] : NumberAt(values, row, keys[row], nulls);
        }
    }

    private int NumberAt(RunSlice values, int row, long key, ReadOnlySpan<byte> nulls)
    {
        if (!nulls.IsEmpty && nulls[row] != 0)
        {
            return NumberOf(default!);
        }

        int number = _byKey.GetOrAdd(key, _keys.Count);
        if (number == _keys.Count)
        {
            _keys.Add(values.HeadAt<TKey>(row));
        }

        return number;
    }

    private int NumberOf(TKey key)
    {
        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(_byValue, new(key), out bool isKnown);
        if (!isKnown)
        {
            number = _keys.Count;
            _keys.Add(key);
        }

        return number;
    }
}
