using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Serialization;
using System.Text.Json.Serialization;
using Succinct.Internals;
using Succinct.Internals.Segments;
using Succinct.Internals.Storage;

namespace Succinct;

/// <summary>
/// An appendable bit vector with rank and select, in at most about log2(length / ones) + 3.5 bits a one, at most 1.16 bits
/// a position, and far less where the ones follow a trend.
/// </summary>
/// <remarks>
/// <para>
/// This is la_vector (Boffa, Ferragina and Vinciguerra) with the append of Chhabra et al., "Partitioning Trillion Edge
/// Graphs on Edge Devices". The position of a one is a line's prediction plus a stored correction. The newest δ ones wait
/// in a buffer, then join the last segment or start the next. A segment uses Elias-Fano, a bitmap or runs where
/// that is smaller.
/// </para>
/// <para>Rank excludes its position and select counts from 0, unlike in the paper.</para>
/// <para>Reads change nothing and allocate nothing: any number of threads may read while none appends.</para>
/// </remarks>
[DebuggerDisplay("Length = {Length}, OneCount = {OneCount}")]
public sealed partial class LearnedBitVector
{
    private SegmentList _encoded;
    private Segmenter _segmenter;
    private TailBuffer _tail;

    /// <summary>Whether it is the result of a query that has left some ones in a faster and larger form.</summary>
    private bool _isPlain;

    /// <summary>Creates an empty vector with the default options.</summary>
    public LearnedBitVector()
        : this(LearnedBitVectorOptions.Default) { }

    /// <summary>Creates an empty vector.</summary>
    public LearnedBitVector(LearnedBitVectorOptions options)
        : this(options, avoidsRuns: false) { }

    /// <summary>Creates a vector of the given stretches of ones. System.Text.Json reads a vector with this. O(runs).</summary>
    /// <param name="length">The number of bits.</param>
    /// <param name="oneRuns">The stretches, ascending.</param>
    /// <exception cref="ArgumentException">They do not ascend, or reach past the length.</exception>
    [JsonConstructor]
    public LearnedBitVector(long length, IEnumerable<BitRun> oneRuns)
        : this()
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        ArgumentNullException.ThrowIfNull(oneRuns);
        foreach (BitRun run in oneRuns)
        {
            if (run.Start < Length || run.Length < 1 || run.Length > length - run.Start)
            {
                throw new ArgumentException(
                    $"The {run.Length} ones from {run.Start} on do not lie between {Length} and the length {length}.",
                    nameof(oneRuns)
                );
            }

            Append(false, run.Start - Length);
            Append(true, run.Length);
        }

        Length = length;
    }

    /// <param name="options">The options.</param>
    /// <param name="avoidsRuns">
    /// For the run starts of a vector: their heads outweigh what runs would save, and rank is faster without.
    /// </param>
    internal LearnedBitVector(LearnedBitVectorOptions options, bool avoidsRuns)
    {
        ArgumentNullException.ThrowIfNull(options);
        _segmenter = new Segmenter(options.LinesOnly, options.FavorsSpeed, avoidsRuns);
        _encoded = new SegmentList();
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

    /// <summary>Counts the removals, after which enumerators and cursors are void.</summary>
    internal int Generation { get; private set; }

    internal bool LinesOnly => _segmenter.LinesOnly;

    internal LearnedBitVectorOptions Options =>
        _tail.Capacity == LearnedBitVectorOptions.DefaultBufferSize && !LinesOnly
            ? LearnedBitVectorOptions.Default
            : new() { BufferSize = _tail.Capacity, LinesOnly = _segmenter.LinesOnly };

    internal ReadOnlySpan<Segment> Segments => _encoded.Segments;

    /// <summary>The ones in segments. The others are buffered.</summary>
    internal long EncodedCount => _encoded.OneCount;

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

        AppendOnesUnchecked(positions);
    }

    /// <summary>Appends the first <paramref name="count"/> bits of some words, lowest bit first. O(words + ones).</summary>
    public void AppendBits(ReadOnlySpan<ulong> words, long count)
    {
        Throw.IfAbove(count, 64L * words.Length);
        Throw.IfNoRoom(Length, count);
        long end = Length + count;
        long start = Length;
        AppendWords(start, words[..(int)(count >> 6)]);
        if ((count & 63) != 0)
        {
            AppendWords(start + (count & ~63L), [words[(int)(count >> 6)] & Bits.Mask((int)count & 63)]);
        }

        Length = end;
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
        const int WorthEncoding = 14;
        if (_isPlain)
        {
            EncodePlain();
        }

        if (_tail.Count >= (_encoded.Count == 0 ? WorthEncoding : WorthEncoding / 2))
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
                SegmentKind.Runs => SegmentEncoding.Runs,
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

    /// <summary>Frees what lies before a one. Nothing before it may be asked for afterwards, and enumerators are void.</summary>
    internal void ForgetBefore(long rank)
    {
        _encoded.RemoveBefore(rank);
        Generation++;
    }

    /// <summary>Ends the vector with the last of so many ones, which are one or more. Enumerators are void.</summary>
    internal void KeepOnes(long count)
    {
        Generation++;
        Length = Select(count - 1) + 1;
        if (count >= _encoded.OneCount)
        {
            _tail.Truncate((int)(count - _encoded.OneCount));
            return;
        }

        // Half of the buffer is filled again, so that neither the next removals nor the next appends reach a segment.
        _tail.Truncate(0);
        Segment cut = _encoded.RemoveFrom(count - 1);
        long kept = count - cut.Before;
        long encoded = Math.Max(1, kept - (_tail.Capacity / 2));
        AppendOnesOf(in cut, 0, encoded);
        Flush();
        AppendOnesOf(in cut, encoded, kept);
    }

    internal BitsSnapshot Snapshot() => new(_encoded, _tail.Positions.ToArray());

    /// <summary>Serializers that set properties one by one call this first. They would give an empty vector.</summary>
    [OnDeserializing]
    private void RefuseOtherSerializers(StreamingContext context) =>
        throw new NotSupportedException($"Only System.Text.Json can read a {GetType().Name}. Otherwise use Save and Load.");
}
