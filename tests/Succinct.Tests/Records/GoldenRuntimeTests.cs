using Golden;
using Succinct.RunLength;
using Succinct.Tests.Log;

namespace Succinct.Tests.Records;

/// <summary>Files that were written on .NET 8 and on .NET 10 are read on whichever runs the tests.</summary>
public sealed class GoldenRuntimeTests
{
    [Theory]
    [InlineData("v3-net8")]
    [InlineData("v3-net10")]
    [InlineData("v4-net8")]
    [InlineData("v4-net10")]
    public void Offsets_keep_their_sign_alone_and_nested(string origin)
    {
        DateTimeOffset[] times = [.. Enumerable.Range(0, 3000).Select(i => Sample.At(i).Time)];
        using FileStream stream = File.OpenRead(GoldenFiles.PathOf($"offsets-{origin}.bin"));
        IEnumerable<DateTimeOffset>[] loaded =
        [
            RunLengthVector<DateTimeOffset>.Load(stream),
            RunLengthVector<DateTimeOffset?>.Load(stream).Select(time => time!.Value),
            RunLengthVector<(byte, DateTimeOffset?)>.Load(stream).Select(pair => pair.Item2!.Value),
        ];
        Assert.All(loaded, own => Assert.Equal(times.Length, times.Zip(own).Count(pair => pair.First.EqualsExact(pair.Second))));
    }

    [Theory]
    [InlineData("net8")]
    [InlineData("net10")]
    public void A_record_of_every_field_type_and_a_log_of_version_4_open_whole(string runtime)
    {
        using var file = RunLengthFile<EveryField>.Open(GoldenFiles.PathOf($"every-field-v4-{runtime}.bin"));
        Assert.Equal(
            700,
            file.View.Select((item, index) => (Index: index, Item: item))
                .Count(own => file.View.Source.AreIdentical(own.Item, EveryField.Of((own.Index / 9) - 30, own.Index)))
        );
        using var log = RunLengthLogReader<Sample>.Open(GoldenFiles.PathOf($"log-v4-{runtime}"));
        Assert.True(Enumerable.Range(5, 8997).Select(Sample.At).SequenceEqual(log.Snapshot()));
    }

    /// <summary>Version 1.3.0 wrote it under a cap with two types of record, and was killed with flushes in its journal.</summary>
    [Fact]
    public void A_log_of_version_4_with_two_types_opens_whole_and_goes_on()
    {
        using var folder = new TempFolder();
        GoldenFiles.Copy("log-v4-two-types", folder.Root);
        using (var log = RunLengthLog<Newer>.Open(folder.Root, new() { MaxBytes = 1 << 20 }))
        {
            log.Add(At(9130));
        }

        using var reader = RunLengthLogReader<Newer>.Open(folder.Root);
        Assert.Equal(Enumerable.Range(7, 9124).Select(At), reader.Snapshot());

        static Newer At(int i) => new(i / 100, i, i < 9000 || i % 2 == 0 ? null : $"n{i % 5}");
    }
}
