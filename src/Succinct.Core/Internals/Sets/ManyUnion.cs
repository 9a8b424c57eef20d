using System.Runtime.CompilerServices;

namespace Succinct.Internals.Sets;

/// <summary>The union of many bit vectors.</summary>
internal static class ManyUnion
{
    private const int MostWords = WordWindow<Union>.MostWords;

    /// <summary>Dense ones of all vectors go into one window of words after another. Sparse ones are merged in pairs.</summary>
    [SkipLocalsInit]
    public static LearnedBitVector Of(ReadOnlySpan<LearnedBitVector> vectors)
    {
        if (vectors.Length <= 2)
        {
            return vectors.IsEmpty ? new() : vectors[0].Or(vectors.Length == 2 ? vectors[1] : new());
        }

        long start = long.MaxValue;
        long length = 0;
        double work = 0;
        foreach (LearnedBitVector vector in vectors)
        {
            start = vector.OneCount == 0 ? start : Math.Min(start, vector.Select(0));
            length = Math.Max(length, vector.Length);
            work += vector.WorkBetween(0, vector.Length).All;
        }

        // A window costs its words, and a search in each vector.
        if ((1.0 + ((length - start) / (64 * MostWords))) * (MostWords + (32.0 * vectors.Length)) > 8 * work)
        {
            return Of(vectors[..(vectors.Length / 2)]).Or(Of(vectors[(vectors.Length / 2)..]));
        }

        var result = new LearnedBitVector(vectors[0].Options);
        Span<ulong> words = stackalloc ulong[MostWords];
        for (long left = length - start; left > 0; left -= 64 * MostWords)
        {
            Span<ulong> window = words[..Bits.Words(Math.Min(left, 64 * MostWords))];
            window.Clear();
            foreach (LearnedBitVector vector in vectors)
            {
                vector.SetBits(length - left, window);
            }

            result.AppendPlain(length - left, window);
        }

        result.Append(false, length - result.Length);
        return result;
    }
}
