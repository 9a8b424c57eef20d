using System.CommandLine;
using System.Globalization;
using DuckDB.NET.Data;
using Microsoft.Data.Sqlite;
using Succinct.RunLength;
using Succinct.Tables;

namespace Succinct.Benchmarks.Containers;

/// <summary>A dashboard's queries on a log of 4 million records, beside DuckDB and SQLite on one thread.</summary>
internal sealed class DashboardCommand : Command
{
    private const int Length = 4_000_000;
    private const long BucketTicks = 5 * TimeSpan.TicksPerMinute;

    private readonly Argument<DirectoryInfo> _tables = new Argument<DirectoryInfo>("tables")
    {
        Description = "The folder with lora_sensors and quotes.",
    }.AcceptExistingOnly();

    public DashboardCommand()
        : base("dashboard", "Measure queries on a log beside DuckDB and SQLite.")
    {
        Add(_tables);
        SetAction(parsed =>
        {
            string tables = parsed.GetRequiredValue(_tables).FullName;
            using var folder = new MemoryFolder();
            var table = new Table(Console.Out, "Table", "Query", "Ours", "Peer", "Ours : peer");
            List<double> ratios = [];
            Lora[] lora = Repeat(RealTables.ReadLora(tables), row => row.Time, (row, time) => row with { Time = time });
            new Queries<Lora>(folder["lora"], lora, Lora.Fields.Time, Lora.Fields.Device, Lora.Fields.Snr).Run(
                table,
                "lora_sensors",
                ratios
            );
            Quote[] quotes = Repeat(RealTables.ReadQuotes(tables), row => row.Time, (row, time) => row with { Time = time });
            new Queries<Quote>(folder["quotes"], quotes, Quote.Fields.Time, Quote.Fields.Exchange, Quote.Fields.Bid).Run(
                table,
                "quotes",
                ratios
            );
            table.Row("Both", "Geometric mean beside DuckDB", "", "", $"{Table.GeometricMean(ratios):F2}");
        });
    }

    /// <summary>The clock goes on from one copy to the next.</summary>
    private static T[] Repeat<T>(T[] once, Func<T, DateTime> timeOf, Func<T, DateTime, T> at)
    {
        TimeSpan period = timeOf(once[^1]) - timeOf(once[0]) + TimeSpan.FromSeconds(1);
        return
        [
            .. Enumerable
                .Range(0, Length)
                .Select(i => at(once[i % once.Length], timeOf(once[i % once.Length]).AddTicks(period.Ticks * (i / once.Length)))),
        ];
    }

    /// <summary>The peers get the three columns that the queries read.</summary>
    private sealed class Queries<T>(
        string path,
        T[] rows,
        RecordField<T, DateTime> time,
        RecordField<T, string> text,
        RecordField<T, double> number
    )
    {
        public void Run(Table table, string name, List<double> ratios)
        {
            (DateTime Time, string Text, double Number)[] columns;
            using (var log = RunLengthLog<T>.Open(path))
            {
                log.AddRange(rows);
                columns = [.. log.Snapshot().Field(time).Zip(log.Snapshot().Field(text), log.Snapshot().Field(number))];
            }

            using DuckDBConnection database = DuckDb.Open(path + ".duckdb");
            database.Run("CREATE TABLE t(time TIMESTAMP, text VARCHAR, number DOUBLE)");
            database.Fill(columns, (row, own) => row.AppendValue(own.Time).AppendValue(own.Text).AppendValue(own.Number));

            string usual = columns.CountBy(own => own.Text).MaxBy(pair => pair.Value).Key;
            double[] sorted = [.. columns.Select(own => own.Number).Order()];
            (double low, double high) = (sorted[Length / 4], sorted[3 * Length / 4]);
            (DateTime from, DateTime to) = (columns[Length / 2].Time, columns[6 * Length / 10].Time);
            const string Summary = "min(number), max(number), avg(number) FROM t GROUP BY 1";
            Race(
                "Maximum over a tenth of the time",
                view => [view.Field(number).Filter(view.Field(time).MatchesRange(from, to)).Max()],
                $"SELECT max(number) FROM t WHERE time >= '{from:yyyy-MM-dd HH:mm:ss.ffffff}' AND time < '{to:yyyy-MM-dd HH:mm:ss.ffffff}'"
            );
            Race(
                "Count with a string and a range",
                view => [view.Field(text).MatchesValue(usual).And(view.Field(number).MatchesRange(low, high)).OneCount],
                $"SELECT count(*) FROM t WHERE text = '{usual}' AND number >= {low:R}::DOUBLE AND number < {high:R}::DOUBLE"
            );
            Race(
                "By five minutes",
                view => Totals(view.Field(number).SummarizeBy(view.Field(time).Map(own => own.Ticks / BucketTicks).Snapshot())),
                $"SELECT time_bucket(INTERVAL 5 MINUTE, time), {Summary}"
            );
            Race("By a string", view => Totals(view.Field(number).SummarizeBy(view.Field(text))), $"SELECT text, {Summary}");
            Race(
                "Mean for one string",
                view => [view.Field(number).Filter(view.Field(text).MatchesValue(usual)).Average()],
                $"SELECT avg(number) FROM t WHERE text = '{usual}'"
            );
            LookUp(table, name, columns);

            void Race(string query, Func<RunLengthView<T>, double[]> ours, string statement)
            {
                (double[] own, double[] theirs) = (Ask(ours), Ask(database, statement));
                if (
                    own.Length != theirs.Length
                    || own.Zip(theirs).Any(pair => Math.Abs(pair.First - pair.Second) > 1e-9 * Math.Abs(pair.First))
                )
                {
                    throw new InvalidOperationException(
                        $"{query}: {string.Join(' ', own)}, and DuckDB has {string.Join(' ', theirs)}."
                    );
                }

                double[] times = Turns.Best(1e6, () => Ask(ours), () => Ask(database, statement));
                ratios.Add(times[0] / times[1]);
                table.Row(name, query, $"{times[0]:F1} ms", $"{times[1]:F1} ms", $"{ratios[^1]:F2}");
            }
        }

        /// <summary>The count of groups, and the sums of their minima, maxima and means.</summary>
        private static double[] Totals<TKey>(IReadOnlyList<GroupSummary<TKey, double, double>> groups) =>
            [groups.Count, groups.Sum(group => group.Min), groups.Sum(group => group.Max), groups.Sum(group => group.Average)];

        private static double[] Ask(DuckDBConnection database, string statement)
        {
            using DuckDBCommand command = database.CreateCommand();
            command.CommandText = statement;
            using DuckDBDataReader reader = command.ExecuteReader();
            double[] totals = new double[4];
            while (reader.Read())
            {
                if (reader.FieldCount == 1)
                {
                    return [Convert.ToDouble(reader.GetValue(0), CultureInfo.InvariantCulture)];
                }

                for (int column = 0; column < totals.Length; column++)
                {
                    totals[column] += column == 0 ? 1 : reader.GetDouble(column);
                }
            }

            return totals;
        }

        private double[] Ask(Func<RunLengthView<T>, double[]> query)
        {
            using var log = RunLengthLog<T>.Open(path);
            return query(log.Snapshot());
        }

        private void LookUp(Table table, string name, (DateTime Time, string Text, double Number)[] columns)
        {
            using var database = new SqliteConnection($"Data Source={path}.sqlite;Pooling=False");
            database.Open();
            using SqliteCommand command = database.CreateCommand();
            command.CommandText = "CREATE TABLE t(time INTEGER, text TEXT, number REAL); CREATE INDEX i ON t(time); BEGIN";
            command.ExecuteNonQuery();
            command.CommandText = "INSERT INTO t VALUES($time, $text, $number)";
            SqliteParameter[] parameters =
            [
                .. ((string[])["$time", "$text", "$number"]).Select(parameter => command.Parameters.AddWithValue(parameter, 0)),
            ];
            foreach ((DateTime Time, string Text, double Number) row in columns)
            {
                (parameters[0].Value, parameters[1].Value, parameters[2].Value) = (row.Time.Ticks, row.Text, row.Number);
                command.ExecuteNonQuery();
            }

            command.CommandText = "COMMIT";
            command.ExecuteNonQuery();
            command.CommandText = "SELECT number FROM t WHERE time >= $time ORDER BY time LIMIT 1";
            var random = new Random(1);
            DateTime[] wanted = [.. Enumerable.Range(0, 2000).Select(_ => columns[random.Next(Length)].Time)];
            using var log = RunLengthLog<T>.Open(path);
            _ = Ours() == Theirs() ? 0 : throw new InvalidOperationException("The look-ups differ from SQLite's.");
            double[] times = Turns.Best(1000.0 * wanted.Length, () => Ours(), () => Theirs());
            long before = GC.GetAllocatedBytesForCurrentThread();
            Ours();
            long bytes = (GC.GetAllocatedBytesForCurrentThread() - before) / wanted.Length;
            table.Row(
                name,
                $"A value by time, beside SQLite; it allocates {bytes} bytes",
                $"{times[0]:F1} µs",
                $"{times[1]:F1} µs",
                $"{times[0] / times[1]:F2}"
            );

            double Ours() =>
                wanted.Sum(moment =>
                    log.Snapshot() is var view ? view.Field(number)[view.Field(time).PartitionPoint(own => own < moment)] : 0
                );

            double Theirs() =>
                wanted.Sum(moment =>
                {
                    parameters[0].Value = moment.Ticks;
                    return (double)command.ExecuteScalar()!;
                });
        }
    }
}
