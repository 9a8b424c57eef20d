using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Segments;

namespace Succinct;

// The appends that put dense ones into a bitmap as they are, without trying the other encodings.
public sealed partial class LearnedBitVector
{
    /// <summary>From this many words on, they are worth a bitmap of their own.</summary>
    private const int ShortestBitmap = 128;

    /// <summary>A result may take this much for a one: what a <c>long</c> takes. Less would often mean encoding it one by one.</summary>
    private const int MostPlainBits = 64;

    /// <summary>Appends the run starts of a vector, as words whose first bit is at <paramref name="start"/>.</summary>
    internal void AppendRunStarts(long start, ReadOnlySpan<ulong> words)
    {
        int ones = CountOnesAndRuns(words).Ones;
        if (ones == 64 * words.Length)
        {
            AppendProgression(start, 1, ones);
        }
        else if (
            IsNoise(ones, 64L * words.Length)
            && !Recurs(words)
            && (words.Length >= ShortestBitmap || CanExtendBitmap(start, start + 64))
        )
        {
            AppendBitmap(start, words);
        }
        else
        {
            AppendLoneOnes(start, words);
        }
    }

    /// <summary>Appends the run starts of a vector: a first one unless it is -1, and later ones.</summary>
    [SkipLocalsInit]
    internal void AppendRunStarts(long first, ReadOnlySpan<long> later)
    {
        long start = first >= 0 || later.IsEmpty ? first : later[0];
        long length = later.IsEmpty ? 0 : later[^1] - start + 1;
        int count = later.Length + (first >= 0 ? 1 : 0);
        if (count == length)
        {
            AppendProgression(start, 1, count);
        }
        else if (count >= 64 && length <= BitmapEncoding.MaxExtent && IsNoise(count, length))
        {
            Span<ulong> words = stackalloc ulong[Bits.Words(length)];
            words.Clear();
            words[0] = 1;
            Bits.SetAscending(words, later, start);
            AppendRunStarts(start, words);
        }
        else
        {
            AppendOnesUnchecked(first >= 0 ? [first] : default);
            AppendOnesUnchecked(later);
        }
    }

    /// <summary>Appends up to 1,024 words of a result, as one segment and without trying the other encodings.</summary>
    /// <remarks>They stay a bitmap unless that would take more than <see cref="MostPlainBits"/> for each of their runs.</remarks>
    internal void AppendPlain(long start, ReadOnlySpan<ulong> words)
    {
        int ones = Bits.CountOnes(words);
        long bitmapBits = BitmapEncoding.BitsFor(64 * words.Length);

        // Only dense ones are worth counting as runs.
        int runs = ones > 8 * words.Length ? CountOnesAndRuns(words).Runs : ones;
        if (LinesOnly || words.Length < 16 || (runs < ones && 2 * MostPlainBits * runs < bitmapBits))
        {
            AppendWords(start, words);
        }
        else if (MostPlainBits * ones >= bitmapBits)
        {
            AppendBitmap(start, words);
            _isPlain = true;
        }
        else if (ones > 0)
        {
            AppendSparse(start, words, ones);
        }
    }

    /// <summary>Appends runs as they are, if that takes no more than Roaring's arrays, runs or bitmaps would.</summary>
    internal bool TryAppendPlain(ReadOnlySpan<OneRun> runs)
    {
        // Fewer would not pay for a segment of their own.
        const int LeastRuns = 32;
        if (runs.Length < LeastRuns || !_segmenter.AllowsRuns)
        {
            return false;
        }

        long extent = runs[^1].End - runs[0].Start;
        long mostBits =
            Math.Min(extent, 16 * Math.Min(OneRun.CountOnes(runs), 2 * runs.Length)) + (64 * Math.Min(runs.Length, extent >> 16));
        if (RunsEncoding.TryCreate(runs, mostBits) is not Segment segment)
        {
            return false;
        }

        AppendSegment(in segment);
        return _isPlain = true;
    }

    /// <summary>Appends the few ones of some words, as one segment of Elias-Fano if they are enough for that.</summary>
    [SkipLocalsInit]
    private void AppendSparse(long start, ReadOnlySpan<ulong> words, int count)
    {
        const int LeastOnes = 64;
        Span<long> ones = stackalloc long[count];

        // A bit for each word that is not zero, so that the empty ones cost no branch.
        for (int first = 0, next = 0; next < count; first += 64)
        {
            for (ulong used = Bits.NonZero(words[first..]); used != 0; used &= used - 1)
            {
                int index = first + BitOperations.TrailingZeroCount(used);
                ulong word = words[index];
                do
                {
                    ones[next++] = start + (64 * index) + BitOperations.TrailingZeroCount(word);
                } while ((word &= word - 1) != 0);
            }
        }

        if (count < LeastOnes)
        {
            AppendOnesUnchecked(ones);
            return;
        }

        Segment segment = SegmentPlan.ForNoise(count, ones[^1] - ones[0]).Start(ones[0], 0);
        segment.Extend(ones);
        AppendSegment(in segment);
        _isPlain = true;
    }

    /// <summary>Gives the bitmaps of a result the encodings that suit them.</summary>
    private void EncodePlain()
    {
        var encoded = new LearnedBitVector(Options);
        Span<OneRun> runs = stackalloc OneRun[RunsEncoding.MaxBatch];
        foreach (ref readonly Segment segment in Segments)
        {
            if (segment.Kind == SegmentKind.Bitmap)
            {
                encoded.AppendWords(segment.First, segment.Data.AsSpan(0, Bits.Words(segment.Extent + 1)));
            }
            else if (segment.Kind == SegmentKind.Runs)
            {
                for (long index = 0; index < segment.Count;)
                {
                    encoded.AppendRuns(runs[..segment.DecodeRuns(ref index, segment.Count, runs)]);
                }
            }
            else if (segment.Kind == SegmentKind.EliasFano)
            {
                encoded.AppendDecoded(in segment, 0, segment.Count);
            }
            else
            {
                encoded.AppendSegment(segment.Clone());
            }
        }

        encoded.AppendOnesUnchecked(_tail.Positions);
        (_encoded, _tail, _isPlain) = (encoded._encoded, encoded._tail, false);
    }

    /// <summary>A pair of words that comes again hints at a pattern, which a line would hold in less.</summary>
    private static bool Recurs(ReadOnlySpan<ulong> words) =>
        words.Length > 2
        && BitOperations.PopCount(words[0] & words[1]) < 60
        && words[1..Math.Min(66, words.Length)].IndexOf(words[..2]) >= 0;

    /// <summary>
    /// Whether so many ones are too dense for Elias-Fano, and have too many zeros between them for progressions.
    /// </summary>
    private bool IsNoise(long ones, long length) => !LinesOnly && 4 * ones >= length && 128 * (length - ones) >= length;

    private bool CanExtendBitmap(long first, long last) =>
        _tail.Count == 0
        && _encoded.Count > 0
        && _encoded.Last.Kind == SegmentKind.Bitmap
        && first - _encoded.Last.Last <= 512
        && last - _encoded.Last.First <= BitmapEncoding.MaxExtent;

    /// <summary>Appends up to 1,024 words that have a one to the last bitmap, or as a new one.</summary>
    private void AppendBitmap(long start, ReadOnlySpan<ulong> words)
    {
        int head = words.IndexOfAnyExcept(0UL);
        start += 64L * head;
        words = words[head..(words.LastIndexOfAnyExcept(0UL) + 1)];
        long first = start + BitOperations.TrailingZeroCount(words[0]);
        long last = start + (64L * (words.Length - 1)) + BitOperations.Log2(words[^1]);
        Flush();
        if (!CanExtendBitmap(first, last))
        {
            _encoded.Open(SegmentPlan.Bitmap(last - first), first);
        }

        BitmapEncoding.Extend(ref _encoded.Last, start, words);
        _encoded.Publish();
        Length = last + 1;
    }
}
