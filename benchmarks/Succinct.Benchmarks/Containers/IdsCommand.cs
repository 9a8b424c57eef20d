using System.CommandLine;
using DuckDB.NET.Data;
using Microsoft.Data.Sqlite;
using Succinct.RunLength;

namespace Succinct.Benchmarks.Containers;

[RunLengthRecord]
internal partial record struct Traced([RunLengthIndexed] Guid Trace, long Number);

[RunLengthRecord]
internal partial record struct Untraced(Guid Trace, long Number);

/// <summary>Finds one of 4 million random ids in an open log, in DuckDB on one thread, and in SQLite with an index.</summary>
internal sealed class IdsCommand : Command
{
    private const int Length = 4_000_000;

    public IdsCommand()
        : base("ids", "Measure look-ups by id beside DuckDB and SQLite.") => SetAction(_ => Race());

    private static void Race()
    {
        var random = new Random(1);
        byte[] bytes = new byte[16 * Length];
        random.NextBytes(bytes);
        Traced[] rows = [.. bytes.Chunk(16).Select((id, number) => new Traced(new Guid(id), number))];
        Guid[] sought = [.. random.GetItems(rows, 20).Select(row => row.Trace)];
        using var folder = new MemoryFolder();
        using var indexed = RunLengthLog<Traced>.Open(folder["indexed"]);
        using var plain = RunLengthLog<Untraced>.Open(folder["plain"]);
        using DuckDBConnection duck = DuckDb.Open(folder["duckdb"]);
        using var sqlite = new SqliteConnection($"Data Source={folder["sqlite"]};Pooling=False");
        indexed.AddRange(rows);
        indexed.Flush();
        plain.AddRange(Array.ConvertAll(rows, row => new Untraced(row.Trace, row.Number)));
        plain.Flush();
        duck.CreateTable(rows);
        using SqliteCommand select = Fill(sqlite, rows);
        (string Name, string Path, Func<Guid, long> Find)[] rivals =
        [
            ("The log, with `[RunLengthIndexed]`", "indexed", id =>
                indexed.Query().Where(Traced.Fields.Trace.Is(id)).Sum(row => row.Number)
            ),
            ("The log, without", "plain", id => plain.Query().Where(Untraced.Fields.Trace.Is(id)).Sum(row => row.Number)),
            ("DuckDB", "duckdb", id => (long)duck.Run($"SELECT * FROM t WHERE Trace = '{id}'::UUID").Single()[1]),
            ("SQLite, with an index", "sqlite", FindInSqlite),
        ];
        if (rivals.Select(rival => sought.Sum(rival.Find)).Distinct().Count() > 1)
        {
            throw new InvalidOperationException("The look-ups differ.");
        }

        double[] times = Turns.Best(
            1e6 * sought.Length,
            [.. rivals.Select(rival => (Func<object?>)(() => sought.Sum(rival.Find)))]
        );
        var table = new Table(Console.Out, "Store", "ms a look-up", "Time : DuckDB", "Bytes a record");
        for (int i = 0; i < rivals.Length; i++)
        {
            table.Row(
                rivals[i].Name,
                $"{times[i]:F3}",
                $"{times[i] / times[2]:F3}",
                $"{(double)SizeOf(folder[rivals[i].Path]) / Length:F2}"
            );
        }

        long FindInSqlite(Guid id)
        {
            select.Parameters[0].Value = id.ToByteArray();
            return (long)select.ExecuteScalar()!;
        }
    }

    private static long SizeOf(string path) =>
        Directory.Exists(path) ? new DirectoryInfo(path).GetFiles().Sum(file => file.Length) : new FileInfo(path).Length;

    /// <summary>Makes the table, and returns the command that finds an id.</summary>
    private static SqliteCommand Fill(SqliteConnection database, Traced[] rows)
    {
        database.Open();
        SqliteCommand command = database.CreateCommand();
        command.CommandText = "CREATE TABLE t(trace BLOB, number INTEGER); BEGIN";
        command.ExecuteNonQuery();
        command.CommandText = "INSERT INTO t VALUES($trace, $number)";
        SqliteParameter trace = command.Parameters.AddWithValue("$trace", 0);
        SqliteParameter number = command.Parameters.AddWithValue("$number", 0);
        foreach (Traced row in rows)
        {
            trace.Value = row.Trace.ToByteArray();
            number.Value = row.Number;
            command.ExecuteNonQuery();
        }

        command.CommandText = "COMMIT; CREATE INDEX i ON t(trace)";
        command.ExecuteNonQuery();
        command.CommandText = "SELECT number FROM t WHERE trace = $trace";
        return command;
    }
}
