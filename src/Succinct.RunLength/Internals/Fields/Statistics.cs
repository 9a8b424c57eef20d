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

    /// <summary>Whether the values are times that are known to be all in UTC, all local or all unspecified.</summary>
    public bool HasOneTimeKind;

    /// <summary>The kind of the least time.</summary>
    public readonly TimeKind TimeKind => TimeKinds.Of(Least.Low);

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
            Sum = RunSums.Of(batch, kind),
            HasOneTimeKind =
                kind == FieldKind.DateTime && uint.PopCount((uint)TimeKinds.Of(new RunSlice(batch, 0, batch.Count))) <= 1,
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
        HasOneTimeKind &= later.HasOneTimeKind && (!Least.IsPresent || !later.Least.IsPresent || TimeKind == later.TimeKind);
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

    private void Enclose(FieldKind kind, in Scalar least, in Scalar greatest)
    {
        Least = least.IsPresent && (!Least.IsPresent || Order.Compare(kind, least, Least) < 0) ? least : Least;
        Greatest =
            greatest.IsPresent && (!Greatest.IsPresent || Order.Compare(kind, greatest, Greatest) > 0) ? greatest : Greatest;
    }
}
