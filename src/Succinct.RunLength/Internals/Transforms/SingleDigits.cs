using System.Runtime.CompilerServices;
using Succinct.Internals.Serialization;

namespace Succinct.RunLength.Internals.Transforms;

/// <summary>A float as an integer over a power of ten, and what its bits differ by from that quotient's.</summary>
internal readonly struct SingleDigits(int places) : ITransform<SingleDigits>
{
    private readonly double _power = DecimalPlaces.PowerOfTen(places);

    public static int Form => 5;

    public static SingleDigits? For(ReadOnlySpan<long> sample) =>
        DecimalPlaces.Best(
            sample,
            bits => bits == (int)bits ? BitConverter.Int32BitsToSingle((int)bits) : 0,
            places => new SingleDigits(places)
        );

    public static SingleDigits Read(FrameReader frame) => new((int)frame.ReadNumber(0, DecimalPlaces.Most, "the decimal places"));

    public void Write(FrameWriter writer) => writer.WriteNumber(places);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Split(Span<long> values, Span<long> seconds)
    {
        long digits = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double scaled = BitConverter.Int32BitsToSingle((int)values[i]) * _power;
            digits = Math.Abs(scaled) < DecimalPlaces.MostDigits ? (long)Math.Round(scaled) : digits;
            (values[i], seconds[i]) = (digits, values[i] - Join(digits, 0));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Join(long first, long second) => BitConverter.SingleToInt32Bits((float)(first / _power)) + second;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Join(Span<long> values, ReadOnlySpan<long> seconds)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Join(values[i], seconds.IsEmpty ? 0 : seconds[i]);
        }
    }
}
