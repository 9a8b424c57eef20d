using Succinct.RunLength;

namespace Succinct.Tests.Records;

/// <summary>Old data in the next versions of an app, as a file and as a log.</summary>
public sealed partial class RecordChangeTests : IDisposable
{
    private const int Count = 9000;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Fields_are_renamed_added_dropped_and_widened_through_three_versions()
    {
        First[] firsts = [.. Enumerable.Range(0, Count).Select(i => new First(i, i / 4f, $"s{i / 100}", (byte)i))];
        Second[] seconds = [.. firsts.Select(old => new Second(old.Sensor, old.Id, old.Level, null, 7))];
        Second[] newer = [.. Enumerable.Range(0, Count).Select(i => new Second("n", 1L << 40, i, i % 2 == 0, i))];
        Write(firsts);
        byte[] parts = File.ReadAllBytes(Directory.GetFiles(_folder["log"], "*.parts")[0]);
        AssertHolds(seconds, seconds);
        Write(newer, saves: false);
        AssertHolds(seconds, [.. seconds, .. newer]);
        AssertHolds<Third>([.. seconds.Select(Next)], [.. seconds.Concat(newer).Select(Next)]);
        Assert.Equal(parts[300..], File.ReadAllBytes(Directory.GetFiles(_folder["log"], "*.parts").Min()!)[300..parts.Length]);

        using var data = RunLengthInspector.Open(_folder["log"]);
        Assert.Equal((7L * Count) + newer.Sum(record => record.Unit), data.Field<long>("Unit").Sum());

        static Third Next(Second old) =>
            new()
            {
                Id = old.Id,
                Height = old.Height,
                Unit = old.Unit,
            };
    }

    [Fact]
    public void A_dropped_field_keeps_its_old_values()
    {
        First[] firsts = [.. Enumerable.Range(0, 20).Select(i => new First(i, 1, "s", (byte)i))];
        Write(firsts);
        Write([new OnlyId(20)], saves: false);
        using var reader = RunLengthLogReader<OldByte>.Open(_folder["log"]);
        Assert.Equal([.. firsts.Select(old => (byte?)old.Dropped), null], reader.Snapshot().Field(OldByte.Fields.Dropped));
    }

    [Fact]
    public void Any_other_change_is_refused_at_once_by_the_name_of_the_field()
    {
        Write([new Second("s", 1, 2, true, 3)]);
        AssertRefused<First>("Id");
        AssertRefused<Required>("Extra");
        AssertRefused<NotNull>("Ok");
        AssertRefused<Retyped>("Sensor");
        AssertRefused<Strange>("Other");
        AssertRefused<long>("RunLengthRecord");
    }

    /// <summary>Version 1.2 wrote these, when the struct had no attribute.</summary>
    [Fact]
    public void A_plain_struct_of_an_earlier_release_becomes_a_record()
    {
        GoldenFiles.Copy("struct-log-v3", _folder["log"]);
        File.Copy(GoldenFiles.PathOf("struct-v3.bin"), _folder["file"]);
        Golden.Sample[] old = [.. Enumerable.Range(0, Count).Select(Golden.Sample.At)];
        AssertHolds(old, old);
        AssertRefused<Later>("Golden.Sample");
        Write([old[0]], saves: false);
        using var log = RunLengthLog<Later>.Open(_folder["log"]);
        Assert.True(old.Append(old[0]).Select(own => new Later(own.Level, own.Time)).SequenceEqual(log.Snapshot()));
        Assert.Equal(old.Max(own => own.Level), log.Snapshot().Field(Later.Fields.Level).Max());
    }

    private void Write<T>(T[] records, bool saves = true)
    {
        using var log = RunLengthLog<T>.Open(_folder["log"]);
        log.AddRange(records);
        if (saves)
        {
            log.Snapshot().Save(_folder["file"]);
        }
    }

    private void AssertHolds<T>(T[] saved, T[] logged)
    {
        using var file = RunLengthFile<T>.Open(_folder["file"]);
        using var log = RunLengthLog<T>.Open(_folder["log"]);
        using var reader = RunLengthLogReader<T>.Open(_folder["log"]);
        Assert.True(saved.SequenceEqual(file.View) && saved.SequenceEqual(RunLengthVector<T>.Load(_folder["file"])));
        Assert.True(logged.SequenceEqual(log.Snapshot()) && logged.SequenceEqual(reader.Snapshot()));
    }

    private void AssertRefused<T>(string name) =>
        Assert.All<Func<object>>(
            [
                () => RunLengthVector<T>.Load(_folder["file"]),
                () => RunLengthFile<T>.Open(_folder["file"]),
                () => RunLengthLog<T>.Open(_folder["log"]),
                () => RunLengthLogReader<T>.Open(_folder["log"]),
            ],
            open => Assert.Contains(name, Assert.Throws<InvalidDataException>(open).Message)
        );

    [RunLengthRecord]
    private partial record struct First(int Id, float Level, string Sensor, byte Dropped);

    [RunLengthRecord]
    private sealed partial record Second(
        string Sensor,
        long Id,
        [property: RunLengthField("Level")] double Height,
        bool? Ok,
        int Unit = 7
    );

    [RunLengthRecord]
    private sealed partial record Third
    {
        public decimal? Id { get; init; }

        [RunLengthField("Level")]
        public double? Height { get; init; }

        public long Unit { get; init; } = 7;

        public string Place { get; init; } = "hall";
    }

    [RunLengthRecord]
    private partial record struct OnlyId(int Id);

    [RunLengthRecord]
    private partial record struct OldByte(int Id, byte? Dropped);

    [RunLengthRecord]
    private partial record struct Required(long Id, int Extra);

    [RunLengthRecord]
    private partial record struct NotNull(bool Ok);

    [RunLengthRecord]
    private partial record struct Retyped(Guid Sensor);

    [RunLengthRecord]
    private partial record struct Strange(int? Other);

    [RunLengthRecord]
    private partial record struct Later(double? Level, DateTimeOffset Time, int Unit = 1);
}
