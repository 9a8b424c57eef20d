using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Succinct.Internals;

namespace Succinct.Graphs.Internals.Generators;

/// <summary>The earlier points of one ring of the disk, by angle, as far as a later point may still reach them.</summary>
/// <remarks>
/// <code>| four that are joined to none | the first points, which the last ones reach around the circle | the latest points |</code>
/// </remarks>
/// <param name="halfCosh">That of the disk.</param>
/// <param name="mostPull">The <see cref="PullOf"/> the innermost point.</param>
internal sealed class HyperbolicBand(double halfCosh, double mostPull)
{
    private const int Width = 4;

    /// <summary>Up to this angle, in turns, three terms give the squared sine to all digits.</summary>
    private const double SmallAngle = 1.0 / 512;

    private double[] _angles = [-4, -4, -4, -4];
    private double[] _a = new double[Width];
    private double[] _e = new double[Width];
    private long[] _nodes = new long[Width];
    private int _count = Width;
    private double _lastAngle = -4;
    private double _mostPull;

    /// <summary>The product of two points' pulls bounds the sine of half the angle within which they are joined.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double PullOf(double a, double rootOfHalfCosh) => Math.Sqrt(a * rootOfHalfCosh);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in HyperbolicPoint point, double pull, long node)
    {
        if (_count == _nodes.Length)
        {
            MakeRoom(point.Angle);
        }

        int index = _count++;
        (Bits.At(_angles, index), Bits.At(_a, index), Bits.At(_e, index), Bits.At(_nodes, index)) = (
            point.Angle,
            point.A,
            point.E,
            node
        );
        _lastAngle = point.Angle;
        if (pull > _mostPull)
        {
            _mostPull = pull;
        }
    }

    /// <summary>Writes the nodes that a later point is joined to after some arcs of a batch, and returns where they end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FindNear(in HyperbolicPoint point, double pull, NodeBatch batch, int arcs)
    {
        double reach = ReachOf(pull * _mostPull);
        if (reach > SmallAngle || point.Angle + reach >= 1)
        {
            return SearchWidely(point, reach, batch, arcs);
        }

        int end = arcs;
        while (point.Angle - _lastAngle <= reach && (end = SearchNearby(point, reach, batch.Targets, arcs)) < 0)
        {
            batch.Reserve(batch.Count + 1, batch.Targets.Length);
        }

        return end;
    }

    /// <summary>In turns, and a little more than the arcsine gives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ReachOf(double sine) => sine < 1 ? sine * (1.000001 + (0.6 * sine * sine)) * (1 / Math.PI) : 1;

    /// <summary>
    /// Nearly all searches. It makes no call, so that its loop stays in registers, and returns -1 for want of room.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private int SearchNearby(in HyperbolicPoint point, double reach, long[] targets, int arcs)
    {
        var query = new Query(point, halfCosh);
        for (int first = _count - Width; arcs + NodeBatch.Padding + Width <= targets.Length; first -= Width)
        {
            // Far beyond a small angle the sum is too large, and so still joins nothing.
            Vector256<double> turns = query.Angle - Vector256.LoadUnsafe(ref Bits.At(_angles, first));
            Vector256<double> square = turns * turns * (Math.PI * Math.PI);
            square *= Vector256<double>.One + (square * (Vector256.Create(-1.0 / 3) + (square * (2.0 / 45))));
            arcs = Select(query, square, first, targets, arcs);
            if (turns.ToScalar() > reach)
            {
                return arcs;
            }
        }

        return -1;
    }

    /// <summary>Goes back from the latest point, and then on from the first, short of those that were compared already.</summary>
    private int SearchWidely(in HyperbolicPoint point, double reach, NodeBatch batch, int arcs)
    {
        var query = new Query(point, halfCosh);
        int stop = _count;
        do
        {
            Compare(stop -= Width);
        } while (point.Angle - _angles[stop] <= reach);

        for (
            int first = stop % Width;
            first < stop && (first < Width || _angles[first] + 1 - point.Angle <= reach);
            first += Width
        )
        {
            Compare(first);
        }

        return arcs;

        void Compare(int first)
        {
            Vector256<double> turns = query.Angle - Vector256.Create(_angles, first);
            Vector256<double> sine = PortableMath.Sin(Vector256.Min(turns, Vector256<double>.One - turns) * Math.PI);
            batch.Reserve(batch.Count + 1, arcs + Width);
            arcs = Select(query, sine * sine, first, batch.Targets, arcs);
        }
    }

    /// <summary>
    /// Writes those of four nodes that are joined to the query, given the squared sines of half their angles to it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Select(in Query query, Vector256<double> squaredSines, int first, long[] targets, int arcs)
    {
        Vector256<double> most =
            (Vector256.LoadUnsafe(ref Bits.At(_a, first)) * query.FactorOfA)
            - (Vector256.LoadUnsafe(ref Bits.At(_e, first)) * query.FactorOfE)
            - query.HalfE;
        int isNear = (int)Vector256.LessThan(squaredSines, most).ExtractMostSignificantBits();
        ref long nodes = ref Bits.At(_nodes, first);
        ref long next = ref Bits.At(targets, arcs);
        nint count = isNear >> 3;
        next = Unsafe.Add(ref nodes, 3);
        Unsafe.Add(ref next, count) = Unsafe.Add(ref nodes, 2);
        Unsafe.Add(ref next, count += (isNear >> 2) & 1) = Unsafe.Add(ref nodes, 1);
        Unsafe.Add(ref next, count += (isNear >> 1) & 1) = nodes;
        return arcs + (int)count + (isNear & 1);
    }

    /// <summary>Drops the points that not even the innermost one could reach, and grows if that leaves little room.</summary>
    private void MakeRoom(double angle)
    {
        double reach = ReachOf(mostPull * _mostPull);
        int start = CountBefore(reach);
        int end = Math.Max(start, CountBefore(angle - reach));
        int count = _count - (end - start);
        int length = count > _nodes.Length / 8 * 7 ? checked(count + (count / 2) + 64) : _nodes.Length;
        (_angles, _a, _e, _nodes) = (Keep(_angles), Keep(_a), Keep(_e), Keep(_nodes));
        _count = count;

        T[] Keep<T>(T[] items)
        {
            T[] kept = length == items.Length ? items : GC.AllocateUninitializedArray<T>(length);
            items.AsSpan(0, kept == items ? 0 : start).CopyTo(kept);
            items.AsSpan(end.._count).CopyTo(kept.AsSpan(start));
            return kept;
        }
    }

    private int CountBefore(double angle) =>
        Array.BinarySearch(_angles, Width, _count - Width, angle) is int found && found >= 0 ? found : ~found;

    /// <summary>A point's part in the condition of <see cref="HyperbolicDisk"/>.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Query(in HyperbolicPoint point, double halfCosh)
    {
        public readonly Vector256<double> Angle = Vector256.Create(point.Angle);
        public readonly Vector256<double> FactorOfA = Vector256.Create(halfCosh * point.A);
        public readonly Vector256<double> FactorOfE = Vector256.Create(0.5 + (0.5 * point.E));
        public readonly Vector256<double> HalfE = Vector256.Create(0.5 * point.E);
    }
}
