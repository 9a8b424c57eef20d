using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Summaries;

/// <summary>A sum of numbers: exact for integers, and as a double for floating-point numbers.</summary>
internal struct Total<T> : IJoinable<T, Total<T>>
    where T : INumber<T>
{
    private double _real;
    private T? _other;

    /// <summary>For integers: the running sum stays between these, but for rounding.</summary>
    private float _lowest,
        _highest;

    public static bool NeedsLengths => true;

    /// <summary>Integers are added a vector at a time where they need no lengths.</summary>
    public static int ShortRun => IsWhole && FieldCodec<T>.Kind != FieldKind.UInt64 ? 3 : 0;

    public static bool IsReal => typeof(T) == typeof(double) || typeof(T) == typeof(float) || typeof(T) == typeof(Half);

    public static bool IsWhole => typeof(T).IsPrimitive && !IsReal;

    public Int128 Whole { get; private set; }

    public readonly T Value =>
        IsReal ? T.CreateChecked(_real)
        : !IsWhole ? _other ?? T.Zero
        : T.CreateSaturating(Whole) is var sum && Int128.CreateTruncating(sum) == Whole ? sum
        : throw new OverflowException($"The sum is {Whole}, which does not fit {typeof(T)}.");

    /// <summary>Whether the running sum of the integers may pass a limit, either way.</summary>
    public readonly bool MayStray(long limit) => Math.Max(-_lowest, _highest) * 1.001 > limit;

    [SkipLocalsInit]
    public void Add(ReadOnlySpan<T> heads, long start, ReadOnlySpan<long> ends)
    {
        if (typeof(T) == typeof(long))
        {
            AddWholes(Element<T>.AsLongs(heads), start, ends);
            return;
        }

        if (IsWhole)
        {
            Span<long> limbs = stackalloc long[heads.Length];
            FieldCodec<T>.Member!.Gather(ref FieldCodec<T>.FirstByte(heads), Unsafe.SizeOf<T>(), limbs, default, default);
            AddWholes(limbs, start, ends);
            return;
        }

        double sum = _real;
        for (int i = 0; i < heads.Length; start = ends[i++])
        {
            if (IsReal)
            {
                sum += double.CreateTruncating(heads[i]) * (ends[i] - start);
            }
            else
            {
                _other = checked((_other ?? T.Zero) + (heads[i] * T.CreateChecked(ends[i] - start)));
            }
        }

        _real = sum;
    }

    public void Add(Total<T> later)
    {
        _real += later._real;
        _other = IsReal || IsWhole ? default : checked((_other ?? T.Zero) + later.Value);
        AddWhole(later.Whole, later._lowest, later._highest);
    }

    public bool TryAdd(in Statistics later, long length)
    {
        if (!later.Sum.IsPresent || !later.HasBounds)
        {
            return false;
        }

        if (IsWhole)
        {
            (double least, double greatest) = (later.Least.Low, later.Greatest.Low);
            double sum = (double)later.Sum.Whole;
            AddWhole(
                later.Sum.Whole,
                least >= 0 ? 0
                    : greatest <= 0 ? sum
                    : least * length,
                greatest <= 0 ? 0
                    : least >= 0 ? sum
                    : greatest * length
            );
        }

        _real += IsReal ? later.Sum.Real : 0;
        _other = typeof(T) == typeof(decimal) ? (_other ?? T.Zero) + T.CreateChecked(later.Sum.Decimal) : _other;
        return true;
    }

    private void AddWholes(ReadOnlySpan<long> heads, long start, ReadOnlySpan<long> ends)
    {
        var extent = Extent.Of(heads);
        Int128 sum = ends.IsEmpty
            ? Sums.OfWholes(heads, extent)
            : Sums.OfWholes(heads, start, ends, isUnsigned: FieldCodec<T>.Kind == FieldKind.UInt64);
        double length = ends.IsEmpty ? heads.Length : ends[^1] - start;
        (double lowest, double highest) =
            extent.Least >= 0 ? (0, (double)sum) : (extent.Least * length, Math.Max(0, extent.Greatest) * length);

        // Rough bounds will do while they are far from any limit.
        if (extent.Least < 0 && Math.Max(-lowest, highest) > (Unsafe.SizeOf<T>() == 8 ? 1L << 58 : 1 << 26))
        {
            (lowest, highest, double running) = (0, 0, 0);
            for (int i = 0; i < heads.Length; i++)
            {
                long end = ends.IsEmpty ? start + 1 : ends[i];
                running += (double)heads[i] * (end - start);
                start = end;
                (lowest, highest) = (running < lowest ? running : lowest, running > highest ? running : highest);
            }
        }

        AddWhole(sum, lowest, highest);
    }

    private void AddWhole(Int128 sum, double lowest, double highest)
    {
        if (IsWhole)
        {
            double before = Whole == (long)Whole ? (long)Whole : (double)Whole;
            (_lowest, _highest) = (Math.Min(_lowest, (float)(before + lowest)), Math.Max(_highest, (float)(before + highest)));
            Whole += sum;
        }
    }
}
