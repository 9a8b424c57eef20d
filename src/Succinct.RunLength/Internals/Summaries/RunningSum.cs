using System.Numerics;
using System.Runtime.CompilerServices;

namespace Succinct.RunLength.Internals.Summaries;

/// <summary>
/// Adds a run to a sum with the rounding and the overflow that adding its elements one by one has, as LINQ does.
/// </summary>
internal static class RunningSum
{
    private const int FractionBits = 52;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Add(double sum, double value, long count) => count == 1 ? sum + value : AddMany(sum, value, count);

    public static long Add(long sum, long value, long count, long limit) =>
        sum + ((Int128)value * count) is var next && next <= limit && next >= ~limit
            ? (long)next
            : throw new OverflowException($"The running sum reaches {next}, which does not fit its type.");

    /// <summary>Where no digit is lost the run is one product. Otherwise its halves are tried.</summary>
    public static decimal Add(decimal sum, decimal value, long count)
    {
        if (count == 1 || value == 0)
        {
            return sum + value;
        }

        const double Largest = 7e28;
        double digits =
            (Math.Abs((double)sum) + (Math.Abs((double)value) * count)) * Math.Pow(10, Math.Max(sum.Scale, value.Scale));
        return digits < Largest ? sum + (value * count) : Add(Add(sum, value, count / 2), value, count - (count / 2));
    }

    /// <summary>A run whose product overflows may still fit with the sum, so its halves are tried.</summary>
    public static T AddChecked<T>(T sum, T value, long count)
        where T : INumber<T>
    {
        try
        {
            return checked(sum + (value * T.CreateChecked(count)));
        }
        catch (OverflowException) when (count > 1)
        {
            return AddChecked(AddChecked(sum, value, count / 2), value, count - (count / 2));
        }
    }

    /// <remarks>
    /// Among doubles of one sign and exponent, each addition after the first moves the sum by the same number of last places.
    /// </remarks>
    private static double AddMany(double sum, double value, long count)
    {
        for (; count > 8;)
        {
            long first = BitConverter.DoubleToInt64Bits(sum += value);
            long second = BitConverter.DoubleToInt64Bits(sum += value);
            long third = BitConverter.DoubleToInt64Bits(sum += value);
            count -= 3;
            if (third == second || double.IsNaN(sum))
            {
                return sum;
            }

            if (first >> FractionBits == third >> FractionBits)
            {
                long fraction = third & ((1L << FractionBits) - 1);
                long step = third - second;
                long steps = Math.Clamp(((step < 0 ? fraction : (1L << FractionBits) - fraction) / Math.Abs(step)) - 2, 0, count);
                (sum, count) = (BitConverter.Int64BitsToDouble(third + (steps * step)), count - steps);
            }
        }

        for (; count > 0; count--)
        {
            sum += value;
        }

        return sum;
    }
}

/// <summary>The running sum of numbers, or of nullable ones, and how many they are.</summary>
/// <typeparam name="TElement"><typeparamref name="T"/>, or its nullable type.</typeparam>
/// <typeparam name="T">The type of the numbers.</typeparam>
/// <param name="real">What a floating-point sum starts from.</param>
/// <param name="limit">The greatest that a sum of integers may get.</param>
internal struct RunningSum<TElement, T>(double real, long limit) : ISummary<TElement, RunningSum<TElement, T>>
    where T : INumber<T>
{
    private long _whole;

    public static bool NeedsLengths => true;

    /// <summary>A loop over the elements of each short run would be mispredicted.</summary>
    public static int ShortRun => Total<T>.IsReal ? 256 : 0;

    public double Real { get; private set; } = real;

    public decimal Decimal { get; private set; }

    public T Other { get; private set; } = T.Zero;

    public long Count { get; private set; }

    public void Add(ReadOnlySpan<TElement> heads, long start, ReadOnlySpan<long> ends)
    {
        if (ends.IsEmpty)
        {
            AddEach(heads);
            return;
        }

        (double sum, long count) = (Real, Count);
        for (int i = 0; i < heads.Length; start = ends[i++])
        {
            if (heads[i] is null)
            {
                continue;
            }

            T value = NumberOf(heads[i]);
            count += ends[i] - start;
            if (Total<T>.IsReal)
            {
                sum = RunningSum.Add(sum, double.CreateTruncating(value), ends[i] - start);
            }
            else if (Total<T>.IsWhole)
            {
                _whole = RunningSum.Add(_whole, long.CreateTruncating(value), ends[i] - start, limit);
            }
            else if (typeof(T) == typeof(decimal))
            {
                Decimal = RunningSum.Add(Decimal, decimal.CreateTruncating(value), ends[i] - start);
            }
            else
            {
                Other = RunningSum.AddChecked(Other, value, ends[i] - start);
            }
        }

        (Real, Count) = (sum, count);
    }

    private void AddEach(ReadOnlySpan<TElement> elements)
    {
        (double sum, long count) = (Real, Count);
        foreach (TElement element in elements)
        {
            if (element is not null)
            {
                (sum, count) = (sum + double.CreateTruncating(NumberOf(element)), count + 1);
            }
        }

        (Real, Count) = (sum, count);
    }

    /// <remarks>.NET 8 would box each nullable double.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T NumberOf(TElement element) =>
        typeof(TElement) == typeof(T) ? Unsafe.As<TElement, T>(ref element)
        : typeof(TElement) == typeof(double?) ? T.CreateTruncating(Unsafe.As<TElement, double?>(ref element).GetValueOrDefault())
        : (T)(object)element!;
}
