using FsCheck;
using Succinct.RunLength;
using Succinct.Tests.RunLength;
using Succinct.Tests.Tool;
using F = Succinct.Tests.Queries.Sample.Fields;

namespace Succinct.Tests.Queries;

/// <summary>Queries in a zone that is not UTC, on the day on which its clocks go forward.</summary>
[Collection<Alone>]
[Trait("Needs", "Unix")]
public sealed class LocalTimeTests : IDisposable
{
    private readonly string? _zone = Environment.GetEnvironmentVariable("TZ");

    public LocalTimeTests() => SetZone("America/Chicago");

    public void Dispose() => SetZone(_zone);

    [SeededProperty(40)]
    public Property Conditions_compare_a_local_time_and_a_UTC_time_by_their_instants() =>
        QueryModel.ForAll(Enum.GetValues<DateTimeKind>(), QueryModel.CheckElements);

    [Fact]
    public void An_aggregate_refuses_local_times_beside_UTC_times_and_takes_either_alone()
    {
        Assert.SkipWhen(TimeZoneInfo.Local.BaseUtcOffset == default, "The process cannot change its time zone");
        using var folder = new TempFolder();
        RunLengthVector
            .CreateRange(
                Enumerable.Range(0, 16_384).Select(i => new Sample { Time = Samples.At(i, (DateTimeKind)(1 + (i / 8192))) })
            )
            .Save(folder["saved"]);
        using var file = RunLengthFile<Sample>.Open(folder["saved"]);
        RunLengthQuery<Sample> all = file.Query();
        Action[] aggregates =
        [
            () => all.Select(F.Time).Max(),
            () => all.Select(F.Time).Min(),
            () => all.Top(1, F.Time),
            () => all.GroupBy(F.Name).MaxBy(F.Time),
            () => all.GroupBy(F.Time.Bucket(TimeSpan.FromHours(1))).Counts(),
        ];
        Assert.All(aggregates, own => Assert.Contains("local times", Assert.Throws<InvalidOperationException>(own).Message));
        Assert.Equal(Samples.At(16_383, DateTimeKind.Local), all.Skip(8192).Select(F.Time).Max());
        Assert.Equal(3600, all.Skip(8192).Where(F.Time.Below(Samples.At(8192 + 7200, DateTimeKind.Utc))).LongCount());
    }

    [Theory]
    [InlineData(DateTimeKind.Local)]
    [InlineData(DateTimeKind.Utc)]
    public void In_an_export_a_bound_with_a_zone_is_an_instant_and_one_without_a_clock_reading(DateTimeKind kind)
    {
        using var folder = new TempFolder();
        var ten = new DateTime(2026, 6, 1, 10, 0, 0, kind);
        RunLengthVector.CreateRange(Enumerable.Range(-50, 100).Select(i => ten.AddHours(i))).Save(folder["times"]);
        string from = new DateTimeOffset(ten).ToOffset(TimeSpan.FromHours(9)).ToString("O");
        string[] export = ["export", folder["times"], "--by", "Value"];
        Assert.Equal((50, 50), (Count("--from", from), Count("--to", from)));
        Assert.Equal(1, Count("--from", from, "--to", "2026-06-01T11:00"));
        Assert.Equal(0, Count("--from", "0001-01-01", "--to", "2000-01-01"));

        int Count(params string[] flags) => ToolTests.Run(0, [.. export, .. flags]).Count(letter => letter == '\n');
    }

    private static void SetZone(string? zone)
    {
        Environment.SetEnvironmentVariable("TZ", zone);
        TimeZoneInfo.ClearCachedData();
    }
}
