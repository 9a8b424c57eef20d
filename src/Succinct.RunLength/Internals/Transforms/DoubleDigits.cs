using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Numbers;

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

    public static DoubleDigits Read(FrameReader frame) => new((int)frame.ReadNumber(0, DecimalPlaces.Most, "the decimal places"));

    public void Write(FrameWriter writer) => writer.WriteNumber(places);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Split(Span<long> values, Span<long> seconds)
    {
        for (int next = 0; next < values.Length; next++)
        {
            next += SplitVectors(Sequences.VectorsOf(values[next..]), Sequences.VectorsOf(seconds[next..]), _power);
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
        Span<Vector<long>> vectors = Sequences.VectorsOf(values);
        ReadOnlySpan<Vector<long>> corrections = MemoryMarshal.Cast<long, Vector<long>>(seconds);
        (Vector<double> powers, Vector<double> shifters) = (new(_power), new(Shifter));
        for (int i = 0; i < vectors.Length; i++)
        {
            Vector<double> digits = (Vector<double>)(vectors[i] + (Vector<long>)shifters) - shifters;
            vectors[i] = (Vector<long>)(digits / powers) + (i < corrections.Length ? corrections[i] : default);
        }

        for (int next = vectors.Length * Vector<long>.Count; next < values.Length; next++)
        {
            values[next] = Join(values[next], seconds.IsEmpty ? 0 : seconds[next]);
        }
    }

    /// <summary>Splits vectors up to the first with a value that has no such digits, and returns how many values.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int SplitVectors(Span<Vector<long>> values, Span<Vector<long>> seconds, double power)
    {
        (Vector<double> powers, Vector<double> shifters) = (new(power), new(Shifter));
        seconds = seconds[..values.Length];
        int next = 0;
        for (; next < values.Length; next++)
        {
            Vector<long> bits = values[next];
            Vector<double> scaled = (Vector<double>)bits * powers;
            if (!Vector.LessThanAll(Vector.Abs(scaled), new Vector<double>(DecimalPlaces.MostDigits)))
            {
                break;
            }

            Vector<double> shifted = scaled + shifters;
            values[next] = (Vector<long>)shifted - (Vector<long>)shifters;
            seconds[next] = bits - (Vector<long>)((shifted - shifters) / powers);
        }

        return next * Vector<long>.Count;
    }
}
