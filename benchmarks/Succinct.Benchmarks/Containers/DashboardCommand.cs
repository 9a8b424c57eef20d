using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using DuckDB.NET.Data;
using Succinct.RunLength;
using Succinct.Tables;

namespace Succinct.Benchmarks.Containers;

/// <summary>A dashboard's queries on a log of 4 million records, beside DuckDB and SQLite on one thread.</summary>
internal sealed class DashboardCommand : Command
{
    private const int Length = 4_000_000;

    private static readonly Dashboard<Lora, string> OfLora = new(
        Lora.Fields.Time,
        Lora.Fields.Device,
        Lora.Fields.Gateway,
        Lora.Fields.Snr,
        row => row.Time,
        row => row.Snr
    );

    private static readonly Dashboard<Quote, int> OfQuotes = new(
        Quote.Fields.Time,
        Quote.Fields.Exchange,
        Quote.Fields.BidSize,
        Quote.Fields.Bid,
        row => row.Time,
        row => row.Bid
    );

    private static readonly Dashboard<Flight, string> OfFlights = new(
        Flight.Fields.Time,
        Flight.Fields.Icao24,
        Flight.Fields.Callsign,
        Flight.Fields.Groundspeed,
        row => row.Time,
        row => row.Groundspeed
    );

    private readonly Argument<DirectoryInfo> _tables = new Argument<DirectoryInfo>("tables")
    {
        Description = "The folder with lora_sensors and quotes. A folder 'queries' beside it has air_traffic.",
    }.AcceptExistingOnly();
    private readonly Option<DirectoryInfo> _huge = new("--huge")
    {
        Description = "Query 10^9 quotes in a log in this folder instead. Set DOTNET_GCHeapHardLimit to bound the heap.",
    };

    public DashboardCommand()
        : base("dashboard", "Measure queries on a log beside DuckDB and SQLite.")
    {
        Add(_tables);
        Add(_huge);
        SetAction(parsed =>
        {
            string tables = parsed.GetRequiredValue(_tables).FullName;
            if (parsed.GetValue(_huge) is DirectoryInfo folder)
            {
                Huge(tables, folder.FullName);
                return;
            }

            var table = new Table(Console.Out, "Table", "Query", "Ours", "Peer", "Ours : peer");
            Flight[] flights = RealTables.ReadAirTraffic(Path.Join(tables, "..", "queries"));
            Race(table, "lora_sensors", OfLora, RealTables.ReadLora(tables), (row, time) => row with { Time = time });
            Race(table, "quotes", OfQuotes, RealTables.ReadQuotes(tables), (row, time) => row with { Time = time });
            Race(table, "air_traffic", OfFlights, flights, (row, time) => row with { Time = time });
        });
    }

    /// <summary>The clock goes on from one copy to the next.</summary>
    private static IEnumerable<T> Repeat<T>(T[] once, int length, Func<T, DateTime> timeOf, Func<T, DateTime, T> at)
    {
        TimeSpan period = timeOf(once[^1]) - timeOf(once[0]) + TimeSpan.FromSeconds(1);
        return Enumerable
            .Range(0, length)
            .Select(i => at(once[i % once.Length], timeOf(once[i % once.Length]).AddTicks(period.Ticks * (i / once.Length))));
    }

    private static void Race<T, TOther>(
        Table table,
        string name,
        Dashboard<T, TOther> dashboard,
        T[] once,
        Func<T, DateTime, T> at
    )
    {
        using var folder = new MemoryFolder();
        using DuckDBConnection database = DuckDb.Open(folder["duckdb"]);
        T[] rows = [.. Repeat(once, Length, dashboard.TimeOf, at)];
        Question<T>[] questions;
        (DateTime, string, double)[] columns;
        database.CreateTable(rows);
        using (var log = RunLengthLog<T>.Open(folder["log"]))
        {
            log.AddRange(rows);
            RunLengthView<T> all = log.Snapshot();
            questions = dashboard.QuestionsFor(all);
            columns = [.. all.Field(dashboard.Time).Zip(all.Field(dashboard.Key), all.Field(dashboard.Number))];
        }

        List<double> ratios = [];
        foreach (Question<T> question in questions)
        {
            double[] own = Ask(question);
            double[] theirs = AskPeer(database, question);
            if (own.Zip(theirs).Any(pair => Math.Abs(pair.First - pair.Second) > 1e-9 * Math.Abs(pair.First)))
            {
                throw new InvalidOperationException(
                    $"{question.Name}: {string.Join(' ', own)}, and DuckDB has {string.Join(' ', theirs)}."
                );
            }

            double[] times = Turns.Best(1e6, () => Ask(question), () => AskPeer(database, question));
            ratios.Add(times[0] / times[1]);
            table.Row(name, question.Name, $"{times[0]:F1} ms", $"{times[1]:F1} ms", $"{ratios[^1]:F2}");
        }

        table.Row(name, "Geometric mean beside DuckDB", "", "", $"{Table.GeometricMean(ratios):F2}");
        LookUps.Race(table, name, folder["log"], dashboard.Time, dashboard.Number, columns);

        double[] Ask(Question<T> question)
        {
            using var log = RunLengthLog<T>.Open(folder["log"]);
            return question.Ours(log.Query());
        }
    }

    /// <summary>It fetches only the columns that are checked.</summary>
    private static double[] AskPeer<T>(DuckDBConnection database, Question<T> question)
    {
        using DuckDBCommand command = database.CreateCommand();
        command.CommandText = question.Statement;
        using DuckDBDataReader reader = command.ExecuteReader();
        int[] columns = Array.ConvertAll(question.Checked, reader.GetOrdinal);
        Type[] types = Array.ConvertAll(columns, reader.GetFieldType);
        double[] sums = new double[1 + columns.Length];
        while (reader.Read())
        {
            sums[0]++;
            for (int next = 0; next < columns.Length; next++)
            {
                sums[1 + next] +=
                    types[next] == typeof(double) ? reader.GetDouble(columns[next])
                    : types[next] == typeof(DateTime) ? reader.GetDateTime(columns[next]).TimeOfDay.Ticks
                    : Convert.ToDouble(reader.GetValue(columns[next]), CultureInfo.InvariantCulture);
            }
        }

        return sums;
    }

    /// <summary>
    /// The quotes come a millisecond apart, so that the groups fit the heap. The quantile is of the newest million, since it takes
    /// 8 bytes for each value.
    /// </summary>
    private static void Huge(string tables, string folder)
    {
        const int Count = 1_000_000_000;
        const int Newest = 1_000_000;
        using var log = RunLengthLog<Quote>.Open(folder);
        if (log.Length == 0)
        {
            Quote[] once = RealTables.ReadQuotes(tables);
            IEnumerable<Quote> quotes = Enumerable
                .Range(0, Count)
                .Select(i => once[i % once.Length] with { Time = once[0].Time.AddTicks(10_000L * i) });
            foreach (Quote[] some in quotes.Chunk(1000))
            {
                log.AddRange(some);
            }

            Console.WriteLine("The log is written. Run this again to query it.");
            return;
        }

        var table = new Table(Console.Out, "Query", "Seconds", "Rows");
        foreach (Question<Quote> question in OfQuotes.QuestionsFor(log.Snapshot()[^Newest..]))
        {
            long start = Stopwatch.GetTimestamp();
            double[] answer = question.Ours(
                question.Statement.Contains("quantile") ? log.Query().Skip(Count - Newest) : log.Query()
            );
            table.Row(question.Name, $"{Stopwatch.GetElapsedTime(start).TotalSeconds:F2}", $"{answer[0]:N0}");
        }
    }
}
