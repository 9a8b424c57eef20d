using System.Globalization;
using System.IO.Compression;

namespace Succinct.Benchmarks.Containers;

/// <summary>A real column, as a row of an index.tsv describes it. Its values lie beside the index, one a line.</summary>
internal sealed record Series(string Name, string Type, long ParquetBytes, long PcodecBytes, string Path)
{
    public static Series[] All(FileInfo index)
    {
        string[][] rows = [.. File.ReadLines(index.FullName).Select(line => line.Split('\t'))];
        return
        [
            .. rows.Skip(1)
                .Select(row => rows[0].Zip(row).ToDictionary())
                .Select(row => new Series(
                    row["name"],
                    row["type"],
                    long.Parse(row["parquet_bytes"], null),
                    long.Parse(row["pcodec_bytes"], null),
                    System.IO.Path.Join(index.DirectoryName, row["name"] + ".txt.gz")
                )),
        ];
    }

    public T[] Read<T>(Func<string, T> parse)
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(Path), CompressionMode.Decompress));
        return [.. reader.ReadToEnd().Split('\n')[..^1].Select(line => line == "" ? default! : parse(line))];
    }

    /// <summary>Hands the values to some work, in the column's own type.</summary>
    public TResult Use<TResult>(IColumnWork<TResult> work) =>
        Type switch
        {
            "double" => work.Run(Read(text => double.Parse(text, CultureInfo.InvariantCulture))),
            "double?" => work.Run(Read<double?>(text => double.Parse(text, CultureInfo.InvariantCulture))),
            "long" => work.Run(Read(text => long.Parse(text, CultureInfo.InvariantCulture))),
            "long?" => work.Run(Read<long?>(text => long.Parse(text, CultureInfo.InvariantCulture))),
            _ => work.Run(Read(text => text)),
        };
}

internal interface IColumnWork<out TResult>
{
    TResult Run<T>(T[] values);
}
