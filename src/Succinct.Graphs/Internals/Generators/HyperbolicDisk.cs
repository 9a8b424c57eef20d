using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Succinct.Graphs.Internals.Generators;

/// <summary>A hyperbolic disk of radius R, in which points have the radial density α · sinh(αr) / (cosh(αR) − 1).</summary>
/// <remarks>
/// Points nearer than R are joined (Krioukov et al., "Hyperbolic geometry of complex networks"). By the law of cosines, that is
/// <code>sin²(Δθ / 2) &lt; (cosh R · a₁ · a₂ − e₁ − e₂ − e₁ · e₂) / 2,   with a = 1 / sinh r and e = coth r − 1,</code>
/// a form that loses no digits however small the angle is.
/// </remarks>
internal sealed class HyperbolicDisk
{
    /// <summary>A little under the share of all pairs that are joined as R goes to 0, which is the most.</summary>
    public const double MostDensity = 0.58;

    private const double LargestRadius = 200;

    private readonly double _alpha;
    private readonly double _expRadius;

    /// <summary>e^(−αR).</summary>
    private readonly double _center;

    public HyperbolicDisk(double radius, double gamma)
    {
        (Radius, _alpha) = (radius, (gamma - 1) / 2);
        (_expRadius, _center) = (PortableMath.Exp(radius), PortableMath.Exp(-_alpha * radius));
        HalfCosh = (_expRadius + (1 / _expRadius)) / 4;
    }

    public double Radius { get; }

    /// <summary>cosh R / 2.</summary>
    public double HalfCosh { get; }

    /// <summary>The disk in which two points are joined with a given chance.</summary>
    public static HyperbolicDisk WithDensity(double density, double gamma)
    {
        (double low, double high) = (0, LargestRadius);
        for (int step = 0; step < 20; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = new HyperbolicDisk(middle, gamma).Density() > density ? (middle, high) : (low, middle);
        }

        return new HyperbolicDisk(high, gamma);
    }

    /// <summary>The a and e of the radii within which some shares of all points lie.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Vector256<double> A, Vector256<double> E) At(Vector256<double> shares)
    {
        Vector256<double> rise = shares * ((1 - _center) * (1 - _center) / 2);
        Vector256<double> power =
            Vector256.Create(_center) + rise + Vector256.Sqrt(rise * (rise + Vector256.Create(2 * _center)));
        Vector256<double> exp = (_alpha == 1 ? power : PortableMath.Exp(PortableMath.Log(power) * (1 / _alpha))) * _expRadius;
        Vector256<double> e = Vector256.Create(2.0) / Vector256.Max((exp * exp) - Vector256<double>.One, Vector256.Create(1e-15));
        return (e * exp, e);
    }

    /// <summary>The chance that a point is joined to a random other one.</summary>
    public double DensityAt(double a, double e) => DensityAt(a, e, Rings());

    private double Density()
    {
        (double Share, double A, double E)[] rings = Rings();
        return rings.Aggregate(0.0, (sum, ring) => sum + (ring.Share * DensityAt(ring.A, ring.E, rings)));
    }

    private double DensityAt(double a, double e, (double Share, double A, double E)[] rings)
    {
        double sum = 0;
        foreach ((double share, double otherA, double otherE) in rings)
        {
            double squaredSine = (HalfCosh * a * otherA) - ((e + otherE + (e * otherE)) / 2);
            sum += share * PortableMath.RoughAsin(Math.Sqrt(Math.Clamp(squaredSine, 0, 1)));
        }

        return sum * 2 / Math.PI;
    }

    /// <summary>Rings that stand for the disk in an integral. They narrow towards the rim, where most points are.</summary>
    private (double Share, double A, double E)[] Rings()
    {
        const int Count = 96;
        return
        [
            .. Enumerable
                .Range(0, Count)
                .Select(ring =>
                {
                    double exp = PortableMath.Exp(Radius - DepthOf(ring + 0.5));
                    double e = 2 / ((exp * exp) - 1);
                    return (ShareBelow(DepthOf(ring)) - ShareBelow(DepthOf(ring + 1)), e * exp, e);
                }),
        ];

        double DepthOf(double ring) => Radius * ring * ring / (Count * Count);

        double ShareBelow(double depth)
        {
            double root =
                PortableMath.Exp(-_alpha * depth / 2) * (1 - PortableMath.Exp(-_alpha * (Radius - depth))) / (1 - _center);
            return root * root;
        }
    }
}
