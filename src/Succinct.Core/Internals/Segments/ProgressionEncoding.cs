using System.Runtime.CompilerServices;

namespace Succinct.Internals.Segments;

/// <summary>A line that needs no corrections. It stores only its step, so any number of ones cost the same.</summary>
internal static class ProgressionEncoding
{
    public const int BitsNeeded = 64;

    public static long StepOf(in Segment segment) => (long)segment.Word(0);

    public static long? BitsToExtend(in Segment segment, ReadOnlySpan<long> ones)
    {
        long step = StepOf(in segment);
        long previous = segment.Last;
        foreach (long one in ones)
        {
            if (one - previous != step)
            {
                return null;
            }

            previous = one;
        }

        return 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long CountThrough(in Segment segment, long offset) => (long)((ulong)offset / (ulong)StepOf(in segment)) + 1;

    public static long Select(in Segment segment, long index) => index * StepOf(in segment);
}
