using Succinct.RunLength;
using F = Succinct.Tests.Queries.Sample.Fields;

namespace Succinct.Tests.Queries;

/// <summary>A condition, and the function that it has to agree with.</summary>
internal sealed record Mirrored(RecordCondition<Sample> Ours, Func<Sample, bool> Model);

/// <summary>Generates nested conditions on samples.</summary>
internal sealed class Conditions(Random random, int length, DateTimeKind[] kinds)
{
    public Mirrored Next(int depth)
    {
        if (depth == 0)
        {
            return Leaf();
        }

        Mirrored a = Next(depth - 1);
        Mirrored b = Next(random.Next(depth));
        return random.Next(3) switch
        {
            0 => new(a.Ours & b.Ours, sample => a.Model(sample) && b.Model(sample)),
            1 => new(a.Ours | b.Ours, sample => a.Model(sample) || b.Model(sample)),
            _ => new(!a.Ours, sample => !a.Model(sample)),
        };
    }

    private static int CompareTimes(DateTime a, DateTime b) =>
        (a.Kind, b.Kind) is (DateTimeKind.Local, DateTimeKind.Utc) or (DateTimeKind.Utc, DateTimeKind.Local)
            ? a.ToUniversalTime().CompareTo(b.ToUniversalTime())
            : a.CompareTo(b);

    private Sample Any() => Samples.Any(random, random.Next(length + 1), random.Pick(kinds));

    private Mirrored Leaf()
    {
        string text = random.Pick("", "a", "B", "n00", "z");
        StringComparison comparison = random.Pick(StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase);
        return random.Next(9) switch
        {
            0 or 1 => Comparison(F.Time, sample => sample.Time, CompareTimes),
            2 => Comparison(F.Name, sample => sample.Name, string.CompareOrdinal),
            3 => Comparison(F.Real, sample => sample.Real, Comparer<double>.Default.Compare),
            4 => Comparison(F.Whole, sample => sample.Whole, Nullable.Compare),
            5 => Comparison(F.Price, sample => sample.Price, Nullable.Compare),
            6 when text.Length % 2 == 0 => new(F.Name.StartsWith(text, comparison), own =>
                own.Name?.StartsWith(text, comparison) == true
            ),
            6 => new(F.Name.Contains(text, comparison), own => own.Name?.Contains(text, comparison) == true),

            // The function would throw for a record that the first condition has ruled out.
            7 => new(!F.Name.Is(null) & F.Name.Matches(name => name!.Length == 1), own => own.Name?.Length == 1),
            _ => new(RecordField.Element<Sample>().Matches(own => own.Whole > own.Real), own => own.Whole > own.Real),
        };
    }

    private Mirrored Comparison<T>(RecordField<Sample, T> field, Func<Sample, T> valueOf, Comparison<T> compare)
    {
        T a = valueOf(Any());
        T b = valueOf(Any());
        T[] some = [.. Enumerable.Range(0, random.Pick(0, 2, 9)).Select(_ => valueOf(Any()))];
        return random.Next(7) switch
        {
            0 => new(field.Is(a), own => compare(valueOf(own), a) == 0),
            1 => new(field.IsAnyOf(some), own => some.Any(value => compare(valueOf(own), value) == 0)),
            2 => new(field.AtLeast(a), own => Order(own, a) >= 0),
            3 => new(field.Above(a), own => Order(own, a) > 0),
            4 => new(field.AtMost(a), own => Order(own, a) <= 0),
            5 => new(field.Below(a), own => Order(own, a) < 0),
            _ => new(field.InRange(a, b), own => Order(own, a) >= 0 && Order(own, b) < 0),
        };

        int? Order(Sample own, T bound) =>
            valueOf(own) is null or double.NaN || bound is null or double.NaN ? null : compare(valueOf(own), bound);
    }
}
