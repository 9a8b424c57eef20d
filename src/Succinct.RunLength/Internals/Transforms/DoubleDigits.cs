using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Internals.Serialization;

namespace Succinct.RunLength.Internals.Transforms;

/// <summary>
/// A double as an integer over a power of ten, and what its bits differ by from that quotient's: as a rule nothing.
/// </summary>
internal readonly struct DoubleDigits(int places) : ITransform<DoubleDigits>
{
    /// <summary>Adding this to a double rounds it to an integer, which then stands in its low bits.</summary>
    private const double Shifter = 3 * DecimalPlaces.MostDigits;
    private const long ShifterBits = 0x4338_0000_0000_0000;

    private readonly double _power = DecimalPlaces.PowerOfTen(places);

    public static int Form => 4;

    public static DoubleDigits? For(ReadOnlySpan<long> sample) =>
        DecimalPlaces.Best(sample, BitConverter.Int64BitsToDouble, places => new DoubleDigits(places));

    public static DoubleDigits Read(PartReader part) => new((int)part.ReadNumber(0, DecimalPlaces.Most, "the decimal places"));

    public void Write(PartWriter writer) => writer.WriteNumber(places);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Split(Span<long> values, Span<long> seconds)
    {
        for (int next = 0; next < values.Length; next++)
        {
            for (; Vector.IsHardwareAccelerated && next <= values.Length - Vector<long>.Count; next += Vector<long>.Count)
            {
                var bits = new Vector<long>(values[next..]);
                Vector<double> scaled = (Vector<double>)bits * _power;
                if (!Vector.LessThanAll(Vector.Abs(scaled), new Vector<double>(DecimalPlaces.MostDigits)))
                {
                    break;
                }

                Vector<long> digits = (Vector<long>)(scaled + new Vector<double>(Shifter)) - new Vector<long>(ShifterBits);
                digits.CopyTo(values[next..]);
                (bits - QuotientsOf(digits)).CopyTo(seconds[next..]);
            }

            if (next < values.Length)
            {
                // What has no such digits repeats the last, and so widens only the corrections.
                long bits = values[next];
                double scaled = BitConverter.Int64BitsToDouble(bits) * _power;
                values[next] =
                    Math.Abs(scaled) < DecimalPlaces.MostDigits ? BitConverter.DoubleToInt64Bits(scaled + Shifter) - ShifterBits
                    : next > 0 ? values[next - 1]
                    : 0;
                seconds[next] = bits - Join(values[next], 0);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Join(long first, long second) =>
        BitConverter.DoubleToInt64Bits((BitConverter.Int64BitsToDouble(first + ShifterBits) - Shifter) / _power) + second;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Join(Span<long> values, ReadOnlySpan<long> seconds)
    {
        int next = 0;
        for (; Vector.IsHardwareAccelerated && next <= values.Length - Vector<long>.Count; next += Vector<long>.Count)
        {
            (
                QuotientsOf(new Vector<long>(values[next..])) + (seconds.IsEmpty ? default : new Vector<long>(seconds[next..]))
            ).CopyTo(values[next..]);
        }

        for (; next < values.Length; next++)
        {
            values[next] = Join(values[next], seconds.IsEmpty ? 0 : seconds[next]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<long> QuotientsOf(Vector<long> digits) =>
        (Vector<long>)(
            ((Vector<double>)(digits + new Vector<long>(ShifterBits)) - new Vector<double>(Shifter)) / new Vector<double>(_power)
        );
}
