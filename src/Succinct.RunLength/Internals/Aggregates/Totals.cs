using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Summaries;

namespace Succinct.RunLength.Internals.Aggregates;

/// <summary>The count, the extremes and the sum of some numbers. The default stands for none.</summary>
/// <remarks>Integers are added exactly. Other numbers are added in order, so their sum rounds as LINQ's does.</remarks>
internal struct Totals<T>
    where T : INumber<T>
{
    public long Count;
    public T Least;
    public T Greatest;
    public double Real;
    public Int128 Whole;
    public decimal Decimal;

    public static bool IsWhole
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => typeof(T) == typeof(int) || typeof(T) == typeof(long) || (typeof(T) != typeof(double) && Total<T>.IsWhole);
    }

    /// <summary>The sum as a double.</summary>
    public readonly double Sum =>
        typeof(T) == typeof(decimal) ? (double)Decimal
        : !IsWhole ? Real
        : Whole == (long)Whole ? (long)Whole
        : (double)Whole;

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
        if (IsWhole)
        {
            Whole += Int128.CreateTruncating(value) * count;
        }
        else if (typeof(T) == typeof(decimal))
        {
            Decimal = RunningSum.Add(Decimal, decimal.CreateTruncating(value), count);
        }
        else
        {
            Real = RunningSum.Add(Real, double.CreateTruncating(value), count);
        }
    }

    /// <summary>Adds rows of one element each. Their extremes are found with vector instructions.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="values">Their values, with zeros for nulls.</param>
    /// <param name="needsExtremes">If not, the extremes are not kept right.</param>
    public void AddAll(RunSlice rows, ReadOnlySpan<T> values, bool needsExtremes)
    {
        ReadOnlySpan<byte> nulls = rows.Nulls;
        (int least, int greatest) = needsExtremes ? Ordering<T>.FindExtremes(rows) : (0, 0);
        int count = values.Length - nulls.Count((byte)1);
        if (count == 0)
        {
            return;
        }

        Enclose(values[least], values[greatest]);
        Count += count;
        if (FieldCodec<T>.Kind.IsWhole() && FieldCodec<T>.Kind != FieldKind.UInt64)
        {
            Whole += Sums.OfWholes(rows.Low);
        }
        else if (Total<T>.IsReal && nulls.IsEmpty)
        {
            Real = SumOf(Real, values);
        }
        else
        {
            Count -= count;
            for (int row = 0; row < values.Length; row++)
            {
                if (nulls.IsEmpty || nulls[row] == 0)
                {
                    Add(values[row]);
                }
            }
        }
    }

    /// <summary>Merges the totals that a part has stored, if it has all.</summary>
    public bool TryAdd(in Statistics later, long length)
    {
        if (!later.HasBounds || !later.Sum.IsPresent || (Total<T>.IsReal && !double.IsFinite(later.Sum.Real)))
        {
            return false;
        }

        if (later.Least.IsPresent)
        {
            Enclose(FieldCodec<T>.FromScalar(later.Least), FieldCodec<T>.FromScalar(later.Greatest));
            Count += length - later.NullCount;
            Whole += IsWhole ? later.Sum.Whole : 0;
            Real += Total<T>.IsReal ? later.Sum.Real : 0;
            Decimal += typeof(T) == typeof(decimal) ? later.Sum.Decimal : 0;
        }

        return true;
    }

    /// <summary>A method of its own keeps the sum in a register.</summary>
    private static double SumOf(double sum, ReadOnlySpan<T> values)
    {
        foreach (T value in values)
        {
            sum += double.CreateTruncating(value);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Enclose(T least, T greatest)
    {
        Least = Count == 0 || least.CompareTo(Least) < 0 ? least : Least;
        Greatest = Count == 0 || greatest.CompareTo(Greatest) > 0 ? greatest : Greatest;

        // Starting from -0.0 is starting from the first number.
        Real = Count == 0 ? -0.0 : Real;
    }
}
