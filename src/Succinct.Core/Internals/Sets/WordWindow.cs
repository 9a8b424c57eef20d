using System.Numerics;
using System.Runtime.InteropServices;
using Succinct.Internals.Segments;

namespace Succinct.Internals.Sets;

/// <summary>A stretch of two vectors that are decoded into words and combined there, where their ones are dense enough.</summary>
internal static class WordWindow<TOperator>
    where TOperator : struct, IOperator
{
    /// <summary>The words that are combined at once: one bitmap segment.</summary>
    public const int MostWords = (BitmapEncoding.MaxExtent + 1) / 64;

    /// <summary>A step of a merge, run by run, takes about as long as this many words or decoded ones.</summary>
    private const int MergeStep = 8;

    /// <summary>Fewer ones than this are merged sooner than their work is estimated.</summary>
    private const int FewOnes = 32;

    /// <summary>
    /// Finds the next window in which both sides may have ones, and returns whether words are the faster way through it.
    /// </summary>
    public static bool Pays(in Operand left, in Operand right, out long start, out long end)
    {
        bool keepsLeft = TOperator.Of(1, 0) != 0;
        bool keepsRight = TOperator.Of(0, 1) != 0;
        long later = Math.Max(left.Start, right.Start);
        start =
            keepsRight ? Math.Min(left.Start, right.Start)
            : keepsLeft ? left.Start
            : later;
        if (later == long.MaxValue || later - start >= 64 * MostWords)
        {
            end = later;
            return false;
        }

        long last =
            keepsRight ? Math.Max(left.Vector.Length, right.Vector.Length)
            : keepsLeft ? left.Vector.Length
            : Math.Min(left.Vector.Length, right.Vector.Length);
        end = start + Math.Clamp((last - start + 63) & -64, 64, 64 * MostWords);
        long ones = keepsLeft
            ? left.Vector.OneCount + right.Vector.OneCount
            : 2 * Math.Min(left.Vector.OneCount, right.Vector.OneCount);
        if (end < start || last > long.MaxValue - 64 || (ulong)ones < FewOnes)
        {
            end = long.MaxValue;
            return false;
        }

        (double own, double ownBitmaps) = left.Vector.WorkBetween(start, end);
        (double other, double otherBitmaps) = right.Vector.WorkBetween(start, end);

        // A merge reads a bitmap one by one. It skips most of a side that it does not keep, if the other has few ones.
        double ownSteps = own + (16 * ownBitmaps);
        double otherSteps = other + (16 * otherBitmaps);
        double steps =
            (keepsLeft ? ownSteps : Math.Min(ownSteps, 8 * otherSteps))
            + (keepsRight ? otherSteps : Math.Min(otherSteps, 8 * ownSteps));
        return MergeStep * steps > ((end - start) / 64) + own + other;
    }

    /// <summary>Fills words with the combined bits of a window, and moves both sides past it.</summary>
    /// <param name="left">One side.</param>
    /// <param name="right">The other.</param>
    /// <param name="start">Where the window starts.</param>
    /// <param name="words">One for each 64 of its positions.</param>
    /// <param name="spare">Room for as many.</param>
    public static void Combine(
        scoped ref Operand left,
        scoped ref Operand right,
        long start,
        scoped Span<ulong> words,
        scoped Span<ulong> spare
    )
    {
        left.Vector.CopyWords(start, words);
        if (typeof(TOperator) == typeof(Union))
        {
            right.Vector.SetBits(start, words);
        }
        else
        {
            right.Vector.CopyWords(start, spare[..words.Length]);
            Apply(words, spare);
        }

        left.SkipTo(start + (64L * words.Length));
        right.SkipTo(start + (64L * words.Length));
    }

    public static void Apply(Span<ulong> words, ReadOnlySpan<ulong> others)
    {
        Span<Vector<ulong>> vectors = MemoryMarshal.Cast<ulong, Vector<ulong>>(words);
        ReadOnlySpan<Vector<ulong>> otherVectors = MemoryMarshal.Cast<ulong, Vector<ulong>>(others)[..vectors.Length];
        for (int i = 0; i < vectors.Length; i++)
        {
            vectors[i] = TOperator.Of(vectors[i], otherVectors[i]);
        }

        for (int i = vectors.Length * Vector<ulong>.Count; i < words.Length; i++)
        {
            words[i] = TOperator.Of(words[i], others[i]);
        }
    }
}
