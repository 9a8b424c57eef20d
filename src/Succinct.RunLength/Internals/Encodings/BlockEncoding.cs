using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Internals;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Encodings;

/// <summary>
/// A line for every 32 values, and corrections in a width of each line's own. It suits values that take small steps.
/// </summary>
/// <remarks>
/// <code>
/// | for each block and one more, the sum of the widths before it (16) | origins | slopes | corrections | spare |
/// </code>
/// An origin is stored as its distance from a line through the whole page, and a slope in 32nds. Differences would be smaller
/// than corrections, but a read would have to add them up.
/// </remarks>
internal sealed class BlockEncoding : PageEncoding
{
    /// <summary>Up to this width of the values, no product overflows and each field is one load.</summary>
    public const int MostWidth = 50;

    private const int Shift = 5;
    private const int Length = 1 << Shift;

    private readonly ulong[] _words;
    private readonly long _leastOrigin;
    private readonly long _originStep;
    private readonly long _leastSlope;
    private readonly int _originsStart;
    private readonly int _slopesStart;
    private readonly int _correctionsStart;
    private readonly byte _originWidth;
    private readonly byte _slopeWidth;

    /// <param name="values">The page. It is overwritten.</param>
    /// <param name="least">The least of the values. Lines are fitted above it, so that none leaves the range of a long.</param>
    /// <param name="slope">The slope of all lines, or null to give each its own.</param>
    [SkipLocalsInit]
    public BlockEncoding(Span<long> values, long least, long? slope)
    {
        int count = (values.Length + Length - 1) >> Shift;
        Span<long> origins = stackalloc long[count];
        Span<long> slopes = stackalloc long[count];
        Span<long> distances = stackalloc long[count];
        Span<ushort> sums = stackalloc ushort[count + 1];
        sums[0] = 0;
        for (int block = 0; block < count; block++)
        {
            Span<long> own = BlockOf(values, block);
            Extent corrections = Flatten(own, least, slopes[block] = slope ?? SlopeOf(own));
            origins[block] = corrections.Least;
            sums[block + 1] = (ushort)(sums[block] + corrections.Width);
        }

        _originStep = (origins[^1] - origins[0]) / Math.Max(1, count - 1);
        for (int block = 0; block < count; block++)
        {
            distances[block] = origins[block] - (_originStep * block);
        }

        (Extent ofOrigins, Extent ofSlopes) = (Extent.Of(distances), Extent.Of(slopes));
        (_leastOrigin, _originWidth, _leastSlope, _slopeWidth) = (
            least + ofOrigins.Least,
            (byte)ofOrigins.Width,
            ofSlopes.Least,
            (byte)ofSlopes.Width
        );
        _originsStart = 16 * sums.Length;
        _slopesStart = _originsStart + (count * _originWidth);
        _correctionsStart = _slopesStart + (count * _slopeWidth);
        _words = new ulong[Bits.Words(_correctionsStart + (sums[count] << Shift)) + 2];
        sums.CopyTo(MemoryMarshal.Cast<ulong, ushort>(_words.AsSpan()));
        BitFields.Pack(ref _words[0], _originsStart, distances, ofOrigins.Least, _originWidth);
        BitFields.Pack(ref _words[0], _slopesStart, slopes, _leastSlope, _slopeWidth);
        for (int block = 0; block < count; block++)
        {
            BitFields.Pack(
                ref _words[0],
                _correctionsStart + (sums[block] << Shift),
                BlockOf(values, block),
                origins[block],
                sums[block + 1] - sums[block]
            );
        }
    }

    public override long SizeInBytes => Footprint.ObjectHeader + 48 + Footprint.Of(_words);

    /// <summary>Chooses among level lines, parallel ones and free ones, and estimates the bits a value.</summary>
    [SkipLocalsInit]
    public static (long? Slope, double BitsPerValue) Plan(ReadOnlySpan<long> values, ReadOnlySpan<long> sample, Extent extent)
    {
        Span<long> block = stackalloc long[Length];
        int count = sample.Length >> Shift;
        (long? Slope, double BitsPerValue) best = (0, double.MaxValue);
        foreach (long? slope in (ReadOnlySpan<long?>)[0, SlopeOf(values), null])
        {
            double widths = 0;
            for (int number = 0; number < count; number++)
            {
                sample.Slice(number << Shift, Length).CopyTo(block);
                widths += Flatten(block, extent.Least, slope ?? SlopeOf(block)).Width;
            }

            double mean = widths / count;
            double bits = mean + ((16 + Math.Min(extent.Width, mean + 8) + (slope is null ? mean + 4 : 0)) / Length);
            best = bits < best.BitsPerValue ? (slope, bits) : best;
        }

        return best;
    }

    public override long Get(int index)
    {
        ref ulong words = ref Bits.StartOf(_words);
        (long origin, long slope, int start, int width) = LineOf(ref words, index >> Shift);
        int offset = index & (Length - 1);
        return origin + ((slope * offset) >> Shift) + (long)(Bits.Window(ref words, start + (offset * width)) & Bits.Mask(width));
    }

    public override void Decode(int index, Span<long> values)
    {
        ref ulong words = ref Bits.StartOf(_words);
        for (int count; !values.IsEmpty; values = values[count..], index += count)
        {
            (long origin, long slope, int start, int width) = LineOf(ref words, index >> Shift);
            int offset = index & (Length - 1);
            count = Math.Min(values.Length, Length - offset);
            BitFields.Unpack(ref words, start + (offset * width), width, origin, values[..count]);
            if (slope != 0)
            {
                AddLine(values[..count], 0, slope, offset, sign: 0);
            }
        }
    }

    public override PageEncoding EncodeLike(Span<long> values, int depth) =>
        Extent.Of(values) is { Width: <= MostWidth } extent
            ? new BlockEncoding(
                values,
                extent.Least,
                _slopeWidth > 0 ? null
                    : _leastSlope == 0 ? 0
                    : SlopeOf(values)
            )
            : PageEncoder.Encode(values, depth);

    private static Span<long> BlockOf(Span<long> values, int block) =>
        values[(block << Shift)..Math.Min(values.Length, (block + 1) << Shift)];

    private static long SlopeOf(ReadOnlySpan<long> values) =>
        ((values[^1] - values[0]) << Shift) / Math.Max(1, values.Length - 1);

    /// <summary>Takes a base and a line off a block, and measures what is left.</summary>
    private static Extent Flatten(Span<long> block, long least, long slope)
    {
        AddLine(block, -least, slope, 0, sign: -1);
        return Extent.Of(block);
    }

    /// <summary>Adds a term, and a line from an offset on. With a sign of -1 it subtracts the line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddLine(Span<long> values, long term, long slope, int offset, long sign)
    {
        // Only AVX-512 shifts 64 bits with their sign, so the line is kept positive by a bias.
        const long Bias = 1L << 62;
        Span<Vector<long>> vectors = Sequences.VectorsOf(values);
        Vector<long> line = (new Vector<long>(Sequences.Indices) * slope) + new Vector<long>(Bias + (slope * offset));
        (Vector<long> step, Vector<long> rest) = (new(slope * Vector<long>.Count), new(term - (((Bias >> Shift) ^ sign) - sign)));
        foreach (ref Vector<long> vector in vectors)
        {
            vector += sign == 0 ? rest + (line >>> Shift) : rest - (line >>> Shift);
            line += step;
        }

        for (int next = vectors.Length * Vector<long>.Count; next < values.Length; next++)
        {
            values[next] += term + ((((slope * (offset + next)) >> Shift) ^ sign) - sign);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (long Origin, long Slope, int Start, int Width) LineOf(ref ulong words, int block)
    {
        ref ushort sum = ref Unsafe.Add(ref Unsafe.As<ulong, ushort>(ref words), block);
        return (
            _leastOrigin
                + (_originStep * block)
                + (long)(Bits.Window(ref words, _originsStart + (block * _originWidth)) & Bits.Mask(_originWidth)),
            _leastSlope + (long)(Bits.Window(ref words, _slopesStart + (block * _slopeWidth)) & Bits.Mask(_slopeWidth)),
            _correctionsStart + (sum << Shift),
            Unsafe.Add(ref sum, 1) - sum
        );
    }
}
