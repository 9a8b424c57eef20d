using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Succinct.Internals;
using Succinct.Internals.Segments;

namespace Succinct;

// The appends that trust their caller: ones, progressions, runs, words and whole segments.
public sealed partial class LearnedBitVector
{
    /// <summary>From this many evenly spaced ones on, a segment of their own is smaller than even a bitmap of them.</summary>
    private const int LongProgression = 4096;

    /// <summary>From this many words on, dense noise is worth a segment of its own.</summary>
    private const int LongBitmap = 512;

    /// <summary>From this many ones on, a slice of a segment is worth a segment of its own.</summary>
    private const int LongSlice = 1024;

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

    internal void AppendOnesUnchecked(ReadOnlySpan<long> positions)
    {
        Length = positions.IsEmpty ? Length : positions[^1] + 1;
        while (!positions.IsEmpty)
        {
            if (_tail.Count == 0 && positions.Length >= _tail.Capacity)
            {
                _segmenter.Append(ref _encoded, positions[.._tail.Capacity]);
                positions = positions[_tail.Capacity..];
                continue;
            }

            positions = positions[_tail.AddSome(positions)..];
            if (_tail.Count == _tail.Capacity)
            {
                Flush();
            }
        }
    }

    /// <summary>Appends evenly spaced ones.</summary>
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
        if (step == 1 && _segmenter.AllowsRuns)
        {
            _segmenter.AppendRuns(ref _encoded, [new OneRun(first, first + count)]);
        }
        else
        {
            _segmenter.AppendProgression(ref _encoded, first, step, count);
        }

        Length = _encoded.Last.Last + 1;
    }

    /// <summary>Appends from 1 to <see cref="RunsEncoding.MaxBatch"/> runs with gaps between them.</summary>
    internal void AppendRuns(ReadOnlySpan<OneRun> runs)
    {
        if (_segmenter.PrefersRuns(runs))
        {
            Flush();
            _segmenter.AppendRuns(ref _encoded, runs);
            Length = runs[^1].End;
            return;
        }

        AppendShortRuns(runs);
    }

    /// <summary>Appends a segment's ones from one index up to another.</summary>
    internal void AppendOnesOf(in Segment segment, long index, long end)
    {
        if (segment.Kind == SegmentKind.Progression && index < end)
        {
            AppendProgression(segment.Select(index), ProgressionEncoding.StepOf(in segment), end - index);
            return;
        }

        long sliceStart =
            segment.Kind == SegmentKind.EliasFano && !LinesOnly && end - index >= LongSlice
                ? EliasFanoEncoding.NextSliceStart(in segment, index, end)
                : end;
        sliceStart = end - sliceStart >= LongSlice ? sliceStart : end;
        AppendDecoded(in segment, index, sliceStart);
        if (sliceStart < end)
        {
            AppendSegment(EliasFanoEncoding.Slice(in segment, sliceStart, end));
        }
    }

    /// <summary>Appends the ones of some words, whose first bit is at <paramref name="start"/>.</summary>
    [SkipLocalsInit]
    internal void AppendWords(long start, ReadOnlySpan<ulong> words)
    {
        const int MostWords = (BitmapEncoding.MaxExtent + 1) / 64;
        Span<OneRun> buffer = stackalloc OneRun[RunsEncoding.MaxBatch];
        for (int count; !words.IsEmpty; words = words[count..], start += 64L * count)
        {
            count = Math.Min(words.Length, MostWords);
            if (count >= LongBitmap && TryAppendBitmap(start, words[..count]))
            {
                continue;
            }

            (int ones, int runs) = CountOnesAndRuns(words[..count]);
            if (ones < 2 * runs)
            {
                AppendLoneOnes(start, words[..count]);
                continue;
            }

            var writer = new OneRunWriter(this, buffer);
            writer.AddWords(start, words[..count]);
            writer.Flush();
        }
    }

    /// <summary>Appends a segment that nothing else uses.</summary>
    internal void AppendSegment(in Segment segment)
    {
        Flush();
        _encoded.Open(segment);
        _encoded.Publish();
        Length = segment.Last + 1;
    }

    [SkipLocalsInit]
    private void AppendDecoded(in Segment segment, long index, long end)
    {
        Span<long> ones = stackalloc long[256];
        for (; index < end; index += ones.Length)
        {
            ones = ones[..(int)Math.Min(ones.Length, end - index)];
            segment.Decode(index, ones);
            AppendOnesUnchecked(ones);
        }
    }

    /// <summary>Writes four ones of each run whether it has them or not, so that its length is seldom a branch.</summary>
    [SkipLocalsInit]
    private void AppendShortRuns(ReadOnlySpan<OneRun> runs)
    {
        const int Longest = 64;
        const int Batch = 256;
        Span<long> ones = stackalloc long[Batch + Longest + 4];
        int count = 0;
        foreach ((long start, long end) in runs)
        {
            if (count >= Batch || end - start > Longest)
            {
                AppendOnesUnchecked(ones[..count]);
                count = 0;
            }

            if (end - start > Longest)
            {
                AppendProgression(start, 1, end - start);
                continue;
            }

            int done = 0;
            do
            {
                (Vector128.Create(start + done) + Vector128.Create(0, 1L)).StoreUnsafe(ref ones[count + done]);
                (Vector128.Create(start + done) + Vector128.Create(2, 3L)).StoreUnsafe(ref ones[count + done + 2]);
            } while ((done += 4) < end - start);

            count += (int)(end - start);
        }

        AppendOnesUnchecked(ones[..count]);
    }

    private static (int Ones, int Runs) CountOnesAndRuns(ReadOnlySpan<ulong> words)
    {
        int ones = 0;
        int runs = 0;
        foreach (ulong word in words)
        {
            ones += BitOperations.PopCount(word);
            runs += BitOperations.PopCount(word & ~(word << 1));
        }

        return (ones, runs);
    }

    /// <summary>
    /// Takes four bits of a word at a time, ones or not, since a loop whose length varies less is mispredicted less.
    /// </summary>
    [SkipLocalsInit]
    private void AppendLoneOnes(long start, ReadOnlySpan<ulong> words)
    {
        const int Batch = 256;
        Span<long> ones = stackalloc long[Batch + 64];
        int count = 0;
        foreach (ulong word in words)
        {
            if (word == 0)
            {
                start += 64;
                continue;
            }

            int end = count + BitOperations.PopCount(word);
            ulong rest = word;
            do
            {
                for (int i = 0; i < 4; i++, rest &= rest - 1)
                {
                    ones[count++] = start + BitOperations.TrailingZeroCount(rest);
                }
            } while (count < end);
            start += 64;
            count = end;
            if (count >= Batch)
            {
                AppendOnesUnchecked(ones[..count]);
                count = 0;
            }
        }

        AppendOnesUnchecked(ones[..count]);
    }

    /// <summary>Makes a bitmap of words that are dense noise throughout, without looking at each one.</summary>
    private bool TryAppendBitmap(long start, ReadOnlySpan<ulong> words)
    {
        // With 15 ones and 6 runs a word, a bitmap is as small as Elias-Fano or runs. A word that recurs hints at a line.
        const int Stretch = 64;
        for (int first = 0; first < words.Length; first += Stretch)
        {
            ReadOnlySpan<ulong> stretch = words[first..Math.Min(words.Length, first + Stretch)];
            (int ones, int runs) = CountOnesAndRuns(stretch);
            if (
                ones < 15 * stretch.Length
                || runs < 6 * stretch.Length
                || stretch[Math.Min(stretch.Length, 1)..].IndexOf(stretch[0]) >= 0
            )
            {
                return false;
            }
        }

        if (_segmenter.LinesOnly)
        {
            return false;
        }

        AppendBitmap(start, words);
        return true;
    }

    private void Flush()
    {
        if (_tail.Count > 0)
        {
            _segmenter.Append(ref _encoded, _tail.Positions);
            _tail.Truncate(0);
        }
    }
}
