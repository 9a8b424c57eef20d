using FsCheck;
using Succinct.RunLength;
using Succinct.Tests.RunLength;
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

    private static void SetZone(string? zone)
    {
        Environment.SetEnvironmentVariable("TZ", zone);
        TimeZoneInfo.ClearCachedData();
    }
}
