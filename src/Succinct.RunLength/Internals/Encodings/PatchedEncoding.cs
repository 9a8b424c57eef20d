using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Internals;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Encodings;

/// <summary>The usual values and the exceptions as two pages, so that a rare value does not widen the rest.</summary>
/// <param name="positions">Where the exceptions are.</param>
/// <param name="usual">The other values.</param>
/// <param name="exceptions">The exceptions.</param>
/// <param name="range">Where the usual values lie, unless those have a dictionary.</param>
internal sealed class PatchedEncoding(PositionSet positions, PageEncoding usual, PageEncoding exceptions, Extent range)
    : PageEncoding
{
    private readonly PositionSet _positions = positions;

    public override long SizeInBytes =>
        Footprint.ObjectHeader + 48 + _positions.HeapBytes + usual.SizeInBytes + exceptions.SizeInBytes;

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
    public static PageEncoding Create(
        Span<long> values,
        Extent usual,
        int depth,
        (PageEncoding Usual, PageEncoding Exceptions)? model = null
    )
    {
        using var rest = new Scratch(values.Length + 1);
        PositionSet positions = Separate(values, values, usual, rest.Span, out int count);
        return count == 0 || count == values.Length
            ? PageEncoder.Encode(count == 0 ? values : rest.Span[..count], depth + 1)
            : new PatchedEncoding(
                positions,
                model?.Usual.EncodeLike(values[..^count], depth + 1) ?? PageEncoder.Encode(values[..^count], depth + 1),
                model?.Exceptions.EncodeLike(rest.Span[..count], depth + 1) ?? PageEncoder.Encode(rest.Span[..count], depth + 1),
                usual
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
        exceptionCount = Separate(keys, ref MemoryMarshal.GetReference(values[..keys.Length]), usual, exceptions, members);
        return new PositionSet(members, keys.Length, exceptionCount);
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

        Span<long> both = stackalloc long[values.Length + HeadSpreader.Slack];
        Span<ulong> members = stackalloc ulong[Bits.Words(values.Length)];
        exceptions.Decode(before, both[..count]);
        usual.Decode(index - before, both[count..values.Length]);
        _positions.CopyTo(index, values.Length, members);
        Merge(ref both[0], count, members, values);
    }

    public override PageEncoding EncodeLike(Span<long> values, int depth) =>
        usual is DictionaryEncoding coded && range.Size == 0
            ? coded.EncodeLike(values, exceptions, depth)
            : Create(values, range, depth, (usual, exceptions));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int Separate(Span<long> keys, ref long values, Extent usual, Span<long> exceptions, Span<ulong> members)
    {
        ref long first = ref MemoryMarshal.GetReference(keys);
        ref long exception = ref MemoryMarshal.GetReference(exceptions[..keys.Length]);
        ref byte table = ref Shuffles.PickingLongs;

        // Flipping the signs makes a signed comparison an unsigned one.
        (Vector<long> origin, Vector<long> bound) = (new(usual.Least ^ long.MinValue), new((long)usual.Size ^ long.MinValue));
        (nuint count, nuint next) = (0, 0);
        while (Shuffles.IsSupported && next + 64 <= (nuint)keys.Length)
        {
            ulong word = 0;
            do
            {
                Vector<long> some = Vector.LoadUnsafe(ref first, next);
                nuint bits = Shuffles.SignsOf(Vector.GreaterThan(some - origin, bound));
                Shuffles.Apply(Vector.LoadUnsafe(ref values, next), ref table, bits).StoreUnsafe(ref exception, count);
                Shuffles.Apply(some, ref table, Shuffles.BitsOf(~(ulong)bits)).StoreUnsafe(ref first, next - count);
                word |= (ulong)bits << (int)next;
                count += (nuint)Shuffles.CountOf(bits);
            } while ((next += (nuint)Vector<long>.Count) % 64 != 0);

            members[(int)(next / 64) - 1] = word;
        }

        for (; next < (nuint)keys.Length; next++)
        {
            long key = Unsafe.Add(ref first, next);
            nuint isException = (ulong)(key - usual.Least) > usual.Size ? 1u : 0;
            Unsafe.Add(ref exception, count) = Unsafe.Add(ref values, next);
            Unsafe.Add(ref first, next - count) = key;
            members[(int)(next / 64)] |= (ulong)isException << (int)next;
            count += isException;
        }

        return (int)count;
    }

    /// <summary>Takes each value from so many exceptions or from the usual values after them, as its bit says.</summary>
    private static void Merge(ref long both, int count, ReadOnlySpan<ulong> members, Span<long> values)
    {
        (nint next, nint seen) = (0, 0);
        ref long target = ref MemoryMarshal.GetReference(values);
        if (Shuffles.IsSupported)
        {
            ref byte table = ref Shuffles.SpreadingLongs;
            var places = new Vector<long>((ReadOnlySpan<long>)[1, 2, 4, 8]);
            while (next + Vector<long>.Count <= values.Length)
            {
                ulong word = members[(int)(next >> 6)];
                for (
                    nint last = Math.Min(values.Length, next + 64) - Vector<long>.Count;
                    next <= last;
                    next += Vector<long>.Count, word >>= Vector<long>.Count
                )
                {
                    nuint bits = Shuffles.BitsOf(word);
                    Vector<long> usuals = Vector.LoadUnsafe(ref both, (nuint)(count + next - seen));
                    Vector
                        .ConditionalSelect(
                            Vector.Equals(new Vector<long>((long)word) & places, Vector<long>.Zero),
                            Shuffles.Apply(usuals, ref table, Shuffles.BitsOf(~word)),
                            Shuffles.Apply(Vector.LoadUnsafe(ref both, (nuint)seen), ref table, bits)
                        )
                        .StoreUnsafe(ref target, (nuint)next);
                    seen += Shuffles.CountOf(bits);
                }
            }
        }

        for (; next < values.Length; next++)
        {
            nint isException = -(nint)((members[(int)(next >> 6)] >> (int)next) & 1);
            Unsafe.Add(ref target, next) = Unsafe.Add(ref both, (seen & isException) | ((count + next - seen) & ~isException));
            seen -= isException;
        }
    }
}
