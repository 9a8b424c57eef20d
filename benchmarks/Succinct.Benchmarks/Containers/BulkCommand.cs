using System.CommandLine;
using System.Globalization;
using DuckDB.NET.Data;
using Succinct.RunLength;
using Succinct.Tables;

namespace Succinct.Benchmarks.Containers;

/// <summary>Reading and writing whole columns, beside ParquetSharp and DuckDB on one thread.</summary>
internal sealed class BulkCommand : Command
{
    private const int Length = 2_000_000;

    private static readonly string[] Names = ["trade_time", "trade_size", "gold_bid", "city_temp"];

    private readonly Argument<FileInfo> _index = new Argument<FileInfo>("index.tsv")
    {
        Description = "Names trade_time, trade_size, gold_bid and city_temp, which lie beside it.",
    }.AcceptExistingOnly();
    private readonly Option<DirectoryInfo> _airTraffic = new Option<DirectoryInfo>("--air-traffic")
    {
        Description = "The folder with air_traffic, whose two columns of doubles are measured too.",
    }.AcceptExistingOnly();

    public BulkCommand()
        : base("bulk", "Measure whole columns beside ParquetSharp and DuckDB.")
    {
        Add(_index);
        Add(_airTraffic);
        SetAction(parsed =>
        {
            using var folder = new MemoryFolder();
            Series[] all = [.. Series.All(parsed.GetRequiredValue(_index)).Where(series => Names.Contains(series.Name))];
            var table = new Table(
                Console.Out,
                "ns a value, and times the peer's",
                "Open and `CopyTo`",
                "`Load`",
                "`Save`",
                "`AddRange`",
                "`CopyTo`",
                "`foreach`"
            );
            List<(double Ours, double Theirs)[]> rows = [];

            // The first column of each type is measured twice, since the JIT is still at work the first time.
            foreach (Series series in all.DistinctBy(series => series.Type))
            {
                using var scratch = new MemoryFolder();
                Measure(series, scratch);
            }

            foreach (Series series in all)
            {
                rows.Add(Measure(series, folder));
                table.Row([series.Name, .. rows[^1].Select(Describe)]);
            }

            table.Row([
                "Geometric mean",
                .. rows[0].Select((_, work) => Describe((Mean(row => row[work].Ours), Mean(row => row[work].Theirs)))),
            ]);

            if (parsed.GetValue(_airTraffic) is DirectoryInfo queries)
            {
                Flight[] flights = RealTables.ReadAirTraffic(queries.FullName);
                double[] altitudes = Array.ConvertAll(flights, flight => flight.Altitude);
                double[] speeds = Array.ConvertAll(flights, flight => flight.Groundspeed);
                table.Row(["altitude", .. Measure("altitude", altitudes, folder).Select(Describe)]);
                table.Row(["groundspeed", .. Measure("groundspeed", speeds, folder).Select(Describe)]);
            }

            double Mean(Func<(double Ours, double Theirs)[], double> time) => Table.GeometricMean(rows.Select(time));
        });
    }

    private static string Describe((double Ours, double Theirs) times) => $"{times.Ours:F2}, {times.Ours / times.Theirs:F2}";

    private static (double, double)[] Measure(Series series, MemoryFolder folder) =>
        series.Type == "long"
            ? Measure(series.Name, series.Read(text => long.Parse(text, CultureInfo.InvariantCulture)), folder)
            : Measure(series.Name, series.Read(text => double.Parse(text, CultureInfo.InvariantCulture)), folder);

    private static (double, double)[] Measure<T>(string name, T[] once, MemoryFolder folder)
        where T : unmanaged, System.Numerics.INumber<T>
    {
        T[] values = [.. Enumerable.Range(0, Length).Select(index => once[index % once.Length])];
        var copy = new T[Length];
        var vector = RunLengthVector.Create<T>(values);
        var parquet = new ParquetColumn<T>(values, rowGroupLength: once.Length);
        (string ours, string theirs) = (folder[name], folder[name + ".parquet"]);
        using var stream = new MemoryStream();
        vector.Save(ours);
        parquet.Write(stream);
        File.WriteAllBytes(theirs, stream.ToArray());
        using DuckDBConnection database = DuckDb.Open(folder[name + ".duckdb"]);
        database.Run($"CREATE TABLE t(v {(typeof(T) == typeof(long) ? "BIGINT" : "DOUBLE")})");
        database.Fill(values, (row, value) =>
            _ = value is long whole ? row.AppendValue(whole) : row.AppendValue(double.CreateChecked(value))
        );

        Func<object?>[] copies = [ReadFile, () => ParquetColumn<T>.Read(theirs, copy), CopyFromMemory];
        foreach (Func<object?> fill in copies)
        {
            Array.Clear(copy);
            if (!((T[])fill()!).SequenceEqual(values))
            {
                throw new InvalidOperationException($"{name} was misread.");
            }
        }

        double[] times = Turns.Best(
            Length,
            [
                .. copies,
                () => RunLengthVector<T>.Load(ours),
                () => Rewound(vector.Save),
                () => Rewound(parquet.Write),
                () => RunLengthVector.Create<T>(values),
                () => database.Run("SELECT sum(v) FROM t"),
                () => SumByForeach(vector),
                () => SumByReader<T>(database),
            ]
        );
        return
        [
            (times[0], times[1]),
            (times[3], times[1]),
            (times[4], times[5]),
            (times[6], times[5]),
            (times[2], times[7]),
            (times[8], times[9]),
        ];

        T[] ReadFile()
        {
            using var file = RunLengthFile<T>.Open(ours);
            file.View.CopyTo(0, copy);
            return copy;
        }

        T[] CopyFromMemory()
        {
            vector.CopyTo(copy);
            return copy;
        }

        Stream Rewound(Action<Stream> write)
        {
            stream.SetLength(0);
            write(stream);
            return stream;
        }
    }

    private static T SumByForeach<T>(RunLengthVector<T> vector)
        where T : System.Numerics.INumber<T>
    {
        T sum = T.Zero;
        foreach (T value in vector)
        {
            sum += value;
        }

        return sum;
    }

    private static T SumByReader<T>(DuckDBConnection database)
        where T : System.Numerics.INumber<T>
    {
        using DuckDBCommand command = database.CreateCommand();
        command.CommandText = "SELECT v FROM t";
        command.UseStreamingMode = true;
        using DuckDBDataReader reader = command.ExecuteReader();
        T sum = T.Zero;
        while (reader.Read())
        {
            sum += reader.GetFieldValue<T>(0);
        }

        return sum;
    }
}
