using System.Runtime.InteropServices;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Queries;

/// <summary>Reads runs of keys as the numbers of their groups, which count in the order of first appearance.</summary>
/// <remarks>
/// A string is looked up once for each batch, and a number only if it is not the one that its slot of a table has.
/// </remarks>
internal sealed class KeyReader<TKey>(RunSource<TKey> source) : IDisposable
{
    private const int SlotBits = 10;

    private readonly Dictionary<ValueTuple<TKey>, int> _numbers = new(ValueCounts<TKey>.KeyComparer(source.Comparer));
    private readonly (long Low, long High, int NumberAfter)[] _recent = new (long, long, int)[1 << SlotBits];
    private readonly RunBatch _batch = new();

    public List<TKey> Keys { get; } = [];

    /// <summary>Reads one or more pieces from a position on. The first limb of each is its group.</summary>
    public RunBatch Read(long position, long end)
    {
        if (FieldCodec<TKey>.Kind == FieldKind.Bytes)
        {
            using var buffers = new RunBuffers<TKey>();
            int count = source.ReadPieces(position, end, buffers.Heads, buffers.Ends);
            _batch.Reset(position, buffers.Ends[count - 1], count, 1);
            buffers.Ends[..count].CopyTo(_batch.Ends);
            for (int run = 0; run < count; run++)
            {
                _batch.Low[run] = NumberOf(buffers.Heads[run]);
            }

            return _batch;
        }

        source.Read(position, end, RunBatch.MaxRuns, _batch);
        if (FieldCodec<TKey>.Kind == FieldKind.String)
        {
            NumberCodes();
        }
        else
        {
            NumberLimbs();
        }

        return _batch;
    }

    public void Dispose() => _batch.Dispose();

    private void NumberCodes()
    {
        // The last code stands for null.
        using var scratch = new Scratch(_batch.Texts.Count + 1);
        Span<long> numbers = scratch.Span;
        Span<long> codes = _batch.Low;
        ReadOnlySpan<byte> nulls = _batch.Nulls;
        numbers.Fill(-1);
        for (int run = 0; run < codes.Length; run++)
        {
            ref long number = ref numbers[!nulls.IsEmpty && nulls[run] != 0 ? numbers.Length - 1 : (int)codes[run]];
            codes[run] = number >= 0 ? number : number = NumberAt(run);
        }
    }

    private void NumberLimbs()
    {
        Span<long> low = _batch.Low;
        ReadOnlySpan<long> high = _batch.High;
        for (int run = 0, ofNull = -1; run < low.Length; run++)
        {
            if (_batch.IsNull(run))
            {
                low[run] = ofNull >= 0 ? ofNull : ofNull = NumberAt(run);
                continue;
            }

            (long first, long second) = (low[run], high.IsEmpty ? 0 : high[run]);
            ref (long Low, long High, int NumberAfter) slot = ref _recent[
                (ulong)(first + second) * 0x9E3779B97F4A7C15 >> (64 - SlotBits)
            ];
            if (slot.Low != first || slot.High != second || slot.NumberAfter == 0)
            {
                slot = (first, second, NumberAt(run) + 1);
            }

            low[run] = slot.NumberAfter - 1;
        }
    }

    private int NumberAt(int run) => NumberOf(FieldCodec<TKey>.FromScalar(_batch.HeadAt(run, FieldCodec<TKey>.Kind)));

    private int NumberOf(TKey key)
    {
        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(_numbers, new(key), out bool isKnown);
        if (!isKnown)
        {
            number = Keys.Count;
            Keys.Add(key);
        }

        return number;
    }
}
