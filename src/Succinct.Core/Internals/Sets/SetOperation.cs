using System.Runtime.CompilerServices;
using Succinct.Internals.Segments;

namespace Succinct.Internals.Sets;

/// <summary>Combines two bit vectors in one sweep from left to right.</summary>
internal static class SetOperation<TOperator>
    where TOperator : struct, IOperator
{
    private const int BufferedRuns = 128;

    /// <summary>The words that are combined at once: one bitmap segment.</summary>
    private const int MostWords = (BitmapEncoding.MaxExtent + 1) / 64;

    [SkipLocalsInit]
    public static LearnedBitVector Apply(LearnedBitVector vector, LearnedBitVector other)
    {
        ArgumentNullException.ThrowIfNull(other);
        var result = new LearnedBitVector(vector.Options);
        var left = new Operand(vector, stackalloc OneRun[BufferedRuns]);
        var right = new Operand(other, stackalloc OneRun[BufferedRuns]);
        var writer = new OneRunWriter(result, stackalloc OneRun[RunsEncoding.MaxBatch], isPlain: true);
        while (left.Start != long.MaxValue || right.Start != long.MaxValue)
        {
            if ((left.BitmapEnd | right.BitmapEnd) != 0 && SharedBitmapEnd(in left, in right) is > 0 and long end)
            {
                writer.Flush();
                CombineWords(ref left, ref right, end, result);
            }
            else if (left.Start < right.Start)
            {
                Pass(ref left, right.Start, TOperator.Of(1, 0) != 0, result, ref writer);
            }
            else if (right.Start < left.Start)
            {
                Pass(ref right, left.Start, TOperator.Of(0, 1) != 0, result, ref writer);
            }
            else if (left.End >= right.End)
            {
                Overlap(ref left, ref right, TOperator.Of(1, 0) != 0, result, ref writer);
            }
            else
            {
                Overlap(ref right, ref left, TOperator.Of(0, 1) != 0, result, ref writer);
            }
        }

        writer.Flush();
        result.Append(false, Math.Max(vector.Length, other.Length) - result.Length);
        return result;
    }

    /// <summary>Goes through a stretch in which only one side has ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Pass(
        scoped ref Operand side,
        long end,
        bool isKept,
        LearnedBitVector result,
        scoped ref OneRunWriter writer
    )
    {
        if (isKept)
        {
            side.MoveTo(end, result, ref writer);
        }
        else
        {
            side.SkipTo(end);
        }
    }

    /// <summary>Goes through the longer of two runs that start together, and all that the other side has within it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Overlap(
        scoped ref Operand longer,
        scoped ref Operand other,
        bool isKeptAlone,
        LearnedBitVector result,
        scoped ref OneRunWriter writer
    )
    {
        long end = longer.End;
        if (!isKeptAlone)
        {
            Pass(ref other, end, TOperator.Of(1, 1) != 0, result, ref writer);
        }
        else if (TOperator.Of(1, 1) != 0)
        {
            writer.Add(longer.Start, end);
            other.SkipTo(end);
        }
        else
        {
            end = other.MoveGapsTo(end, ref writer);
        }

        longer.SkipTo(end);
    }

    /// <summary>The end of a bitmap that comes next and that the other side reaches into, or 0.</summary>
    private static long SharedBitmapEnd(scoped in Operand left, scoped in Operand right)
    {
        long first = Math.Min(left.Start, right.Start);
        long last = Math.Max(left.Start, right.Start);
        long end = Math.Max(left.BitmapEnd, right.BitmapEnd);
        return last < end && last - first < 64 * MostWords ? first + Math.Min(end - first, 64 * MostWords) : 0;
    }

    [SkipLocalsInit]
    private static void CombineWords(scoped ref Operand left, scoped ref Operand right, long end, LearnedBitVector result)
    {
        long start = Math.Min(left.Start, right.Start);
        Span<ulong> words = stackalloc ulong[Bits.Words(end - start)];
        Span<ulong> others = stackalloc ulong[words.Length];
        left.MoveTo(words, start, end);
        right.MoveTo(others, start, end);
        for (int i = 0; i < words.Length; i++)
        {
            words[i] = TOperator.Of(words[i], others[i]);
        }

        result.AppendPlain(start, words);
    }
}
