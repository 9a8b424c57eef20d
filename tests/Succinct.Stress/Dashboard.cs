using System.Runtime.CompilerServices;
using Succinct.RunLength;
using F = Succinct.Stress.Measurement.Fields;

namespace Succinct.Stress;

[RunLengthRecord]
internal partial record struct Measurement(DateTime Time, string Sensor, string Site, double? Celsius, decimal Cost);

/// <summary>Asks a log each kind of question, and LINQ too. Under Native AOT it shows that none needs the JIT.</summary>
internal static class Dashboard
{
    public static void Ask(string folder)
    {
        Measurement[] rows =
        [
            .. Enumerable
                .Range(0, 30_000)
                .Select(i => new Measurement(
                    DateTime.UnixEpoch.AddSeconds(i),
                    $"s{i % 7}",
                    $"p{i / 9000}",
                    i % 5 == 0 ? null : i * 37 % 400 / 4.0,
                    i % 9
                )),
        ];
        using var log = RunLengthLog<Measurement>.Open(folder);
        log.AddRange(rows);
        RunLengthQuery<Measurement> all = log.Query();
        DateTime since = rows[^3600].Time;
        TimeSpan width = TimeSpan.FromMinutes(5);
        Same(
            [all.Where(F.Time.InRange(since, rows[^9].Time)).Select(F.Celsius).Max()],
            [rows[^3600..^9].Max(row => row.Celsius)]
        );
        Same(
            [all.Where(F.Sensor.Is("s1") & F.Celsius.Below(9)).LongCount()],
            [rows.LongCount(row => row is { Sensor: "s1", Celsius: < 9 })]
        );
        Same(
            [all.Where(F.Sensor.Is("s1")).Select(F.Celsius).Average()],
            [rows.Where(row => row.Sensor == "s1").Average(row => row.Celsius)]
        );
        Same(
            all.GroupBy(F.Time.Bucket(width)).Summarize(F.Cost).Select(own => own.Sum),
            rows.Chunk(300).Select(own => own.Sum(row => row.Cost))
        );
        Same(
            all.GroupBy(F.Sensor).Summarize(F.Celsius).Select(own => own.Min),
            rows.GroupBy(row => row.Sensor, (_, own) => own.Min(row => row.Celsius))
        );
        Same(
            all.GroupBy(F.Sensor).MaxBy(F.Time).Select(own => own.Value),
            rows.GroupBy(row => row.Sensor, (_, own) => own.Last())
        );
        Same(all.Where(F.Time.AtLeast(since) & F.Sensor.Is("s2")), rows[^3600..].Where(row => row.Sensor == "s2"));
        Same([all.GroupBy(F.Sensor, F.Time.Bucket(width)).Summarize(F.Celsius).Count], [700]);
        Same(
            all.GroupBy(F.Site).Quantile(F.Celsius, 1).Select(own => own.Value),
            rows.Chunk(9000).Select(own => own.Max(row => row.Celsius))
        );
        Same(all.Top(10, F.Celsius), rows.OrderByDescending(row => row.Celsius).Take(10));
        Same(
            all.GroupBy(F.Sensor, F.Site).Counts().Select(own => own.Value),
            rows.GroupBy(row => (row.Sensor, row.Site), (_, own) => own.LongCount())
        );
        Same(all.Where(F.Celsius.Is(null)).Reverse().Take(50), rows.Where(row => row.Celsius is null).Reverse().Take(50));
        Same([all.Where(F.Site.Contains("3")).LongCount(), all.Select(F.Sensor).DistinctCount()], [3000, 7]);
    }

    private static void Same<T>(
        IEnumerable<T> ours,
        IEnumerable<T> linq,
        [CallerArgumentExpression(nameof(ours))] string query = ""
    )
    {
        if (!ours.SequenceEqual(linq))
        {
            throw new InvalidOperationException($"Wrong: {query}.");
        }
    }
}
