using System.Numerics;

namespace Succinct.RunLength.Internals.Aggregates;

/// <summary>What makes a group's summary of its totals, for each type of number.</summary>
internal static class GroupSummaries<TKey>
{
    public static Func<TKey, Totals<T>, GroupSummary<TKey, T, double>> Of<T>()
        where T : INumber<T> => (key, own) => new(key, own.Count, own.Least, own.Greatest, own.Sum / own.Count) { Sum = own.Sum };

    public static Func<TKey, Totals<T>, GroupSummary<TKey, T?, double?>> OfNullable<T>()
        where T : struct, INumber<T> =>
        (key, own) =>
            own.Count == 0
                ? new(key, 0, null, null, null) { Sum = 0 }
                : new(key, own.Count, own.Least, own.Greatest, own.Sum / own.Count) { Sum = own.Sum };

    public static Func<TKey, Totals<decimal>, GroupSummary<TKey, decimal, decimal>> OfDecimals() =>
        (key, own) => new(key, own.Count, own.Least, own.Greatest, own.Decimal / own.Count) { Sum = own.Decimal };

    public static Func<TKey, Totals<decimal>, GroupSummary<TKey, decimal?, decimal?>> OfNullableDecimals() =>
        (key, own) =>
            own.Count == 0
                ? new(key, 0, null, null, null) { Sum = 0 }
                : new(key, own.Count, own.Least, own.Greatest, own.Decimal / own.Count) { Sum = own.Decimal };
}
