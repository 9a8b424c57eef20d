using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Succinct.Graphs.Internals.Generators;

/// <summary>Functions that give the same bits on every platform, which those of <see cref="Math"/> do not.</summary>
/// <remarks>They are series in correctly rounded operations, in a fixed order, and are good to about 15 digits.</remarks>
internal static class PortableMath
{
    private const double Ln2 = 0.6931471805599453;

    /// <summary>1.5 · 2^52. Adding it rounds a number to a whole one, which then stands in the low bits.</summary>
    private const double Rounder = 6755399441055744;

    public static double Log(double x) => Log(Vector256.Create(x)).ToScalar();

    public static double Exp(double x) => Exp(Vector256.Create(x)).ToScalar();

    /// <summary>Of positive normal numbers: the exponent, and 2 · artanh((m − 1) / (m + 1)) for a mantissa m near 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Log(Vector256<double> x)
    {
        const long RootOfHalf = 0x3FE6A09E667F3BCD;
        Vector256<long> biased = (x.AsInt64() + Vector256.Create((1023L << 52) - RootOfHalf)) >>> 52;
        Vector256<double> mantissa = (x.AsInt64() - ((biased - Vector256.Create(1023L)) << 52)).AsDouble();
        Vector256<double> exponent = (biased + Vector256.Create(Rounder).AsInt64()).AsDouble() - Vector256.Create(Rounder + 1023);
        Vector256<double> ratio = (mantissa - Vector256<double>.One) / (mantissa + Vector256<double>.One);
        Vector256<double> square = ratio * ratio;
        Vector256<double> sum = Horner(square, Vector256.Create(2.0 / 17), 2.0 / 15, 2.0 / 13, 2.0 / 11, 2.0 / 9);
        return (exponent * Ln2) + (ratio * Horner(square, sum, 2.0 / 7, 2.0 / 5, 2.0 / 3, 2));
    }

    /// <summary>Of numbers up to 700. Those below −700 count as −700.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Exp(Vector256<double> x)
    {
        x = Vector256.Max(x, Vector256.Create(-700.0));
        Vector256<double> twos = (x * (1 / Ln2)) + Vector256.Create(Rounder);
        Vector256<double> rest = x - ((twos - Vector256.Create(Rounder)) * Ln2);
        Vector256<double> sum = Horner(
            rest,
            Vector256.Create(1.0 / 479001600),
            1.0 / 39916800,
            1.0 / 3628800,
            1.0 / 362880,
            1.0 / 40320
        );
        sum = Horner(rest, Horner(rest, sum, 1.0 / 5040, 1.0 / 720, 1.0 / 120, 1.0 / 24), 1.0 / 6, 0.5, 1, 1);
        return (sum.AsInt64() + (twos.AsInt64() << 52)).AsDouble();
    }

    /// <summary>Of angles from 0 to π / 2.</summary>
    public static Vector256<double> Sin(Vector256<double> x)
    {
        // The series is summed for a third of the angle, where it converges quickly, and sin 3y = sin y · (3 − 4 sin² y).
        Vector256<double> third = x * (1.0 / 3);
        Vector256<double> square = third * third;
        Vector256<double> sum = Horner(
            square,
            Vector256<double>.Zero,
            -1.0 / 1307674368000,
            1.0 / 6227020800,
            -1.0 / 39916800,
            1.0 / 362880
        );
        Vector256<double> sine = third * Horner(square, sum, -1.0 / 5040, 1.0 / 120, -1.0 / 6, 1);
        return sine * (Vector256.Create(3.0) - (sine * sine * 4));
    }

    /// <summary>Of numbers from 0 to 1, to four digits only.</summary>
    public static double RoughAsin(double x)
    {
        double half = x / Math.Sqrt(2 + (2 * Math.Sqrt(1 - (x * x))));
        double quarter = half / Math.Sqrt(2 + (2 * Math.Sqrt(1 - (half * half))));
        double square = quarter * quarter;
        return 4 * quarter * (1 + (square * ((1.0 / 6) + (square * ((3.0 / 40) + (square * (15.0 / 336)))))));
    }

    /// <summary>Four steps of Horner's rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Horner(Vector256<double> x, Vector256<double> sum, double a, double b, double c, double d)
    {
        sum = (sum * x) + Vector256.Create(a);
        sum = (sum * x) + Vector256.Create(b);
        sum = (sum * x) + Vector256.Create(c);
        return (sum * x) + Vector256.Create(d);
    }
}
