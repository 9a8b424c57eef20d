using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Transforms;

/// <summary>A number as so many steps from an origin, and a remainder: as a rule none. All arithmetic wraps around.</summary>
/// <remarks>Times in milliseconds that are counted in ticks are such numbers.</remarks>
internal readonly struct CommonFactor(long origin, long step) : ITransform<CommonFactor>
{
    public static int Form => 6;

    public static CommonFactor? For(ReadOnlySpan<long> sample)
    {
        // Any two values are one step apart. That saves nothing.
        ulong step = Estimates.CommonStep(sample);
        return step is > 1 and <= long.MaxValue && Extent.Of(sample).Size > step
            ? new CommonFactor(sample[sample.IndexOfAnyExcept(0)] % (long)step, (long)step)
            : ForCounter(sample);
    }

    public static CommonFactor Read(FrameReader frame) =>
        new(frame.ReadSigned("an origin"), frame.ReadNumber(2, long.MaxValue, "a step"));

    public void Write(FrameWriter writer)
    {
        writer.WriteSigned(origin);
        writer.WriteNumber(step);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Split(Span<long> values, Span<long> seconds)
    {
        // A multiple of an odd number is divided by multiplying with its inverse modulo 2^64. Newton's method finds that.
        (long own, long start) = (step, origin);
        int shift = BitOperations.TrailingZeroCount(own);
        long inverse = own >> shift;
        for (int round = 0; round < 5; round++)
        {
            inverse *= 2 - ((own >> shift) * inverse);
        }

        long most = long.MaxValue / own;
        for (int i = 0; i < values.Length; i++)
        {
            long distance = values[i] - start;
            long steps = (distance >> shift) * inverse;
            values[i] = steps = (ulong)(steps + most) <= (ulong)(2 * most) ? steps : distance / own;
            seconds[i] = distance - (steps * own);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Join(long first, long second) => origin + (first * step) + second;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Join(Span<long> values, ReadOnlySpan<long> seconds)
    {
        CommonFactor self = this;
        Span<Vector<long>> vectors = seconds.IsEmpty ? Sequences.VectorsOf(values) : default;
        foreach (ref Vector<long> vector in vectors)
        {
            vector = (vector * step) + new Vector<long>(origin);
        }
        for (int i = vectors.Length * Vector<long>.Count; i < values.Length; i++)
        {
            values[i] = self.Join(values[i], seconds.IsEmpty ? 0 : seconds[i]);
        }
    }

    /// <summary>The factor of most steps of a rising column, as of a total of round lots. Its remainders seldom change.</summary>
    private static CommonFactor? ForCounter(ReadOnlySpan<long> sample)
    {
        const int GroupLength = 4;
        const int LeastFactor = 10;
        (ulong factor, int lead) = (0, 0);
        for (int first = 0; first + GroupLength <= sample.Length; first += GroupLength)
        {
            ReadOnlySpan<long> group = sample.Slice(first, GroupLength);
            if (group[0] < 0 || group[1] < group[0] || group[2] < group[1] || group[3] < group[2])
            {
                return null;
            }

            ulong own = Estimates.CommonStep(group);
            factor = lead == 0 ? own : factor;
            lead += own == factor ? 1 : -1;
        }

        int odd = 0;
        for (int i = 1; i < sample.Length && factor >= LeastFactor; i++)
        {
            odd += (ulong)(sample[i] - sample[i - 1]) % factor == 0 ? 0 : 1;
        }

        return factor >= LeastFactor && 4 * odd < sample.Length ? new CommonFactor(0, (long)factor) : null;
    }
}
