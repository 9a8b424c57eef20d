using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Transforms;

/// <summary>
/// A number as its high bits and its low bits, each with a sign. Narrow fields that share a limb come apart so.
/// </summary>
/// <remarks>The values show where the fields are, so no reflection is needed, and a file does not depend on any.</remarks>
internal readonly struct Halves(int lowBits) : ITransform<Halves>
{
    /// <summary>The bits a value that a second column has to save.</summary>
    private const double LeastGain = 3;

    public static int Form => 7;

    [SkipLocalsInit]
    public static Halves? For(ReadOnlySpan<long> sample)
    {
        Span<long> high = stackalloc long[sample.Length];
        Span<long> low = stackalloc long[sample.Length];
        int width = Extent.Of(sample).Width;
        double wholeBits = Estimates.BitsPerStep(sample);
        for (int lowBits = 32; lowBits >= 16; lowBits /= 2)
        {
            if (width > lowBits && width <= 2 * lowBits)
            {
                sample.CopyTo(high);
                new Halves(lowBits).Split(high, low);
                if (Estimates.BitsPerStep(high) + Estimates.BitsPerStep(low) + LeastGain < wholeBits)
                {
                    return new Halves(lowBits);
                }
            }
        }

        return null;
    }

    public static Halves Read(FrameReader frame) => new((int)frame.ReadNumber(1, 63, "the width of a low half"));

    public void Write(FrameWriter writer) => writer.WriteNumber(lowBits);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Split(Span<long> values, Span<long> seconds)
    {
        for (int i = 0; i < values.Length; i++)
        {
            (values[i], seconds[i]) = (values[i] >> lowBits, values[i] << -lowBits >> -lowBits);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Join(long first, long second) => (first << lowBits) | (second & (long)Bits.Mask(lowBits));

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Join(Span<long> values, ReadOnlySpan<long> seconds)
    {
        Halves self = this;
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = self.Join(values[i], seconds.IsEmpty ? 0 : seconds[i]);
        }
    }
}
