using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Aggregates;

/// <summary>Rounds values down to multiples of a width. Times count from 1970. Immutable.</summary>
/// <remarks>A bucket that would start before its type's least value starts there.</remarks>
internal sealed class Bucketing
{
    private readonly FieldKind _kind;
    private readonly Scalar _width;

    private Bucketing(FieldKind kind, Scalar width) => (_kind, _width) = (kind, width);

    public static Bucketing OfNumbers(FieldKind kind, Scalar width, string field)
    {
        if (!kind.IsWhole() && !kind.IsReal() && kind != FieldKind.Decimal)
        {
            throw new NotSupportedException($"{field} is no number of up to 64 bits and no decimal, so no number is its width.");
        }

        bool isFinite = !kind.IsReal() || double.IsFinite(Widening.RealOf(kind, width.Low));
        bool isPositive = width.IsPresent && Order.Compare(kind, width, new Scalar(true, 0)) > 0;
        return isFinite && isPositive
            ? new Bucketing(kind, width)
            : throw new ArgumentOutOfRangeException(nameof(width), "The width of a bucket has to be finite and above 0.");
    }

    public static Bucketing OfTimes(FieldKind kind, TimeSpan width, string field)
    {
        if (kind is not (>= FieldKind.DateTime and <= FieldKind.TimeSpan))
        {
            throw new NotSupportedException($"{field} is no time, so no TimeSpan is its width.");
        }

        long unit = kind == FieldKind.DateOnly ? TimeSpan.TicksPerDay : 1;
        return width.Ticks > 0 && width.Ticks % unit == 0
            ? new Bucketing(kind, new Scalar(true, width.Ticks / unit))
            : throw new ArgumentOutOfRangeException(nameof(width), "The width has to be above 0, and for dates whole days.");
    }

    /// <summary>Fills a batch with the start of each value's bucket. That of a <see cref="DateTimeOffset"/> is in UTC.</summary>
    public RunSlice Apply(RunSlice values, RunBatch starts)
    {
        starts.Reset(0, values.Count, values.Count, _kind.LimbCount());
        starts.HasNulls = !values.Nulls.IsEmpty;
        values.Nulls.CopyTo(starts.Nulls);
        starts.High.Clear();
        if (_kind == FieldKind.Decimal)
        {
            RoundDecimals(values, starts);
        }
        else if (_kind.IsReal())
        {
            RoundReals(values.Low, starts.Low);
        }
        else
        {
            RoundWholes(values.Low, starts.Low);
        }

        return new RunSlice(starts, 0, values.Count);
    }

    private void RoundDecimals(RunSlice values, RunBatch starts)
    {
        decimal width = _width.Decimal;
        for (int row = 0; row < values.Count; row++)
        {
            decimal value = DecimalLimbs.ToDecimal(values.Low[row], values.High[row]);
            decimal start = value - (value % width);
            if (start > value)
            {
                start = start >= decimal.MinValue + width ? start - width : decimal.MinValue;
            }

            (starts.Low[row], starts.High[row]) = DecimalLimbs.Of(start);
        }
    }

    private void RoundReals(ReadOnlySpan<long> limbs, Span<long> starts)
    {
        double width = Widening.RealOf(_kind, _width.Low);
        for (int row = 0; row < limbs.Length; row++)
        {
            double start = (Math.Floor(Widening.RealOf(_kind, limbs[row]) / width) * width) + 0.0;
            starts[row] =
                _kind == FieldKind.Double ? BitConverter.DoubleToInt64Bits(start)
                : _kind == FieldKind.Single ? BitConverter.SingleToInt32Bits((float)start)
                : BitConverter.HalfToInt16Bits((Half)start);
        }
    }

    /// <remarks>Neighbours often share a bucket, so the last one is tried before dividing.</remarks>
    private void RoundWholes(ReadOnlySpan<long> limbs, Span<long> starts)
    {
        long start = 0;
        ulong length = 0;
        starts = starts[..limbs.Length];
        for (int row = 0; row < limbs.Length; row++)
        {
            if ((ulong)(limbs[row] - start) >= length)
            {
                (start, length) = BucketOf(limbs[row]);
            }

            starts[row] = start;
        }
    }

    /// <summary>The limb at which a limb's bucket starts, and how many limbs from there on surely lie in it.</summary>
    private (long Start, ulong Length) BucketOf(long limb)
    {
        // The top bits of a DateTime are its kind, and stay.
        long flags = _kind == FieldKind.DateTime ? limb >> 62 << 62 : 0;
        long value = limb - flags;
        long width = _width.Low;
        if (_kind == FieldKind.UInt64)
        {
            ulong before = (ulong)value % (ulong)width;
            return (value - (long)before, before + 1);
        }

        long origin = _kind switch
        {
            FieldKind.DateTime or FieldKind.DateTimeOffset => DateTime.UnixEpoch.Ticks,
            FieldKind.DateOnly => DateTime.UnixEpoch.Ticks / TimeSpan.TicksPerDay,
            _ => 0,
        };
        long least = _kind.IsUnsigned() || origin > 0 ? 0 : long.MinValue >> (64 - (8 * _kind.Size()));
        long greatest = _kind == FieldKind.DateTime ? DateTime.MaxValue.Ticks : long.MaxValue;
        long excess = (value - origin) % width;
        excess += excess < 0 ? width : 0;
        long start = (ulong)excess > (ulong)(value - least) ? least : value - excess;
        return (flags + start, (ulong)(value - start) + 1 + Math.Min((ulong)(width - excess - 1), (ulong)(greatest - value)));
    }
}
