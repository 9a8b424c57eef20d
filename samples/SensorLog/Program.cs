using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Succinct.RunLength;
using F = Reading.Fields;

// A gateway: three simulated thermometers write one log, an uploader follows it, and a dashboard queries it.
// Kill it at any moment, and it goes on where it stopped.  usage: SensorLog [FOLDER]
string folder = args.FirstOrDefault() ?? "sensor-log";
var limits = new RunLengthLogOptions { MaxAge = TimeSpan.FromDays(30), MaxBytes = 256 << 20 };
await using var log = RunLengthLog<Reading>.Open(folder, limits);

HostApplicationBuilder builder = Host.CreateApplicationBuilder();
foreach (string sensor in (string[])["attic", "boiler", "cellar"])
{
    builder.Services.AddSingleton<IHostedService>(new Thermometer(log, sensor));
}

builder.Services.AddHostedService(_ => new Uploader(folder));
builder.Services.AddHostedService(_ => new Dashboard(log));
await builder.Build().RunAsync();

[RunLengthRecord]
internal partial record struct Reading(DateTime Time, string Sensor, double? Celsius);

/// <summary>Adds a reading each second. Flushes that wait at the same time share one sync.</summary>
internal sealed class Thermometer(RunLengthLog<Reading> log, string sensor) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        for (double celsius = 20; await timer.WaitForNextTickAsync(stoppingToken);)
        {
            celsius = Math.Round(celsius + (Random.Shared.Next(-1, 2) / 10.0), 1);
            log.Add(new Reading(DateTime.UtcNow, sensor, celsius));
            await log.FlushAsync(stoppingToken);
        }
    }
}

/// <summary>Sends every flushed reading, and keeps its place in a small log of its own. It could be another process.</summary>
/// <remarks>After a crash it may send a batch again, so the receiver should drop readings that it already has.</remarks>
internal sealed class Uploader(string folder) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var reader = RunLengthLogReader<Reading>.Open(folder);
        await using var tokens = RunLengthLog<string>.Open(Path.TrimEndingDirectorySeparator(folder) + "-tokens");
        string token = tokens.Snapshot().LastOrDefault() ?? reader.GetResumeToken(0);
        while (true)
        {
            try
            {
                await foreach (RunLengthView<Reading> news in reader.ResumeAsync(token, stoppingToken))
                {
                    Console.WriteLine($"Sending {news.Length} readings from position {news.StartPosition}");
                    token = reader.GetResumeToken(news.StartPosition + news.Length);
                    long olderEnd = tokens.FlushedCount;
                    tokens.Add(token);
                    tokens.RemoveBefore(olderEnd);
                    await tokens.FlushAsync(stoppingToken);
                }
            }
            catch (ElementsRemovedException removed)
            {
                Console.WriteLine($"The readings before position {removed.FirstPosition} have gone, and not all were sent");
                token = reader.GetResumeToken(removed.FirstPosition);
            }
            catch (HistoryChangedException)
            {
                Console.WriteLine("The log has been restored from a copy, so all of it is sent again");
                token = reader.GetResumeToken(reader.Snapshot().StartPosition);
            }
        }
    }
}

/// <summary>Prints the boiler's last quarter of an hour, in buckets of five minutes.</summary>
internal sealed class Dashboard(RunLengthLog<Reading> log) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(5));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            RunLengthQuery<Reading> recent = log.Query()
                .Where(F.Time.AtLeast(DateTime.UtcNow.AddMinutes(-15)) & F.Sensor.Is("boiler"))
                .WithCancellation(stoppingToken);
            foreach (var group in recent.GroupBy(F.Time.Bucket(TimeSpan.FromMinutes(5))).Summarize(F.Celsius))
            {
                Console.WriteLine($"{group.Key:HH:mm} boiler: {group.Min} to {group.Max} °C, mean {group.Average:F2}");
            }
        }
    }
}
