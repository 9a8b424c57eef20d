using System.Reflection;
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

    /// <summary>Makes the table of some records, with a column for each property.</summary>
    public static void CreateTable<T>(this DuckDBConnection database, IEnumerable<T> records)
    {
        PropertyInfo[] properties = typeof(T).GetProperties();
        database.Run(
            $"CREATE TABLE t({string.Join(", ", properties.Select(own => $"\"{own.Name}\" {TypeOf(own.PropertyType)}"))})"
        );
        database.Fill(records, (row, record) =>
        {
            object boxed = record!;
            foreach (PropertyInfo property in properties)
            {
                _ = property.GetValue(boxed) switch
                {
                    DateTime time => row.AppendValue(time),
                    string text => row.AppendValue(text),
                    int whole => row.AppendValue(whole),
                    long whole => row.AppendValue(whole),
                    double real => row.AppendValue(real),
                    Guid id => row.AppendValue(id),
                    _ => row.AppendNullValue(),
                };
            }
        });

        static string TypeOf(Type type) =>
            (Nullable.GetUnderlyingType(type) ?? type).Name switch
            {
                nameof(DateTime) => "TIMESTAMP",
                nameof(String) => "VARCHAR",
                nameof(Int32) => "INTEGER",
                nameof(Int64) => "BIGINT",
                nameof(Double) => "DOUBLE",
                nameof(Guid) => "UUID",
                var other => throw new NotSupportedException($"The benchmarks have no column for {other}."),
            };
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
