using System.Globalization;
using System.IO.Compression;
using Succinct.RunLength;

namespace Succinct.Tests.RunLength;

[Trait("Needs", "shared")]
public sealed class RealColumnTests(ITestOutputHelper output)
{
    [Fact]
    public void Real_bitmaps_are_smaller_than_Roaring()
    {
        foreach (Dictionary<string, string> set in Repository.SharedTable("columns/bitmaps.tsv"))
        {
            long saved = 0;
            long held = 0;
            foreach (string line in Lines($"columns/{set["set"]}.gaps.gz"))
            {
                long position = 0;
                long[] ones = [.. line.Split(' ', ',').Select(gap => position += Parse(gap))];
                var bits = new LearnedBitVector();
                bits.AppendOnes(ones);
                bits.TrimExcess();
                byte[] bytes = Patterns.Bytes(bits.Save);
                Assert.True(ones.SequenceEqual(LearnedBitVector.Load(new MemoryStream(bytes)).Ones));
                Assert.Equal(Heap.BytesOf(bits), bits.SizeInBytes);
                saved += bytes.Length;
                held += bits.SizeInBytes;
            }

            output.WriteLine($"{set["set"]}: {saved} bytes saved, {held} held, Roaring {set["roaring_bytes"]}");
            Assert.InRange(saved, 1, 0.8 * set.Number("roaring_bytes"));
            Assert.InRange(held, 1, set.Number("roaring_bytes") + (256 * set.Number("bitmaps")));
        }
    }

    [Fact]
    public void The_countries_of_all_addresses_take_under_24_bits_a_run()
    {
        var countries = new RunLengthVector<string?>();
        foreach (string[] row in Lines("columns/geoip.csv.gz").Select(line => line.Split(',')))
        {
            countries.Add(null, Parse(row[0]) - countries.Length);
            countries.Add(row[2], Parse(row[1]) + 1 - countries.Length);
        }

        countries.Add(null, (1L << 32) - countries.Length);
        long strings = 32 * countries.Runs.Select(run => run.Value).Distinct(ReferenceEqualityComparer.Instance).Count();
        long heap = Heap.BytesOf(countries) + strings;
        output.WriteLine($"{8.0 * heap / countries.RunCount:F2} bits a run, {countries.SizeInBytes} bytes stated of {heap}");
        Assert.InRange(8.0 * heap / countries.RunCount, 8, 24);
        Assert.InRange((double)countries.SizeInBytes / heap, 0.95, 1);
        Assert.True(
            countries.Runs.SequenceEqual(RunLengthVector<string?>.Load(new MemoryStream(Patterns.Bytes(countries.Save))).Runs)
        );
    }

    private static long Parse(string text) => long.Parse(text, CultureInfo.InvariantCulture);

    private static string[] Lines(string name)
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(Repository.Shared(name)), CompressionMode.Decompress));
        return reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
