using System.Runtime.InteropServices;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Scanning;

namespace Succinct.RunLength.Internals.Aggregates;

/// <summary>Gives each row the number of its group. Those count in the order of first appearance.</summary>
internal abstract class Grouping : IDisposable
{
    private readonly PooledArray<int> _numbers = new();

    public abstract int Count { get; }

    /// <summary>The numbers of the current rows.</summary>
    /// <param name="states">What is kept for each group. It is enlarged to have room for all.</param>
    public ReadOnlySpan<int> Number<TState>(ref TState[] states)
    {
        ReadOnlySpan<int> numbers = Number();
        if (states.Length < Count)
        {
            Array.Resize(ref states, (int)Math.Min(Array.MaxLength, Math.Max(Count, 2L * states.Length)));
        }

        return numbers;
    }

    /// <summary>The numbers of the current rows.</summary>
    public abstract ReadOnlySpan<int> Number();

    public virtual void Dispose() => _numbers.Dispose();

    protected Span<int> Room(int count) => _numbers.Take(count);
}

/// <inheritdoc/>
internal abstract class Grouping<TKey> : Grouping
{
    /// <summary>A group's key, as it first appeared.</summary>
    public abstract TKey KeyOf(int group);

    /// <summary>A result for each group, made of its key and of what was kept for it.</summary>
    public TResult[] Describe<TState, TResult>(TState[] states, Func<TKey, TState, TResult> describe)
    {
        var results = new TResult[Count];
        for (int group = 0; group < results.Length; group++)
        {
            results[group] = describe(KeyOf(group), states[group]);
        }

        return results;
    }
}

/// <summary>Groups by the values of one field. Null is a key like any other.</summary>
/// <param name="field">The field.</param>
/// <param name="comparer">What counts as equal, or null for <c>Equals</c>.</param>
/// <param name="buckets">Replaces each value with the start of its bucket, if there are buckets.</param>
internal sealed class FieldGrouping<TKey>(RowField field, IEqualityComparer<TKey>? comparer = null, Buckets? buckets = null)
    : Grouping<TKey>
{
    private readonly List<TKey> _keys = [];
    private readonly KeyNumbers _byKey = new();
    private readonly Dictionary<ValueTuple<TKey>, int> _byValue = new(ValueCounts<TKey>.KeyComparer(comparer));
    private readonly RunBatch _bucketStarts = new();
    private TKey[] _values = [];

    public override int Count => _keys.Count;

    public override TKey KeyOf(int group) => _keys[group];

    public override ReadOnlySpan<int> Number()
    {
        RunSlice values = buckets?.Apply(field.Values, _bucketStarts) ?? field.Values;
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

    public override void Dispose()
    {
        _bucketStarts.Dispose();
        base.Dispose();
    }

    /// <summary>A string is looked up once for each window.</summary>
    private void NumberCodes(RunSlice values, Span<int> numbers)
    {
        // The last code stands for null.
        using var room = new Scratch(values.TextCount + 1);
        Span<long> known = room.Span;
        ReadOnlySpan<long> codes = values.Low;
        ReadOnlySpan<byte> nulls = values.Nulls;
        known.Fill(-1);
        for (int row = 0; row < numbers.Length; row++)
        {
            ref long number = ref known[!nulls.IsEmpty && nulls[row] != 0 ? known.Length - 1 : (int)codes[row]];
            if (number < 0)
            {
                number = NumberOf(values.HeadAt<TKey>(row));
            }

            numbers[row] = (int)number;
        }
    }

    private void NumberKeys(RunSlice values, Span<int> numbers)
    {
        using var room = new Scratch(values.Count);
        Span<long> keys = room.Span;
        ReadOnlySpan<byte> nulls = values.Nulls;
        Sequences.Copy(values.Low, keys);
        Order.ToKeys(FieldCodec<TKey>.Kind, keys);
        int ofNull = -1;
        for (int row = 0; row < keys.Length; row++)
        {
            if (!nulls.IsEmpty && nulls[row] != 0)
            {
                numbers[row] = ofNull = ofNull < 0 ? NumberOf(default!) : ofNull;
                continue;
            }

            int number = numbers[row] = _byKey.GetOrAdd(keys[row], _keys.Count);
            if (number == _keys.Count)
            {
                _keys.Add(values.HeadAt<TKey>(row));
            }

            // Times and their buckets come in stretches.
            if (nulls.IsEmpty && row + 8 < keys.Length && keys[row + 8] == keys[row])
            {
                int length = keys[row..].IndexOfAnyExcept(keys[row]) is >= 0 and int found ? found : keys.Length - row;
                numbers.Slice(row, length).Fill(number);
                row += length - 1;
            }
        }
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

/// <summary>Groups by two keys.</summary>
internal sealed class PairGrouping<TFirst, TSecond>(Grouping<TFirst> first, Grouping<TSecond> second) : Grouping<(TFirst, TSecond)>
{
    private readonly List<long> _pairs = [];
    private readonly KeyNumbers _byPair = new();

    /// <summary>For each first key, the last second key that it came with, and their number plus 1.</summary>
    private (int Second, int NumberAfter)[] _recent = [];

    public override int Count => _pairs.Count;

    public override (TFirst, TSecond) KeyOf(int group) => (first.KeyOf((int)(_pairs[group] >> 32)), second.KeyOf((int)_pairs[group]));

    public override ReadOnlySpan<int> Number()
    {
        ReadOnlySpan<int> firsts = first.Number(ref _recent);
        ReadOnlySpan<int> seconds = second.Number();
        Span<int> numbers = Room(firsts.Length);
        (int Second, int NumberAfter)[] recent = _recent;
        for (int row = 0; row < numbers.Length; row++)
        {
            ref (int Second, int NumberAfter) last = ref recent[firsts[row]];
            if (last.Second != seconds[row] || last.NumberAfter == 0)
            {
                last = (seconds[row], NumberOf(((long)firsts[row] << 32) + seconds[row]) + 1);
            }

            numbers[row] = last.NumberAfter - 1;
        }

        return numbers;
    }

    public override void Dispose()
    {
        first.Dispose();
        second.Dispose();
        base.Dispose();
    }

    private int NumberOf(long pair)
    {
        int number = _byPair.GetOrAdd(pair, _pairs.Count);
        if (number == _pairs.Count)
        {
            _pairs.Add(pair);
        }

        return number;
    }
}
