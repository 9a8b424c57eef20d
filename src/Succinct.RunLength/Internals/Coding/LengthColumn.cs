using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Succinct.Internals;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Coding;

/// <summary>Reads the saved lengths of runs, as their ends or as a bitmap of their starts.</summary>
internal static class LengthColumn
{
    /// <summary>The start of a sparse column whose usual value is 1.</summary>
    private static ReadOnlySpan<byte> MostlyOnes => [(byte)ColumnForm.Sparse, 3];

    /// <summary>Gives a batch that knows its range and its count of runs the bounds of those runs.</summary>
    public static void Read(FrameReader frame, RunBatch batch)
    {
        (int count, long length) = (batch.Count, batch.End - batch.Start);
        if (!StartBitmap.Suits(count, length))
        {
            ColumnReader.Read(frame, batch.Ends);
            _ = ToEnds(frame, batch.Ends, batch.Start) == batch.End ? 0 : throw WrongSum(frame);
            return;
        }

        using var scratch = new Scratch(2 * count);
        StartBitmap starts = batch.UseBitmap();
        Span<ulong> words = starts.Reserve((int)length);
        if (frame.Rest.StartsWith(MostlyOnes))
        {
            frame.ReadBytes(MostlyOnes.Length);
            Span<long> longRuns = ColumnReader.ReadExceptions(frame, scratch.Span, depth: 0);
            _ = TryMarkMostlyOnes(longRuns, count, (int)length, words) ? 0 : throw WrongSum(frame);
        }
        else
        {
            ColumnReader.Read(frame, scratch.Span[..count]);
            _ = TryMark(scratch.Span[..count], (int)length, words) ? 0 : throw WrongSum(frame);
        }

        starts.Count();
    }

    /// <summary>Replaces the lengths of runs with their ends, and returns the last.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static long ToEnds(FrameReader frame, Span<long> lengths, long start)
    {
        // A length below 1 and a sum that wraps around both set the sign.
        long signs = 0;
        foreach (ref long length in lengths)
        {
            signs |= (length - 1) | length | (start += length);
            length = start;
        }

        return signs >= 0 ? start : throw WrongSum(frame);
    }

    private static InvalidDataException WrongSum(FrameReader frame) => frame.Damaged("the runs do not add up to the length");

    /// <summary>Each run sets a byte, and a vector of bytes becomes bits at once.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool TryMark(ReadOnlySpan<long> lengths, int total, Span<ulong> words)
    {
        using var scratch = new Scratch(8 * words.Length);
        scratch.Span.Clear();
        Span<byte> flags = MemoryMarshal.AsBytes(scratch.Span);
        flags[0] = byte.MaxValue;
        bool addsUp = TryFlagEnds(lengths, ref flags[total], total);
        for (int index = 0; index < words.Length; index++)
        {
            words[index] = Vector512.LoadUnsafe(ref flags[64 * index]).ExtractMostSignificantBits();
        }

        return addsUp;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool TryFlagEnds(ReadOnlySpan<long> lengths, ref byte last, long left)
    {
        foreach (long length in lengths)
        {
            if ((ulong)(length - 1) >= (ulong)left)
            {
                return false;
            }

            Unsafe.Subtract(ref last, (nint)(left -= length)) = byte.MaxValue;
        }

        return left == 0;
    }

    /// <summary>Every element starts a run, but for the later ones of the few long runs.</summary>
    /// <param name="longRuns">The runs of one element before each long one, and then the lengths of the long ones.</param>
    /// <param name="count">All runs.</param>
    /// <param name="total">All elements.</param>
    /// <param name="words">Get the bits.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool TryMarkMostlyOnes(ReadOnlySpan<long> longRuns, int count, int total, Span<ulong> words)
    {
        ReadOnlySpan<long> gaps = longRuns[..(longRuns.Length / 2)];
        ReadOnlySpan<long> lengths = longRuns[gaps.Length..];
        (long position, long repeatsLeft) = (0, total - count);
        words.Clear();
        for (int i = 0; i < gaps.Length; i++)
        {
            long repeats = lengths[i] - 1;
            if ((ulong)repeats > (ulong)repeatsLeft)
            {
                return false;
            }

            position += gaps[i] + 1;
            if (repeats > 0)
            {
                Bits.SetRange(words, position, position += repeats);
                repeatsLeft -= repeats;
            }
        }

        foreach (ref ulong word in words)
        {
            word = ~word;
        }

        words[^1] &= ulong.MaxValue >> ~total;
        return repeatsLeft == 0;
    }
}
