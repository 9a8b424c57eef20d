using System.CommandLine;
using System.Globalization;
using DuckDB.NET.Data;
using Succinct.RunLength;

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

    public BulkCommand()
        : base("bulk", "Measure whole columns beside ParquetSharp and DuckDB.")
    {
        Add(_index);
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

            double Mean(Func<(double Ours, double Theirs)[], double> time) => Table.GeometricMean(rows.Select(time));
        });
    }

    private static string Describe((double Ours, double Theirs) times) => $"{times.Ours:F2}, {times.Ours / times.Theirs:F2}";

    private static (double, double)[] Measure(Series series, MemoryFolder folder) =>
        series.Type == "long" ? Measure<long>(series, folder) : Measure<double>(series, folder);

    private static (double, double)[] Measure<T>(Series series, MemoryFolder folder)
        where T : unmanaged, System.Numerics.INumber<T>
    {
        T[] once = series.Read(text => T.Parse(text, CultureInfo.InvariantCulture));
        T[] values = [.. Enumerable.Range(0, Length).Select(index => once[index % once.Length])];
        var copy = new T[Length];
        var vector = RunLengthVector.Create<T>(values);
        var parquet = new ParquetColumn<T>(values, rowGroupLength: once.Length);
        (string ours, string theirs) = (folder[series.Name], folder[series.Name + ".parquet"]);
        using var stream = new MemoryStream();
        vector.Save(ours);
        parquet.Write(stream);
        File.WriteAllBytes(theirs, stream.ToArray());
        using DuckDBConnection database = DuckDb.Open(folder[series.Name + ".duckdb"]);
        database.Run($"CREATE TABLE t(v {(typeof(T) == typeof(long) ? "BIGINT" : "DOUBLE")})");
        database.Fill(values, (row, value) =>
            _ = value is long whole ? row.AppendValue(whole) : row.AppendValue(double.CreateChecked(value))
        );

        Func<object?>[] copies = [ReadFile, () => ParquetColumn<T>.Read(theirs, copy), CopyFromMemory];
        foreach (Func<object?> fill in copies)
        {
            Array.Clear(copy);
            _ = ((T[])fill()!).SequenceEqual(values) ? 0 : throw new InvalidOperationException($"{series.Name} was misread.");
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
