using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Succinct.RunLength.Internals.Summaries;

/// <summary>A sum of numbers: exact for integers, and as a double for floating-point numbers.</summary>
internal struct Total<T> : IJoinable<T, Total<T>>
    where T : INumber<T>
{
    private double _real;
    private T? _other;

    /// <summary>The OR of all integers' magnitudes, with the sign bit if any is negative.</summary>
    private long _magnitudes;

    public static bool NeedsLengths => true;

    public static bool IsReal => typeof(T) == typeof(double) || typeof(T) == typeof(float) || typeof(T) == typeof(Half);

    /// <summary>Up to 2^63 integers of 64 bits cannot overflow 128.</summary>
    public static bool IsWhole => typeof(T).IsPrimitive && !IsReal;

    public Int128 Whole { get; private set; }

    public readonly T Value =>
        IsReal ? T.CreateChecked(_real)
        : !IsWhole ? _other ?? T.Zero
        : T.CreateSaturating(Whole) is var sum && Int128.CreateTruncating(sum) == Whole ? sum
        : throw new OverflowException($"The sum is {Whole}, which does not fit {typeof(T)}.");

    /// <summary>Whether a running sum of so many integers may leave a range that the total lies in.</summary>
    public readonly bool MayStray(long count, long limit) =>
        _magnitudes < 0 && (Int128)(_magnitudes & long.MaxValue) * count + count > limit;

    public void Add(ReadOnlySpan<T> heads, long start, ReadOnlySpan<long> ends)
    {
        if (IsReal)
        {
            AddReals(heads, start, ends);
        }
        else if (typeof(T) == typeof(long) && ends[^1] - start == heads.Length && TryAddSingles(heads))
        {
            return;
        }
        else if (IsWhole && typeof(T) != typeof(ulong) && typeof(T) != typeof(nuint) && ends[^1] - start <= int.MaxValue)
        {
            AddHalves(heads, start, ends);
        }
        else
        {
            for (int i = 0; i < heads.Length; start = ends[i++])
            {
                Add(heads[i], ends[i] - start);
            }
        }
    }

    public void Add(Total<T> later)
    {
        _real += later._real;
        Whole += later.Whole;
        _magnitudes |= later._magnitudes;
        _other = IsReal || IsWhole ? default : checked((_other ?? T.Zero) + later.Value);
    }

    private static long MagnitudeOf(long value) => value ^ (long)((ulong)(value >> 63) >> 1);

    private void Add(T value, long count)
    {
        if (IsWhole)
        {
            Whole += Int128.CreateTruncating(value) * count;
            _magnitudes |= MagnitudeOf(long.CreateTruncating(value));
        }
        else
        {
            _other = checked((_other ?? T.Zero) + (value * T.CreateChecked(count)));
        }
    }

    /// <summary>Runs of one element need no products, and are added a vector at a time unless one is negative or huge.</summary>
    private bool TryAddSingles(ReadOnlySpan<T> heads)
    {
        ReadOnlySpan<long> values = MemoryMarshal.CreateReadOnlySpan(
            ref Unsafe.As<T, long>(ref MemoryMarshal.GetReference(heads)),
            heads.Length
        );
        (Vector<long> sums, Vector<long> bits) = (default, default);
        foreach (Vector<long> some in MemoryMarshal.Cast<long, Vector<long>>(values))
        {
            (sums, bits) = (sums + some, bits | some);
        }

        long magnitudes = 0;
        for (int lane = 0; lane < Vector<long>.Count; lane++)
        {
            magnitudes |= bits[lane];
        }

        bool fits = values.Length % Vector<long>.Count == 0 && (ulong)magnitudes < (ulong)(long.MaxValue / values.Length);
        (Whole, _magnitudes) = fits ? (Whole + Vector.Sum(sums), _magnitudes | magnitudes) : (Whole, _magnitudes);
        return fits;
    }

    private void AddReals(ReadOnlySpan<T> heads, long start, ReadOnlySpan<long> ends)
    {
        double sum = _real;
        for (int i = 0; i < heads.Length; start = ends[i++])
        {
            sum += double.CreateTruncating(heads[i]) * (ends[i] - start);
        }

        _real = sum;
    }

    /// <summary>The halves of fewer than 2^31 integers add up within 64 bits.</summary>
    private void AddHalves(ReadOnlySpan<T> heads, long start, ReadOnlySpan<long> ends)
    {
        (long high, long low, long magnitudes) = (0, 0, 0);
        for (int i = 0; i < heads.Length; start = ends[i++])
        {
            long value = long.CreateTruncating(heads[i]);
            high += (value >> 32) * (ends[i] - start);
            low += (uint)value * (ends[i] - start);
            magnitudes |= MagnitudeOf(value);
        }

        Whole += ((Int128)high << 32) + low;
        _magnitudes |= magnitudes;
    }
}
