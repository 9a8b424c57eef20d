using System.Globalization;
using System.IO.Compression;
using Succinct.RunLength;

namespace Succinct.Tests.RunLength;

[Trait("Needs", "shared")]
public sealed class RealSeriesTests(ITestOutputHelper output)
{
    [Fact]
    public void Real_series_are_smaller_than_Parquet()
    {
        List<(double Saved, double Held)> ratios = [];
        foreach (Dictionary<string, string> series in Repository.SharedTable("columns/series/index.tsv"))
        {
            string name = series["name"];
            (double saved, double held) = series["type"] switch
            {
                "double" => SizesOf(Read<double>(name)),
                "long" => SizesOf(Read<long>(name)),
                "double?" => SizesOf(ReadNullable<double>(name)),
                "long?" => SizesOf(ReadNullable<long>(name)),
                _ => SizesOf(Lines(name)),
            };
            ratios.Add((saved / series.Number("parquet_bytes"), held / series.Number("parquet_bytes")));
            output.WriteLine($"{name}: {ratios[^1]}");
        }

        Assert.InRange(ratios.Max(ratio => ratio.Saved), 0, 1.4);
        Assert.InRange(Math.Exp(ratios.Average(ratio => Math.Log(ratio.Saved))), 0, 0.9);
        Assert.InRange(Math.Exp(ratios.Average(ratio => Math.Log(ratio.Held))), 0, 1.2);
    }

    [Fact]
    public void Wide_elements_cost_the_sum_of_their_fields()
    {
        (long[] times, long[] sizes) = (Read<long>("trade_time"), Read<long>("trade_size"));
        (double Saved, double Held) ofTimes = SizesOf(times);
        (double Saved, double Held) ofSizes = SizesOf(sizes);
        DateTimeOffset[] offsets =
        [
            .. times.Select(time => DateTimeOffset.FromUnixTimeMilliseconds(time).ToOffset(TimeSpan.FromHours(-4))),
        ];

        AssertWithin(1.15, ofTimes, [.. offsets.Select(time => time.UtcDateTime)]);
        AssertWithin(1.15, ofTimes, offsets);
        AssertWithin(1.25, SizesOf(Read<double>("gold_bid")), Read<decimal>("gold_bid"));
        AssertWithin(1.3, (ofTimes.Saved + ofSizes.Saved, ofTimes.Held + ofSizes.Held), [.. times.Zip(sizes)]);
        AssertWithin(
            1.3,
            (ofTimes.Saved + ofSizes.Saved, ofTimes.Held + ofSizes.Held),
            [.. offsets.Zip(sizes, (time, size) => (time.UtcDateTime, (int)size))]
        );
    }

    [Fact]
    public void A_steady_window_makes_almost_no_garbage()
    {
        double[] prices = Read<double>("gold_bid");
        var window = new RunLengthVector<double>();
        long before = 0;
        for (int round = 0; round < 3; round++)
        {
            before = GC.GetAllocatedBytesForCurrentThread();
            foreach (double price in prices)
            {
                window.Add(price);
                window.RemoveFirst(window.Length > 100_000 ? 1 : 0);
            }
        }

        double bytes = (double)(GC.GetAllocatedBytesForCurrentThread() - before) / prices.Length;
        output.WriteLine($"{bytes:F2} bytes a sample");
        Assert.InRange(bytes, 0, 8);
    }

    internal static T[] Read<T>(string name)
        where T : IParsable<T> => [.. Lines(name).Select(line => T.Parse(line, CultureInfo.InvariantCulture))];

    private static T?[] ReadNullable<T>(string name)
        where T : struct, IParsable<T> =>
        [.. Lines(name).Select(line => line == "" ? null : (T?)T.Parse(line, CultureInfo.InvariantCulture))];

    private static string[] Lines(string name)
    {
        using var reader = new StreamReader(
            new GZipStream(File.OpenRead(Repository.Shared($"columns/series/{name}.txt.gz")), CompressionMode.Decompress)
        );
        return reader.ReadToEnd().Split('\n')[..^1];
    }

    private static (double Saved, double Held) SizesOf<T>(T[] values)
    {
        var vector = RunLengthVector.Create<T>(values);
        vector.TrimExcess();
        byte[] saved = Patterns.Bytes(vector.Save);
        Assert.True(values.SequenceEqual(vector) && values.SequenceEqual(RunLengthVector<T>.Load(new MemoryStream(saved))));

        // The few strings are the caller's own objects.
        return (saved.Length, vector.SizeInBytes - values.OfType<string>().Distinct().Sum(Heap.BytesOf));
    }

    private void AssertWithin<T>(double most, (double Saved, double Held) plain, T[] values)
    {
        (double saved, double held) = SizesOf(values);
        output.WriteLine($"{typeof(T)}: {saved / plain.Saved:F2} saved, {held / plain.Held:F2} held");
        Assert.InRange(Math.Max(saved / plain.Saved, held / plain.Held), 0, most);
    }
}
