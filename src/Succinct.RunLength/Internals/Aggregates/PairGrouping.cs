namespace Succinct.RunLength.Internals.Aggregates;

/// <summary>Groups by two keys.</summary>
internal sealed class PairGrouping<TFirst, TSecond>(Grouping<TFirst> first, Grouping<TSecond> second)
    : Grouping<(TFirst, TSecond)>
{
    private readonly PairNumbers _pairs = new();

    public override int Count => _pairs.Count;

    public override (TFirst, TSecond) KeyOf(int group) => (first.KeyOf(_pairs[group].First), second.KeyOf(_pairs[group].Second));

    public override ReadOnlySpan<int> Number()
    {
        ReadOnlySpan<int> firsts = first.Number();
        Span<int> numbers = Room(firsts.Length);
        _pairs.Number(firsts, second.Number(), numbers);
        return numbers;
    }

    public override void Dispose()
    {
        first.Dispose();
        second.Dispose();
        base.Dispose();
    }
}

/// <summary>Numbers pairs of numbers in the order of their first appearance.</summary>
/// <remarks>A small table remembers recent pairs, in the slot that both numbers point to.</remarks>
internal sealed class PairNumbers
{
    private const int SlotBits = 12;

    private readonly List<long> _pairs = [];
    private readonly KeyNumbers _byPair = new();
    private readonly (long PairAfter, int Number)[] _recent = new (long, int)[1 << SlotBits];

    public int Count => _pairs.Count;

    public (int First, int Second) this[int number] => ((int)_pairs[number], (int)(_pairs[number] >> 32));

    public void Number(ReadOnlySpan<int> firsts, ReadOnlySpan<int> seconds, Span<int> numbers)
    {
        (long PairAfter, int Number)[] recent = _recent;
        seconds = seconds[..firsts.Length];
        numbers = numbers[..firsts.Length];
        for (int row = 0; row < firsts.Length; row++)
        {
            long pair = ((long)seconds[row] << 32) + firsts[row];
            ref (long PairAfter, int Number) slot = ref recent[(firsts[row] + (61 * seconds[row])) & ((1 << SlotBits) - 1)];
            if (slot.PairAfter != pair + 1)
            {
                slot = (pair + 1, NumberOf(pair));
            }

            numbers[row] = slot.Number;
        }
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
