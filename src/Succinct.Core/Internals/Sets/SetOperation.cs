using System.Runtime.CompilerServices;
using Succinct.Internals.Segments;

namespace Succinct.Internals.Sets;

/// <summary>Combines two bit vectors in one sweep from left to right.</summary>
internal static class SetOperation<TOperator>
    where TOperator : struct, IOperator
{
    private const int BufferedRuns = 128;

    [SkipLocalsInit]
    public static LearnedBitVector Apply(LearnedBitVector vector, LearnedBitVector other, LearnedBitVectorOptions options)
    {
        ArgumentNullException.ThrowIfNull(other);
        var result = new LearnedBitVector(options);
        var left = new Operand(vector, stackalloc OneRun[BufferedRuns]);
        var right = new Operand(other, stackalloc OneRun[BufferedRuns]);
        var writer = new OneRunWriter(result, stackalloc OneRun[RunsEncoding.MaxBatch], isPlain: true);
        Span<ulong> words = stackalloc ulong[2 * WordWindow<TOperator>.MostWords];
        for (long mergeEnd = 0; left.Start != long.MaxValue || right.Start != long.MaxValue;)
        {
            if (
                Math.Min(left.Start, right.Start) >= mergeEnd
                && WordWindow<TOperator>.Pays(in left, in right, out long start, out mergeEnd)
            )
            {
                Span<ulong> window = words[..Bits.Words(mergeEnd - start)];
                WordWindow<TOperator>.Combine(ref left, ref right, start, window, words[window.Length..]);
                writer.Flush();
                result.AppendPlain(start, window);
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
}
