using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals.Summaries;

namespace Succinct.RunLength.Internals.Queries;

/// <summary>What is known of one group's numbers so far. They are added in order, so the sum rounds as LINQ's does.</summary>
internal struct GroupTotals<T>
    where T : INumber<T>
{
    public long Count;
    public T Least;
    public T Greatest;
    public double Real;
    public Int128 Whole;
    public decimal Decimal;

    public readonly double Average =>
        (
            !IsWhole ? Real
            : Whole == (long)Whole ? (long)Whole
            : (double)Whole
        ) / Count;

    public static bool IsWhole
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => typeof(T) == typeof(int) || typeof(T) == typeof(long) || (typeof(T) != typeof(double) && Total<T>.IsWhole);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T value)
    {
        // The test fails for NaN too.
        if (!(Count > 0 && value >= Least && value <= Greatest))
        {
            Enclose(value, value);
        }

        Count++;
        if (IsWhole)
        {
            Whole += Int128.CreateTruncating(value);
        }
        else if (typeof(T) == typeof(decimal))
        {
            Decimal += decimal.CreateTruncating(value);
        }
        else
        {
            Real += double.CreateTruncating(value);
        }
    }

    public void Add(T value, long count)
    {
        Enclose(value, value);
        Count += count;
        Whole += IsWhole ? Int128.CreateTruncating(value) * count : 0;
        Decimal = typeof(T) == typeof(decimal) ? RunningSum.Add(Decimal, decimal.CreateTruncating(value), count) : 0;
        Real = RunningSum.Add(Real, double.CreateTruncating(value), count);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Enclose(T least, T greatest)
    {
        Least = Count == 0 || least.CompareTo(Least) < 0 ? least : Least;
        Greatest = Count == 0 || greatest.CompareTo(Greatest) > 0 ? greatest : Greatest;

        // Starting from -0.0 is starting from the first number.
        Real = Count == 0 ? -0.0 : Real;
    }
}

/// <summary>Gets at the number in an element.</summary>
internal interface INumberIn<TElement, T>
{
    static abstract bool TryGet(in TElement element, out T value);
}

internal readonly struct AlwaysThere<T> : INumberIn<T, T>
{
    public static bool TryGet(in T element, out T value)
    {
        value = element;
        return true;
    }
}

internal readonly struct UnlessNull<T> : INumberIn<T?, T>
    where T : struct
{
    public static bool TryGet(in T? element, out T value)
    {
        value = element.GetValueOrDefault();
        return element.HasValue;
    }
}
