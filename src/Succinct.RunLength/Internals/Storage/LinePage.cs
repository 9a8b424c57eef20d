using System.Runtime.CompilerServices;
using Succinct.Internals;

namespace Succinct.RunLength.Internals.Storage;

/// <summary>Integers as lines with corrections: one line for every 128, at a bit a value plus the corrections.</summary>
/// <remarks>
/// <code>
/// Words:  | line | line | ... | closing line | corrections of the first | of the second | ... | spare |
/// line:   | its value at 0 (64) | the widths of all earlier lines' corrections, summed (13) | slope in 128ths (51) |
/// </code>
/// Short lines keep a jump from widening the corrections of the whole page. All arithmetic wraps around.
/// </remarks>
internal static class LinePage
{
    public const int Length = 1 << Shift;
    private const int Shift = 7;
    private const int SumBits = 13;
    private const ulong SumMask = (1 << SumBits) - 1;
    private const long SteepestRise = (1L << 50) - 1;

    public static int LinesFor(int count) => (count + Length - 1) >> Shift;

    public static int WordsFor(int count, int summedWidths) => (2 * (LinesFor(count) + 1)) + (2 * summedWidths) + 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Get(ulong[] words, long slot)
    {
        ref ulong line = ref Bits.At(words, 2 * (slot >> Shift));
        ulong shape = Unsafe.Add(ref line, 1);
        long width = (long)((Unsafe.Add(ref line, 3) - shape) & SumMask);
        long index = slot & (Length - 1);
        long start = ((long)(shape & SumMask) + (words.Length >> 1) - 1 - SummedWidths(words)) << Shift;
        ulong mask = width == 0 ? 0 : ulong.MaxValue >> (int)-width;
        return (long)line
            + ((((long)shape >> SumBits) * index) >> Shift)
            + (long)Bits.Read(ref words[0], start + (index * width), mask);
    }

    /// <summary>
    /// Fits up to <see cref="Length"/> values with their chord, or with the nearest whole slope if that is closer.
    /// </summary>
    public static Fit FitLine(ReadOnlySpan<long> values)
    {
        long slope = (long)
            Int128.Clamp(
                ((Int128)(values[^1] - values[0]) << Shift) / Math.Max(1, values.Length - 1),
                -SteepestRise + Length,
                SteepestRise - Length
            );
        Fit chord = Enclose(values, slope);
        Fit whole = Enclose(values, (slope + (Length / 2)) & -Length);
        return whole.Width <= chord.Width ? whole : chord;
    }

    public static IntPage Create(ReadOnlySpan<long> values, ReadOnlySpan<Fit> lines, int summedWidths)
    {
        ulong[] words = new ulong[WordsFor(values.Length, summedWidths)];
        long sum = 0;
        for (int number = 0; number < lines.Length; sum += lines[number++].Width)
        {
            (long origin, long slope, int width) = lines[number];
            words[2 * number] = (ulong)origin;
            words[(2 * number) + 1] = (ulong)((slope << SumBits) | sum);
            for (int index = 0; index < Math.Min(Length, values.Length - (number << Shift)); index++)
            {
                Bits.Write(
                    ref words[0],
                    ((lines.Length + 1 + sum) << Shift) + (index * width),
                    (ulong)(values[(number << Shift) + index] - origin - ((slope * index) >> Shift))
                );
            }
        }

        words[(2 * lines.Length) + 1] = words[^1] = (ulong)sum;
        return new IntPage { Words = words, Kind = PageKind.Lines };
    }

    /// <summary>Whether every read of that many values stays within the words.</summary>
    public static bool IsSound(ulong[] words, int count)
    {
        int lines = LinesFor(count);
        if (words.Length < WordsFor(count, 0) || (words[1] & SumMask) != 0)
        {
            return false;
        }

        for (int number = 0; number < lines; number++)
        {
            if ((words[(2 * number) + 3] & SumMask) - (words[(2 * number) + 1] & SumMask) > 64)
            {
                return false;
            }
        }

        return words[(2 * lines) + 1] == words[^1] && words[^1] <= SumMask && words.Length == WordsFor(count, (int)words[^1]);
    }

    /// <summary>The last spare word repeats the closing line's sum, which tells where the corrections start.</summary>
    private static long SummedWidths(ulong[] words) => (long)words[^1];

    private static Fit Enclose(ReadOnlySpan<long> values, long slope)
    {
        long lowest = 0;
        long highest = 0;
        for (int index = 1; index < values.Length; index++)
        {
            long error = values[index] - values[0] - ((slope * index) >> Shift);
            lowest = Math.Min(lowest, error);
            highest = Math.Max(highest, error);
        }

        return new Fit(values[0] + lowest, slope, Bits.Width((ulong)(highest - lowest)));
    }

    public readonly record struct Fit(long Origin, long Slope, int Width);
}
