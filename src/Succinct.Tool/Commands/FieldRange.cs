using System.ComponentModel;
using System.Globalization;
using Succinct.RunLength;

namespace Succinct.Tool.Commands;

/// <summary>Finds the elements whose field lies from one bound up to another. Either bound may be missing.</summary>
/// <param name="name">The field.</param>
/// <param name="from">The least value, as text.</param>
/// <param name="to">The first value that is too great, as text.</param>
/// <param name="skipped">The number of elements at the start that are left out.</param>
internal sealed class FieldRange(string name, string? from, string? to, long skipped) : IViewVisitor<IEnumerable<BitRun>>
{
    public IEnumerable<BitRun> Visit<T>(RunLengthView<T> view)
    {
        view = view.Slice(skipped, view.Length - skipped);
        T lower = Parse<T>(from ?? to!);
        T upper = Parse<T>(to ?? from!);
        if (from is null || to is null)
        {
            return RunsOf(view.Matches(IsWithin), skipped);
        }

        if (lower is not DateTime earliest || upper is not DateTime latest)
        {
            return RunsOf(view.MatchesRange(lower, upper), skipped);
        }

        // Statistics know clock readings. A local one is less than a day from its instant, so they still rule out most parts.
        LearnedBitVector near = view.MatchesRange((T)(object)AddDays(earliest, -1), (T)(object)AddDays(latest, 1));
        if (near.OneCount == 0)
        {
            return [];
        }

        long first = near.Select(0);
        return RunsOf(view.Slice(first, near.Select(near.OneCount - 1) + 1 - first).Matches(IsWithin), skipped + first);

        bool IsWithin(T value) =>
            IsOrdered(value) && (from is null || Compare(value, lower) >= 0) && (to is null || Compare(value, upper) < 0);
    }

    private static IEnumerable<BitRun> RunsOf(LearnedBitVector bits, long start) =>
        bits.OneRuns.Select(run => new BitRun(start + run.Start, run.Length));

    private static DateTime AddDays(DateTime time, int days) =>
        new(Math.Clamp(time.Ticks + (days * TimeSpan.TicksPerDay), 0, DateTime.MaxValue.Ticks));

    private static bool IsOrdered<T>(T value) =>
        value is Half half ? !Half.IsNaN(half) : value is not (null or double.NaN or float.NaN);

    private static int Compare<T>(T value, T bound) =>
        (value, bound) switch
        {
            (string text, string other) => string.CompareOrdinal(text, other),
            (DateTime { Kind: DateTimeKind.Local } local, DateTime { Kind: DateTimeKind.Utc } instant) => local
                .ToUniversalTime()
                .CompareTo(instant),
            _ => Comparer<T>.Default.Compare(value, bound),
        };

    /// <summary>A time with a zone becomes UTC. One without is a clock reading, and for instants one of UTC.</summary>
    private T Parse<T>(string text)
    {
        Type type = Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T);
        try
        {
            return (T)(
                type == typeof(DateTime)
                    ? DateTime.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal)
                : type == typeof(DateTimeOffset)
                    ? DateTimeOffset.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal)
                : TypeDescriptor.GetConverter(type).ConvertFromInvariantString(text)!
            );
        }
        catch (Exception exception) when (exception is FormatException or ArgumentException)
        {
            throw new FormatException($"'{text}' is no {type.Name}, as the values of the field {name} are.", exception);
        }
    }
}
