using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>
/// What a file stores about some elements of a field, so that a query need not read them. The default knows nothing.
/// </summary>
internal record struct Statistics
{
    /// <summary>Longer strings would make a part's directory large.</summary>
    private const int LongestText = 64;

    /// <summary>Whether <see cref="NullCount"/> is known. If not, nothing is.</summary>
    public bool IsKnown;

    public long NullCount;

    /// <summary>Whether <see cref="First"/>, <see cref="Least"/> and <see cref="Greatest"/> are known.</summary>
    public bool HasBounds;

    public Scalar First;

    /// <summary>The first of the least values that are not null, by <see cref="Order"/>. It is null if all are.</summary>
    public Scalar Least;

    public Scalar Greatest;

    /// <summary>
    /// 128 bits for integers, a double for floating-point numbers, a decimal for decimals, or null if it is unknown.
    /// </summary>
    public Scalar Sum;

    public static Statistics Of(RunBatch batch, FieldKind kind)
    {
        if (kind == FieldKind.Bytes)
        {
            return default;
        }

        var own = new Statistics
        {
            IsKnown = true,
            First = batch.HeadAt(0, kind),
            Sum = SumOf(batch, kind),
        };
        ReadOnlySpan<byte> nulls = batch.Nulls;
        for (int run = 0; run < nulls.Length; run++)
        {
            own.NullCount += nulls[run] * (batch.EndOf(run) - batch.EndOf(run - 1));
        }

        if (kind.HasKeys())
        {
            using var keys = new Scratch(batch.Count);
            Sequences.Copy(batch.Low, keys.Span);
            (int least, int greatest) = Order.FindExtremes(kind, keys.Span, nulls);
            (own.Least, own.Greatest) = least < 0 ? default : (batch.HeadAt(least, kind), batch.HeadAt(greatest, kind));
        }
        else
        {
            // A table that was made for this batch has just its strings.
            for (int i = 0; i < (kind == FieldKind.String ? batch.Texts.Count : batch.Count); i++)
            {
                Scalar head = kind == FieldKind.String ? Scalar.Of(batch.Texts[i]) : batch.HeadAt(i, kind);
                own.Enclose(kind, head, head);
            }
        }

        own.HasBounds = !(
            own.First.Text?.Length > LongestText
            || own.Least.Text?.Length > LongestText
            || own.Greatest.Text?.Length > LongestText
        );
        return own;
    }

    /// <summary>Those of so many copies of a value.</summary>
    public static Statistics Of(Scalar value, long count, FieldKind kind)
    {
        using var batch = new RunBatch();
        batch.Fill(0, count, kind, value);
        return value.IsPresent
            ? Of(batch, kind)
            : new()
            {
                IsKnown = true,
                HasBounds = true,
                NullCount = count,
                Sum = new(true, 0),
            };
    }

    /// <summary>Takes in those of the next elements.</summary>
    public void Add(in Statistics later, FieldKind kind)
    {
        (IsKnown, HasBounds, NullCount) = (IsKnown && later.IsKnown, HasBounds && later.HasBounds, NullCount + later.NullCount);
        Enclose(kind, later.Least, later.Greatest);
        try
        {
            Sum =
                !Sum.IsPresent || !later.Sum.IsPresent ? default
                : kind.IsReal() ? Scalar.Of(Sum.Real + later.Sum.Real)
                : kind == FieldKind.Decimal ? Scalar.Of(Sum.Decimal + later.Sum.Decimal)
                : Scalar.Of(Sum.Whole + later.Sum.Whole);
        }
        catch (OverflowException)
        {
            Sum = default;
        }
    }

    public readonly Statistics Widen(FieldKind from, FieldKind to) =>
        from == to
            ? this
            : this with
            {
                First = Widening.Apply(from, to, First),
                Least = Widening.Apply(from, to, Least),
                Greatest = Widening.Apply(from, to, Greatest),
                Sum =
                    !Sum.IsPresent || from.IsReal() || to.IsWhole() ? Sum
                    : to.IsReal() ? Scalar.Of((double)Sum.Whole)
                    : default,
            };

    private static Scalar SumOf(RunBatch batch, FieldKind kind) =>
        kind.IsWhole() ? Scalar.Of(Sums.OfWholes(batch.Low, batch.Start, batch.FilledEnds(), kind == FieldKind.UInt64))
        : kind == FieldKind.Double ? Scalar.Of(SumOfDoubles(batch.Low, batch.Start, batch.FilledEnds()))
        : kind.IsReal() ? Scalar.Of(SumOfReals(batch, kind))
        : kind == FieldKind.Decimal ? SumOfDecimals(batch)
        : default;

    /// <summary>Doubles have a method of their own, whose loop has no call and so keeps the sum in a register.</summary>
    private static double SumOfDoubles(ReadOnlySpan<long> heads, long start, ReadOnlySpan<long> ends)
    {
        double sum = 0;
        for (int run = 0; run < heads.Length; start = ends[run++])
        {
            sum += BitConverter.Int64BitsToDouble(heads[run]) * (ends[run] - start);
        }

        return sum;
    }

    private static double SumOfReals(RunBatch batch, FieldKind kind)
    {
        ReadOnlySpan<long> heads = batch.Low;
        ReadOnlySpan<long> ends = batch.FilledEnds();
        (double sum, long start) = (0, batch.Start);
        for (int run = 0; run < heads.Length; start = ends[run++])
        {
            sum += Widening.RealOf(kind, heads[run]) * (ends[run] - start);
        }

        return sum;
    }

    /// <summary>A sum that overflows is absent.</summary>
    private static Scalar SumOfDecimals(RunBatch batch)
    {
        ReadOnlySpan<long> ends = batch.FilledEnds();
        (decimal sum, long start) = (0, batch.Start);
        try
        {
            for (int run = 0; run < batch.Count; start = ends[run++])
            {
                sum += batch.HeadAt(run, FieldKind.Decimal).Decimal * (ends[run] - start);
            }

            return Scalar.Of(sum);
        }
        catch (OverflowException)
        {
            return default;
        }
    }

    private void Enclose(FieldKind kind, in Scalar least, in Scalar greatest)
    {
        Least = least.IsPresent && (!Least.IsPresent || Order.Compare(kind, least, Least) < 0) ? least : Least;
        Greatest =
            greatest.IsPresent && (!Greatest.IsPresent || Order.Compare(kind, greatest, Greatest) > 0) ? greatest : Greatest;
    }
}
