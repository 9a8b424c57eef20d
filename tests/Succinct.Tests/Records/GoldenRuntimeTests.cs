using Golden;
using Succinct.RunLength;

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
}
