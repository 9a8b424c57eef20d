using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Internals;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Encodings;

/// <summary>A line with breaks. Only the values after a break are stored, and the others follow by one step each.</summary>
/// <remarks>
/// With a step of 0 these are runs, as of one field of a struct. With another they are a steady clock with gaps.
/// </remarks>
internal sealed class RepeatEncoding : PageEncoding
{
    private readonly PositionSet _breaks;

    /// <summary>After each break, what the line would have been at position 0.</summary>
    private readonly PageEncoding _origins;
    private readonly long _step;

    [SkipLocalsInit]
    public RepeatEncoding(Span<long> values, long step, int depth, PageEncoding? model = null)
    {
        _step = step;
        Span<ulong> breaks = stackalloc ulong[PositionSet.WordsFor(values.Length)];
        breaks.Clear();
        int count = 0;
        long previous = ~values[0];
        for (int start = 0; start < values.Length; start += 64)
        {
            ulong word = 0;
            for (int i = start, end = Math.Min(values.Length, start + 64); i < end; i++)
            {
                long origin = values[count] = values[i] - (step * i);
                int isBreak = origin != previous ? 1 : 0;
                word |= (ulong)isBreak << i;
                count += isBreak;
                previous = origin;
            }

            breaks[start >> 6] = word;
        }

        _breaks = new PositionSet(breaks, values.Length, count);
        _origins = model?.EncodeLike(values[..count], depth + 1) ?? PageEncoder.Encode(values[..count], depth + 1);
    }

    public override long SizeInBytes => Footprint.ObjectHeader + 32 + _breaks.HeapBytes + _origins.SizeInBytes;

    /// <summary>The values that are not one step from the one before.</summary>
    public static int CountBreaks(ReadOnlySpan<long> values, long step)
    {
        Vector<long> minusSteady = default;
        ref long first = ref MemoryMarshal.GetReference(values);
        int next = 1;
        for (; Vector.IsHardwareAccelerated && next <= values.Length - Vector<long>.Count; next += Vector<long>.Count)
        {
            ref long before = ref Unsafe.Add(ref first, next - 1);
            Vector<long> steps = Vector.LoadUnsafe(ref before, 1) - Vector.LoadUnsafe(ref before);
            minusSteady += Vector.Equals(steps, new Vector<long>(step));
        }

        int count = next + (int)Vector.Sum(minusSteady);
        for (; next < values.Length; next++)
        {
            count += values[next] - values[next - 1] == step ? 0 : 1;
        }

        return count;
    }

    /// <summary>The step that most of a sample takes, if there is one (Boyer and Moore's majority vote).</summary>
    public static long UsualStep(ReadOnlySpan<long> sample)
    {
        (long step, int lead) = (0, 0);
        for (int i = 1; i < sample.Length; i++)
        {
            step = lead == 0 ? sample[i] - sample[i - 1] : step;
            lead += sample[i] - sample[i - 1] == step ? 1 : -1;
        }

        return step;
    }

    public override long Get(int index) => _origins.Get(_breaks.CountThrough(index, out _) - 1) + (_step * index);

    [SkipLocalsInit]
    public override void Decode(int index, Span<long> values)
    {
        int first = _breaks.CountThrough(index, out _) - 1;
        int count = _breaks.CountBefore(index + values.Length) - first;
        Span<ulong> breaks = stackalloc ulong[Bits.Words(values.Length) + 1];
        _origins.Decode(first, values[^count..]);
        _breaks.CopyTo(index, values.Length, breaks[..^1]);
        HeadSpreader.Spread(values, values.Length, count, breaks);
        Sequences.AddLine(_step == 0 ? default : values, _step * index, _step);
    }

    public override PageEncoding EncodeLike(Span<long> values, int depth) => new RepeatEncoding(values, _step, depth, _origins);
}
