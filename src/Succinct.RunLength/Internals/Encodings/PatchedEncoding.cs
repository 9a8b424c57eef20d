using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Encodings;

/// <summary>The usual values and the exceptions as two pages, so that a rare value does not widen the rest.</summary>
internal sealed class PatchedEncoding(PositionSet positions, PageEncoding usual, PageEncoding exceptions) : PageEncoding
{
    private readonly PositionSet _positions = positions;

    public override long SizeInBytes =>
        Footprint.ObjectHeader + 32 + _positions.HeapBytes + usual.SizeInBytes + exceptions.SizeInBytes;

    /// <summary>Finds the range of one width that costs least, if those outside it are exceptions.</summary>
    /// <param name="sorted">A sample, in order.</param>
    /// <param name="length">The values of the page.</param>
    /// <param name="width">The width that all of them need.</param>
    public static (Extent Usual, double Bits) Plan(ReadOnlySpan<long> sorted, int length, int width)
    {
        (Extent Usual, double Bits) best = (default, double.MaxValue);
        for (int left = 0; 2 * left < sorted.Length; left = (2 * left) + 1)
        {
            int kept = sorted.Length - left;
            var usual = new Extent(sorted[0], sorted[kept - 1]);
            for (int first = 1; first <= left; first++)
            {
                usual =
                    (ulong)(sorted[first + kept - 1] - sorted[first]) < usual.Size
                        ? new Extent(sorted[first], sorted[first + kept - 1])
                        : usual;
            }

            // The page has values that the sample lacks, so the range takes all that its width has room for.
            double count = (left + 1.0) * length / (sorted.Length + 1);
            double bits =
                PositionSet.BitsFor(length, count) + (count * width) + ((length - count) * usual.Width) + (2 * OverheadBits);
            long spare = (long)(BitFields.MaskOf(usual.Width) - usual.Size);
            long least = usual.Least - (usual.Least == sorted[0] && left > 0 ? 0 : spare / 2);
            best = bits < best.Bits ? (new Extent(least, least + (long)usual.Size + spare), bits) : best;
        }

        return best;
    }

    /// <summary>Sets the values outside a range apart.</summary>
    public static PageEncoding Create(Span<long> values, Extent usual, int depth)
    {
        using var rest = new Scratch(values.Length + 1);
        PositionSet positions = Separate(values, values, usual, rest.Span, out int count);
        return count == 0 || count == values.Length
            ? PageEncoder.Encode(count == 0 ? values : rest.Span[..count], depth + 1)
            : new PatchedEncoding(
                positions,
                PageEncoder.Encode(values[..^count], depth + 1),
                PageEncoder.Encode(rest.Span[..count], depth + 1)
            );
    }

    /// <summary>
    /// Moves the keys within a range to the front of the keys, and copies the values of the others to the exceptions.
    /// </summary>
    [SkipLocalsInit]
    public static PositionSet Separate(
        Span<long> keys,
        ReadOnlySpan<long> values,
        Extent usual,
        Span<long> exceptions,
        out int exceptionCount
    )
    {
        Span<ulong> members = stackalloc ulong[PositionSet.WordsFor(keys.Length)];
        members.Clear();
        (int count, long least, ulong size) = (0, usual.Least, usual.Size);
        for (int start = 0; start < keys.Length; start += 64)
        {
            ulong word = 0;
            for (int i = start, end = Math.Min(keys.Length, start + 64); i < end; i++)
            {
                long key = keys[i];
                int isException = (ulong)(key - least) > size ? 1 : 0;
                exceptions[count] = values[i];
                keys[i - count] = key;
                word |= (ulong)isException << i;
                count += isException;
            }

            members[start >> 6] = word;
        }

        exceptionCount = count;
        return new PositionSet(members, keys.Length, count);
    }

    public override long Get(int index)
    {
        int count = _positions.CountThrough(index, out bool isException);
        return isException ? exceptions.Get(count - 1) : usual.Get(index - count);
    }

    [SkipLocalsInit]
    public override void Decode(int index, Span<long> values)
    {
        int before = _positions.CountBefore(index);
        int count = _positions.CountBefore(index + values.Length) - before;
        if (count == 0 || count == values.Length)
        {
            (count == 0 ? usual : exceptions).Decode(count == 0 ? index - before : before, values);
            return;
        }

        Span<long> both = stackalloc long[values.Length];
        Span<ulong> members = stackalloc ulong[Bits.Words(values.Length)];
        exceptions.Decode(before, both[..count]);
        usual.Decode(index - before, both[count..]);
        _positions.CopyTo(index, values.Length, members);
        for (int i = 0, seen = 0; i < values.Length; i++)
        {
            int isException = -((int)(members[i >> 6] >> i) & 1);
            values[i] = both[(seen & isException) | ((count + i - seen) & ~isException)];
            seen -= isException;
        }
    }
}
