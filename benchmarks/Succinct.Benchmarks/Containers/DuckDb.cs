using DuckDB.NET.Data;

namespace Succinct.Benchmarks.Containers;

/// <summary>DuckDB on one thread, with one table named t.</summary>
internal static class DuckDb
{
    public static DuckDBConnection Open(string path)
    {
        var database = new DuckDBConnection($"Data Source={path};threads=1;autoinstall_known_extensions=false");
        database.Open();
        return database;
    }

    /// <summary>Runs a statement, and returns its rows.</summary>
    public static List<object[]> Run(this DuckDBConnection database, string statement)
    {
        using DuckDBCommand command = database.CreateCommand();
        command.CommandText = statement;
        using DuckDBDataReader reader = command.ExecuteReader();
        List<object[]> rows = [];
        while (reader.Read())
        {
            rows.Add(new object[reader.FieldCount]);
            reader.GetValues(rows[^1]);
        }

        return rows;
    }

    /// <summary>Appends rows, and has them compressed and written to the file.</summary>
    public static void Fill<T>(this DuckDBConnection database, IEnumerable<T> values, Action<IDuckDBAppenderRow, T> append)
    {
        using (DuckDBAppender appender = database.CreateAppender("t"))
        {
            foreach (T value in values)
            {
                IDuckDBAppenderRow row = appender.CreateRow();
                append(row, value);
                row.EndRow();
            }
        }

        database.Run("CHECKPOINT");
    }
}
