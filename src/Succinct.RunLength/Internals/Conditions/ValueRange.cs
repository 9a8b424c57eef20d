using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Conditions;

/// <summary>One end of a range of values.</summary>
internal sealed record Bound<T>(T Value, bool IsIncluded)
{
    public Scalar Scalar => FieldCodec<T>.ToScalar(Value);

    /// <summary>Null and NaN bound no range.</summary>
    public bool IsComparable => Value is not null && !(FieldCodec<T>.Kind.IsReal() && Order.IsNaN(FieldCodec<T>.Kind, Scalar));
}

/// <summary>The values between two bounds, either of which may be absent. No null lies in it.</summary>
internal sealed record ValueRange<T>(Bound<T>? Lower, Bound<T>? Upper)
{
    private static FieldKind Kind => FieldCodec<T>.Kind;

    /// <param name="convertsTimes">Whether a local time and a UTC time compare by their instants.</param>
    public IHeadTest CreateTest(bool convertsTimes)
    {
        if (Kind is FieldKind.Guid or FieldKind.Int128 or FieldKind.UInt128 && Lower is { IsIncluded: true } && Lower == Upper)
        {
            return new LimbsTest(Lower.Scalar, Judge);
        }

        if (!Kind.HasKeys())
        {
            return new PredicateTest<T>(value => Contains(value, Ordering<T>.Compare), Judge)
            {
                Search =
                    Lower is { Value: string text, IsIncluded: true } && Lower == Upper
                        ? new TextSearch(text, TextPlace.Whole, StringComparison.Ordinal)
                        : null,
            };
        }

        // An absent bound does not let NaN in. A bound that is left out may leave no key at all.
        Int128 least = Kind.IsReal() ? Order.KeyOfNaN + 1 : long.MinValue;
        Int128 greatest = long.MaxValue;
        TimeKind timeKinds = TimeKind.None;
        if (Lower is not null)
        {
            least = (Int128)Order.KeyOf(Kind, Lower.Scalar.Low) + (Lower.IsIncluded ? 0 : 1);
            timeKinds |= TimeKinds.Of(Lower.Scalar.Low);
        }

        if (Upper is not null)
        {
            greatest = (Int128)Order.KeyOf(Kind, Upper.Scalar.Low) - (Upper.IsIncluded ? 0 : 1);
            timeKinds |= TimeKinds.Of(Upper.Scalar.Low);
        }

        KeyRangeTest byKeys =
            least > long.MaxValue || greatest < long.MinValue ? new(Kind, 1, 0) : new(Kind, (long)least, (long)greatest);
        return convertsTimes && Kind == FieldKind.DateTime && timeKinds != TimeKind.Unspecified && TimeKinds.Matter
            ? new ZonedTimeTest(timeKinds, byKeys, new PredicateTest<T>(value => Contains(value, CompareTimes)))
            : byKeys;
    }

    private static int CompareTimes(T a, T b) => ZonedTimeTest.Compare((DateTime)(object)a!, (DateTime)(object)b!);

    private bool Contains(T value, Comparison<T> compare) =>
        value is not null && !IsBelow(value, compare) && !IsAbove(value, compare);

    private bool IsBelow(T value, Comparison<T> compare) =>
        Lower is not null && compare(value, Lower.Value) < (Lower.IsIncluded ? 0 : 1);

    private bool IsAbove(T value, Comparison<T> compare) =>
        Upper is not null && compare(value, Upper.Value) > (Upper.IsIncluded ? 0 : -1);

    private bool? Judge(Stretch stretch)
    {
        Statistics known = stretch.Statistics;
        if (!known.HasBounds || !known.Least.IsPresent)
        {
            return known.HasBounds ? false : null;
        }

        T least = FieldCodec<T>.FromScalar(known.Least);
        T greatest = FieldCodec<T>.FromScalar(known.Greatest);
        Comparison<T> compare = Ordering<T>.Compare;
        if (IsBelow(greatest, compare) || IsAbove(least, compare))
        {
            return false;
        }

        return known.NullCount == 0 && Contains(least, compare) && Contains(greatest, compare) ? true : null;
    }
}
