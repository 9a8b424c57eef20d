using System.Numerics;
using Succinct.Internals;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>Where the short runs of a batch start, as a bit for each element. One more bit marks the end of the last.</summary>
/// <remarks>
/// Expanding runs and appending them both want these bits, so a list of ends would only be a detour. Offsets count from the
/// batch's first element. No bounds are checked.
/// </remarks>
internal sealed class StartBitmap
{
    /// <summary>Up to this mean length, a bit for each element is cheaper than an end for each run.</summary>
    private const int LongestMeanRun = 8;

    /// <summary>Fewer runs are not worth the counting.</summary>
    private const int LeastRuns = 64;

    private ulong[] _words = [];

    /// <summary>For each word, the ones before it.</summary>
    private ushort[] _before = [];
    private int _wordCount;

    public static bool Suits(int runCount, long length) => runCount >= LeastRuns && length <= LongestMeanRun * runCount;

    /// <summary>Words for so many elements and their end. The caller fills them, and calls <see cref="Count"/>.</summary>
    public Span<ulong> Reserve(int length)
    {
        _wordCount = Bits.Words(length + 1);
        if (_words.Length < _wordCount)
        {
            (_words, _before) = (new ulong[2 * _wordCount], new ushort[2 * _wordCount]);
        }

        return _words.AsSpan(0, _wordCount);
    }

    public void Count()
    {
        for (int index = 0, before = 0; index < _wordCount; before += BitOperations.PopCount(_words[index++]))
        {
            _before[index] = (ushort)before;
        }
    }

    public int RunAt(int offset) => _before[offset >> 6] + BitOperations.PopCount(_words[offset >> 6] << ~offset) - 1;

    public int StartOf(int run)
    {
        int index = 0;
        for (int size = _wordCount; size > 1; size -= size >> 1)
        {
            index += (size >> 1) & (int)Bits.AtMost(_before[index + (size >> 1)], run);
        }

        return (64 * index) + Bits.Select(_words[index], run - _before[index]);
    }

    /// <summary>Fills one or more starts from a run on, each plus an origin.</summary>
    public void CopyStarts(int run, long origin, Span<long> starts)
    {
        int first = StartOf(run);
        (ulong[] words, int index) = (_words, first >> 6);
        ulong word = words[index] & (ulong.MaxValue << first);
        origin += 64 * index;
        foreach (ref long start in starts)
        {
            for (; word == 0; origin += 64)
            {
                word = words[++index];
            }

            start = origin + BitOperations.TrailingZeroCount(word);
            word &= word - 1;
        }
    }

    /// <summary>Fills words with the bits from an offset on.</summary>
    public void CopyWords(int offset, Span<ulong> words) => Bits.Copy(_words.AsSpan(0, _wordCount), offset, words);
}
