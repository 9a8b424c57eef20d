using System.CommandLine;
using Succinct.RunLength;
using Succinct.Tables;

namespace Succinct.Benchmarks.Containers;

/// <summary>The six tables as records, beside Parquet and beside one vector for each field.</summary>
internal sealed class RecordsCommand : Command
{
    private readonly Argument<FileInfo> _index = new Argument<FileInfo>("index.tsv")
    {
        Description = "Gives the size of each table as Parquet. The tables lie beside it.",
    }.AcceptExistingOnly();

    public RecordsCommand()
        : base("records", "Measure records beside Parquet's size and beside a vector for each field.")
    {
        Add(_index);
        SetAction(parsed =>
        {
            FileInfo index = parsed.GetRequiredValue(_index);
            var parquet = File.ReadLines(index.FullName)
                .Skip(1)
                .Select(line => line.Split('\t'))
                .ToDictionary(row => row[0], row => double.Parse(row[2], null));
            var table = new Table(
                Console.Out,
                "Table",
                "Saved : Parquet",
                "Memory : Parquet",
                "Beside a vector a field: saved",
                "Memory",
                "`Add`",
                "`CopyTo`",
                "`Save`",
                "`Load`"
            );
            List<double[]> rows = [];
            foreach (string name in RealTables.Names)
            {
                rows.Add(RealTables.Use(index.DirectoryName!, name, new Work(parquet[name])));
                table.Row([name, .. rows[^1].Select(ratio => $"{ratio:F2}")]);
            }

            table.Row([
                "Geometric mean",
                .. rows[0].Select((_, column) => $"{Table.GeometricMean(rows.Select(row => row[column])):F2}"),
            ]);
        });
    }

    private sealed class Work(double parquetBytes) : ITableWork<double[]>
    {
        public double[] Run<T>(T[] rows)
        {
            var vector = RunLengthVector.Create<T>(rows);
            vector.TrimExcess();
            FieldAlone[] fields = FieldAlone.All(vector.Snapshot());
            using var stream = new MemoryStream();
            vector.Save(stream);
            (byte[] saved, T[] copy) = (stream.ToArray(), new T[rows.Length]);
            return
            [
                saved.Length / parquetBytes,
                vector.SizeInBytes / parquetBytes,
                (double)saved.Length / fields.Sum(field => field.Saved.Length),
                (double)vector.SizeInBytes / fields.Sum(field => field.SizeInBytes),
                Race(() => AddEach(rows), field => field.Add()),
                Race(() => vector.CopyTo(copy), field => field.CopyTo()),
                Race(() => vector.Save(Stream.Null), field => field.Save(Stream.Null)),
                Race(() => RunLengthVector<T>.Load(new MemoryStream(saved)), field => field.Load()),
            ];

            double Race(Action whole, Action<FieldAlone> each)
            {
                double[] times = Turns.Best(rows.Length, Rival(whole), Rival(() => Array.ForEach(fields, each)));
                return times[0] / times[1];
            }
        }

        private static Func<object?> Rival(Action work) =>
            () =>
            {
                work();
                return null;
            };

        private static void AddEach<T>(T[] rows)
        {
            var vector = new RunLengthVector<T>();
            foreach (T row in rows)
            {
                vector.Add(row);
            }
        }
    }
}
