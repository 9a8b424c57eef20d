using Microsoft.Data.Sqlite;
using Succinct.RunLength;

namespace Succinct.Benchmarks.Containers;

/// <summary>The value at a random time, from an open log and from SQLite with an index.</summary>
internal static class LookUps
{
    public static void Race<T>(
        Table table,
        string name,
        string path,
        RecordField<T, DateTime> time,
        RecordField<T, double> number,
        (DateTime Time, string Text, double Number)[] columns
    )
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
        DateTime[] wanted = [.. Enumerable.Range(0, 2000).Select(_ => columns[random.Next(columns.Length)].Time)];
        using var log = RunLengthLog<T>.Open(path);
        if (Ours() != Theirs())
        {
            throw new InvalidOperationException("The look-ups differ from SQLite's.");
        }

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
