using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Segments;
using Succinct.Internals.Serialization;
using Succinct.Internals.Storage;

namespace Succinct;

/// <summary>
/// An appendable bit vector with rank and select, in at most about log2(length / ones) + 3 bits a one, at most 1.16 bits
/// a position, and far less where the ones follow a trend.
/// </summary>
/// <remarks>
/// <para>
/// This is la_vector (Boffa, Ferragina and Vinciguerra) with the append of Chhabra et al., "Partitioning Trillion Edge
/// Graphs on Edge Devices". The position of a one is a line's prediction plus a stored correction. The newest δ ones wait
/// in a buffer, then join the last segment or start the next. A segment uses Elias-Fano or a bitmap where that is smaller.
/// </para>
/// <para>Rank excludes its position and select counts from 0, unlike in the paper.</para>
/// <para>Reads change nothing and allocate nothing: any number of threads may read while none appends.</para>
/// </remarks>
[DebuggerDisplay("Length = {Length}, OneCount = {OneCount}")]
public sealed partial class LearnedBitVector
{
    /// <summary>From this many evenly spaced ones on, a segment of their own is smaller than even a bitmap of them.</summary>
    private const int LongProgression = 4096;

    private SegmentList _encoded = new();
    private Segmenter _segmenter;
    private TailBuffer _tail;

    /// <summary>Creates an empty vector with the default options.</summary>
    public LearnedBitVector()
        : this(LearnedBitVectorOptions.Default) { }

    /// <summary>Creates an empty vector.</summary>
    public LearnedBitVector(LearnedBitVectorOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        _segmenter = new Segmenter(options.LinesOnly, options.FavorsSpeed);
        _tail = new TailBuffer(options.BufferSize);
    }

    /// <summary>The number of bits.</summary>
    public long Length { get; private set; }

    /// <summary>The number of ones.</summary>
    public long OneCount => _encoded.OneCount + _tail.Count;

    /// <summary>The number of zeros.</summary>
    public long ZeroCount => Length - OneCount;

    /// <summary>All the memory held, spare capacity included. O(1).</summary>
    public long SizeInBytes =>
        Footprint.ObjectHeader
        + 16
        + Unsafe.SizeOf<SegmentList>()
        + Unsafe.SizeOf<Segmenter>()
        + Unsafe.SizeOf<TailBuffer>()
        + _encoded.HeapBytes
        + _tail.HeapBytes;

    /// <summary>Counts the calls of <see cref="Clear"/>, after which enumerators and cursors are void.</summary>
    internal int Generation { get; private set; }

    internal LearnedBitVectorOptions Options => new() { BufferSize = _tail.Capacity, LinesOnly = _segmenter.LinesOnly };

    internal ReadOnlySpan<Segment> Segments => _encoded.Segments;

    internal ReadOnlySpan<long> BufferedOnes => _tail.Positions;

    /// <summary>Reads a vector that <see cref="Save"/> wrote, and no byte after it. O(ones).</summary>
    /// <remarks>The stream need not seek and stays open. The vector can be appended to.</remarks>
    /// <exception cref="InvalidDataException">The data is truncated, damaged, of a newer version or of another type.</exception>
    public static LearnedBitVector Load(Stream stream)
    {
        var reader = new FrameReader(stream, SavedKind.BitVector);
        LearnedBitVector vector = BitVectorFormat.Read(reader);
        reader.Finish();
        return vector;
    }

    /// <summary>Writes the vector in a versioned, checksummed format. O(ones). The stream stays open.</summary>
    public void Save(Stream stream)
    {
        var writer = new FrameWriter(stream, SavedKind.BitVector);
        BitVectorFormat.Write(writer, this, Length);
        writer.Finish();
    }

    /// <summary>Appends a bit. Amortised O(1).</summary>
    public void Append(bool bit)
    {
        Throw.IfNoRoom(Length, 1);
        if (bit)
        {
            AppendOneUnchecked(Length);
        }
        else
        {
            Length++;
        }
    }

    /// <summary>Appends <paramref name="count"/> copies of a bit. Amortised O(1), whatever the count.</summary>
    /// <exception cref="OverflowException">The length would pass <see cref="long.MaxValue"/>.</exception>
    public void Append(bool bit, long count)
    {
        Throw.IfNoRoom(Length, count);
        if (bit)
        {
            AppendProgression(Length, 1, count);
        }
        else
        {
            Length += count;
        }
    }

    /// <summary>Appends zeros up to <paramref name="position"/>, and a one there. Amortised O(1).</summary>
    /// <exception cref="ArgumentOutOfRangeException">The position is less than <see cref="Length"/>.</exception>
    public void AppendOne(long position)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(position, Length);
        Throw.IfNoRoom(position, 1);
        AppendOneUnchecked(position);
    }

    /// <summary>Appends a one at each position, with zeros between. O(positions).</summary>
    /// <exception cref="ArgumentException">
    /// The positions do not ascend from <see cref="Length"/>. Nothing was appended.
    /// </exception>
    public void AppendOnes(ReadOnlySpan<long> positions)
    {
        long least = Length;
        for (int i = 0; i < positions.Length; i++)
        {
            if (positions[i] < least)
            {
                throw new ArgumentException(
                    $"Element {i} is {positions[i]}, but the next free position is {least}.",
                    nameof(positions)
                );
            }

            Throw.IfNoRoom(positions[i], 1);
            least = positions[i] + 1;
        }

        foreach (long position in positions)
        {
            AppendOneUnchecked(position);
        }
    }

    /// <summary>Appends the first <paramref name="count"/> bits of some words, lowest bit first. O(words + ones).</summary>
    public void AppendBits(ReadOnlySpan<ulong> words, long count)
    {
        Throw.IfAbove(count, 64L * words.Length);
        Throw.IfNoRoom(Length, count);
        long start = Length;
        for (long bit = 0; bit < count; bit += 64)
        {
            ulong word = words[(int)(bit >> 6)] & (count - bit < 64 ? Bits.Mask((int)(count - bit)) : ulong.MaxValue);
            for (; word != 0; word &= word - 1)
            {
                AppendOneUnchecked(start + bit + BitOperations.TrailingZeroCount(word));
            }
        }

        Length = start + count;
    }

    /// <summary>Removes every bit and frees the memory. O(1).</summary>
    public void Clear()
    {
        _encoded = new SegmentList();
        _tail = new TailBuffer(_tail.Capacity);
        Length = 0;
        Generation++;
    }

    /// <summary>Frees spare capacity, and encodes the buffered ones where that saves memory. O(segments).</summary>
    /// <remarks>Appending may go on afterwards.</remarks>
    public void TrimExcess()
    {
        // Encoding fewer ones than this could cost more, in tables for a new segment, than their 8 bytes each.
        const int WorthEncoding = 48;
        if (_tail.Count >= WorthEncoding)
        {
            Flush();
        }

        _tail.TrimExcess();
        _encoded.TrimExcess();
    }

    /// <summary>Tells how much of the vector is in one encoding. Buffered ones are in none. O(segments).</summary>
    public EncodingUsage GetUsage(SegmentEncoding encoding)
    {
        long segments = 0,
            ones = 0,
            bytes = 0;
        foreach (ref readonly Segment segment in Segments)
        {
            SegmentEncoding own = segment.Kind switch
            {
                SegmentKind.Bitmap => SegmentEncoding.Bitmap,
                SegmentKind.EliasFano => SegmentEncoding.EliasFano,
                _ => SegmentEncoding.Line,
            };
            if (own == encoding)
            {
                segments++;
                ones += segment.Count;
                bytes += Unsafe.SizeOf<Segment>() + Footprint.Of(segment.Data);
            }
        }

        return new EncodingUsage
        {
            SegmentCount = segments,
            OneCount = ones,
            SizeInBytes = bytes,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void AppendOneUnchecked(long position)
    {
        _tail.Add(position);
        Length = position + 1;
        if (_tail.Count == _tail.Capacity)
        {
            Flush();
        }
    }

    /// <summary>Appends evenly spaced ones, unchecked.</summary>
    internal void AppendProgression(long first, long step, long count)
    {
        if (count < LongProgression)
        {
            for (long i = 0; i < count; i++)
            {
                AppendOneUnchecked(first + (i * step));
            }

            return;
        }

        Flush();
        _segmenter.AppendProgression(ref _encoded, first, step, count);
        Length = _encoded.Last.Last + 1;
    }

    private void Flush()
    {
        if (_tail.Count > 0)
        {
            _segmenter.Append(ref _encoded, _tail.Positions);
            _tail.Clear();
        }
    }
}
