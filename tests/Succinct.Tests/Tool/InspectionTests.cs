using Succinct.Internals.Files;
using Succinct.RunLength;
using Succinct.Tests.Log;
using static Succinct.Tests.Log.UnattendedLogTests;

namespace Succinct.Tests.Tool;

public sealed class InspectionTests : IDisposable
{
    private const int Removed = 100;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SeededProperty(150)]
    public void After_a_flipped_bit_or_a_zeroed_sector_verify_says_so_and_repair_loses_only_what_was_hit(int seed)
    {
        var random = new Random(seed);
        using var folder = new TempFolder();
        long[] values = Fill(folder["log"]);
        string path = random.Pick([
            .. Directory.GetFiles(folder["log"]).Order().Where(own => !own.EndsWith(".lock", StringComparison.Ordinal)),
        ]);
        byte[] bytes = File.ReadAllBytes(path);
        int offset = random.Next(random.Pick(bytes.Length, Math.Min(bytes.Length, 600), Math.Min(bytes.Length, 6000)));
        bytes[offset] ^= (byte)(1 << random.Next(8));

        // A journal whose whole end is lost looks like a torn write, so that sector is spared.
        bool isZeroed =
            seed % 2 == 0
            && !(
                path.EndsWith(".head", StringComparison.Ordinal)
                && !bytes.AsSpan((offset | 511)..Math.Max(offset | 511, bytes.Length - 200)).ContainsAnyExcept((byte)0)
            );
        bytes.AsSpan(offset & -512, isZeroed ? Math.Min(512, bytes.Length - (offset & -512)) : 0).Clear();
        File.WriteAllBytes(path, bytes);

        Exception? refusal = Record.Exception(() => Assert.True(values.AsSpan(Removed).SequenceEqual(Read(folder["log"]))));
        Assert.True(refusal is null or InvalidDataException, $"{refusal}");
        Assert.Equal(refusal is not null, RunLengthInspector.Verify(folder["log"]).Any(damage => damage.File == path));
        IReadOnlyList<Damage> losses = RunLengthInspector.Salvage(folder["log"], folder["copy"]);
        long[] kept =
        [
            .. values.Where(
                (_, position) => position >= Removed && !losses.Any(loss => position >= loss.Start && !(position >= loss.End))
            ),
        ];
        Assert.True(kept.SequenceEqual(Read(folder["copy"])));
        Assert.InRange(
            values.Length - Removed - kept.Length,
            0,
            refusal is null ? 0
                : isZeroed ? 2 * 8192
                : 8192
        );
        Assert.Empty(RunLengthInspector.Verify(folder["copy"]));
    }

    [Fact]
    public void Without_its_manifest_a_log_keeps_its_full_parts()
    {
        long[] values = Fill(_folder["log"]);
        File.Delete(_folder["log/succinct.head"]);
        Assert.Equal(
            (9 * 8192, null),
            Assert.Single(RunLengthInspector.Salvage(_folder["log"], _folder["copy"])) is var loss
                ? (loss.Start, loss.End)
                : default
        );
        Assert.True(values.AsSpan(0, 9 * 8192).SequenceEqual(Read(_folder["copy"])));
    }

    [Fact]
    public void A_saved_vector_that_is_damaged_and_cut_keeps_its_other_parts()
    {
        long[] values = Noise(0, 4 * 8192);
        byte[] bytes = Patterns.Bytes(RunLengthVector.Create<long>(values).Save);
        bytes[100_000] ^= 1;
        File.WriteAllBytes(_folder["saved"], bytes);
        Assert.Equal(
            (8192, 16_384),
            Assert.Single(RunLengthInspector.Verify(_folder["saved"])) is var damage ? (damage.Start, damage.End) : default
        );
        File.WriteAllBytes(_folder["saved"], bytes[..^100]);
        Assert.Equal(2, RunLengthInspector.Salvage(_folder["saved"], _folder["copy"]).Count);
        Assert.True(RunLengthVector<long>.Load(_folder["copy"]).SequenceEqual([.. values[..8192], .. values[16_384..24_576]]));
    }

    [Theory]
    [InlineData("int32-v1.bin", "System.Int32")]
    [InlineData("string-v2.bin", "System.String")]
    [InlineData("decimal-v3.bin", "System.Decimal")]
    [InlineData("log-v3", "System.Int64")]
    [InlineData("struct-log-v3", "")]
    public void Older_formats_are_verified_and_copied_and_show_a_built_in_type(string name, string type)
    {
        using var data = RunLengthInspector.Open(GoldenFiles.PathOf(name));
        Assert.Equal(type, $"{Assert.Single(data.Fields).Type}");
        Assert.Empty(RunLengthInspector.Verify(GoldenFiles.PathOf(name)));
        Assert.Empty(RunLengthInspector.Salvage(GoldenFiles.PathOf(name), _folder["copy"]));
        using var copy = RunLengthInspector.Open(_folder["copy"]);
        Assert.Equal((data.StartPosition, data.Length), (copy.StartPosition, copy.Length));
    }

    private static long[] Read(string folder)
    {
        using var reader = RunLengthLogReader<long>.Open(folder);
        return [.. reader.Snapshot()];
    }

    /// <summary>Two files of parts, a checkpoint, and a journal of sixty flushes, as a killed writer leaves them.</summary>
    private static long[] Fill(string folder)
    {
        var disk = new SimulatedFolder();
        long[] values = [.. Noise(0, (9 * 8192) + 2000).Select((value, index) => (value >>> 60) + (16L * index))];
        using var log = new RunLengthLog<long>(disk);
        log.AddRange(values.AsSpan(..^600));
        log.RemoveFirst(Removed);
        foreach (long[] some in values[^600..].Chunk(10))
        {
            log.AddRange(some);
            log.Flush();
        }

        new DiskFolder(Directory.CreateDirectory(folder).FullName).Holding(disk.ReadAll());
        return values;
    }
}
