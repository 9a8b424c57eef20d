using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Texts;

/// <summary>Chooses the symbols for some strings, in one pass. Two neighbouring tokens that recur become a new symbol.</summary>
internal static class SymbolTrainer
{
    /// <summary>About the most that is looked at. More would find better symbols, and slow the first page.</summary>
    private const int SampleBytes = 1 << 17;

    /// <summary>Only this much of a long string is looked at, so that a sample has many.</summary>
    private const int LongestPiece = 1 << 12;

    /// <summary>How often a pair comes before it is a symbol. With 2, chance would fill much of the table.</summary>
    private const int Threshold = 3;

    /// <summary>The pairs that are counted, as a shift. A pair takes the place of another with the same hash.</summary>
    private const int PairBits = 15;

    /// <summary>A prime above the count of strings, so that steps of this length visit all of them, far apart.</summary>
    private const int Stride = 100_003;

    /// <param name="text">The strings, back to back, in memory that has a matcher's slack.</param>
    /// <param name="bounds">Where each starts, and where the last ends.</param>
    public static SymbolTable Train(ReadOnlySpan<byte> text, ReadOnlySpan<int> bounds)
    {
        using var matcher = new SymbolMatcher();
        using var room = new PooledArray<uint>();
        Span<uint> pairs = room.Take(1 << PairBits);
        pairs.Clear();
        int count = bounds.Length - 1;
        for (int seen = 0, bytes = 0; seen < count && bytes < SampleBytes && !matcher.IsFull; seen++)
        {
            int index = seen * Stride % count;
            ReadOnlySpan<byte> piece = text.Slice(bounds[index], Math.Min(bounds[index + 1] - bounds[index], LongestPiece));
            Learn(matcher, piece, pairs);
            bytes += piece.Length;
        }

        return matcher.ToTable();
    }

    /// <param name="matcher">The symbols so far.</param>
    /// <param name="text">One string.</param>
    /// <param name="pairs">Two tokens each, and in the lowest byte how often they have come.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Learn(SymbolMatcher matcher, ReadOnlySpan<byte> text, Span<uint> pairs)
    {
        for (int position = 0, previous = 0, previousStart = 0; position < text.Length;)
        {
            int start = position;
            int token = matcher.Match(text[position..], out int length);
            position += length;
            if (start > 0 && position - previousStart <= SymbolTable.LongestSymbol)
            {
                uint key = (uint)((previous * SymbolTable.Capacity) + token);
                ref uint pair = ref pairs[(int)((key * 0x9E37_79B1) >> (32 - PairBits))];
                pair = 1 + (pair >> 8 == key ? pair : key << 8);
                if ((byte)pair == Threshold && !matcher.IsFull && matcher.TryAdd(text[previousStart..position], out int merged))
                {
                    token = merged;
                    start = previousStart;
                }
            }

            previous = token;
            previousStart = start;
        }
    }
}
