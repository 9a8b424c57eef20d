using System.Globalization;
using Succinct.RunLength;

namespace Succinct.Benchmarks.Containers;

/// <summary>A question, as a query and in SQL. Both give some numbers for each row of the answer, and their sums have to agree.</summary>
/// <param name="Name">What it asks.</param>
/// <param name="Ours">Gives the count of rows, and then those sums.</param>
/// <param name="Statement">The SQL.</param>
/// <param name="Checked">The columns of its result that are summed.</param>
internal sealed record Question<T>(
    string Name,
    Func<RunLengthQuery<T>, double[]> Ours,
    string Statement,
    params string[] Checked
);

/// <summary>The fourteen questions of a dashboard, for any table with a time, a key, a second key and a number.</summary>
internal sealed record Dashboard<T, TOther>(
    RecordField<T, DateTime> Time,
    RecordField<T, string> Key,
    RecordField<T, TOther> Other,
    RecordField<T, double> Number,
    Func<T, DateTime> TimeOf,
    Func<T, double> NumberOf
)
{
    private static readonly TimeSpan FiveMinutes = TimeSpan.FromMinutes(5);

    /// <summary>The key that is asked for is the most frequent one, and the substring is its middle.</summary>
    public Question<T>[] QuestionsFor(RunLengthView<T> all)
    {
        RunLengthQuery<double> numbers = all.Query().Select(Number);
        string usual = all.Query().GroupBy(Key).Counts().MaxBy(pair => pair.Value).Key;
        string middle = usual.Length < 4 ? usual : usual[1..^1];
        double low = numbers.Quantile(0.25);
        double high = numbers.Quantile(0.75);
        double rare = numbers.Quantile(0.99);
        DateTime from = TimeOf(all[all.Length / 2]);
        DateTime to = TimeOf(all[6 * all.Length / 10]);
        DateTime since = TimeOf(all.Query().Where(Key.Is(usual)).Reverse().First()).AddHours(-1);
        string time = $"\"{Time}\"";
        string summary = $"min({Number}) AS a, max({Number}) AS b, avg({Number}) AS c FROM t GROUP BY ALL";
        string bucket = $"time_bucket(INTERVAL 5 MINUTE, {time})";
        return
        [
            new(
                "Maximum over a tenth of the time",
                query => [1, query.Where(Time.InRange(from, to)).Select(Number).Max()],
                $"SELECT max({Number}) AS a FROM t WHERE {time} >= {Sql(from)} AND {time} < {Sql(to)}",
                "a"
            ),
            new(
                "Count with a string and a range",
                query => [1, query.Where(Key.Is(usual) & Number.InRange(low, high)).LongCount()],
                $"SELECT count(*) AS a FROM t WHERE {Key} = '{usual}' AND {Number} >= {Sql(low)} AND {Number} < {Sql(high)}",
                "a"
            ),
            new(
                "Summary by five minutes",
                query => Sums(query.GroupBy(Time.Bucket(FiveMinutes)).Summarize(Number)),
                $"SELECT {bucket}, {summary}",
                ["a", "b", "c"]
            ),
            new("Summary by key", query => Sums(query.GroupBy(Key).Summarize(Number)), $"SELECT {Key}, {summary}", "a", "b", "c"),
            new(
                "Mean for one key",
                query => [1, query.Where(Key.Is(usual)).Select(Number).Average()],
                $"SELECT avg({Number}) AS a FROM t WHERE {Key} = '{usual}'",
                "a"
            ),
            new(
                "Latest record of each key",
                query => Sums(query.GroupBy(Key).MaxBy(Time), pair => TimeOf(pair.Value).TimeOfDay.Ticks),
                $"SELECT * FROM t WHERE rowid IN (SELECT arg_max(rowid, {time}) FROM t GROUP BY {Key})",
                Time.Name
            ),
            new(
                "One key's last hour, as records",
                query => Sums(query.Where(Time.AtLeast(since) & Key.Is(usual)), NumberOf),
                $"SELECT * FROM t WHERE {time} >= {Sql(since)} AND {Key} = '{usual}'",
                Number.Name
            ),
            new(
                "Summary by key and five minutes",
                query => Sums(query.GroupBy(Key, Time.Bucket(FiveMinutes)).Summarize(Number)),
                $"SELECT {Key}, {bucket}, {summary}",
                ["a", "b", "c"]
            ),
            new(
                "95th percentile by key",
                query => Sums(query.GroupBy(Key).Quantile(Number, 0.95), pair => pair.Value),
                $"SELECT {Key}, quantile_disc({Number}, 0.95) AS a FROM t GROUP BY ALL",
                "a"
            ),
            new(
                "Top ten",
                query => Sums(query.Top(10, Number), NumberOf),
                $"SELECT * FROM t ORDER BY {Number} DESC LIMIT 10",
                Number.Name
            ),
            new(
                "Counts by two keys",
                query => Sums(query.GroupBy(Key, Other).Counts(), pair => pair.Value),
                $"SELECT {Key}, {Other}, count(*) AS a FROM t GROUP BY ALL",
                "a"
            ),
            new(
                "Newest 50 of the highest 1%",
                query => Sums(query.Where(Number.AtLeast(rare)).Reverse().Take(50), row => TimeOf(row).TimeOfDay.Ticks),
                $"SELECT * FROM t WHERE {Number} >= {Sql(rare)} ORDER BY {time} DESC LIMIT 50",
                Time.Name
            ),
            new(
                "Count with a substring",
                query => [1, query.Where(Key.Contains(middle)).LongCount()],
                $"SELECT count(*) AS a FROM t WHERE contains({Key}, '{middle}')",
                "a"
            ),
            new(
                "Distinct keys",
                query => [1, query.Select(Key).DistinctCount()],
                $"SELECT count(DISTINCT {Key}) AS a FROM t",
                "a"
            ),
        ];
    }

    private static string Sql(DateTime time) =>
        string.Create(CultureInfo.InvariantCulture, $"'{time:yyyy-MM-dd HH:mm:ss.ffffff}'");

    private static string Sql(double number) => string.Create(CultureInfo.InvariantCulture, $"'{number:R}'::DOUBLE");

    private static double[] Sums<TRow>(IEnumerable<TRow> rows, Func<TRow, double> numberOf)
    {
        double[] sums = [0, 0];
        foreach (TRow row in rows)
        {
            sums[0]++;
            sums[1] += numberOf(row);
        }

        return sums;
    }

    private static double[] Sums<TKey>(IReadOnlyList<GroupSummary<TKey, double, double>> groups) =>
        [groups.Count, groups.Sum(group => group.Min), groups.Sum(group => group.Max), groups.Sum(group => group.Average)];
}
