using Succinct.RunLength;

// Logs a simulated thermometer ten times a second, keeps the last week, and goes on where it stopped. Kill it at any moment.
// usage: SensorLog [FOLDER]
const int Minute = 10 * 60;
const int Week = 7 * 24 * 60 * Minute;

using var log = RunLengthLog<(DateTime Time, double Celsius)>.Open(args.FirstOrDefault() ?? "sensor-log");
(DateTime time, double celsius) = log.Length > 0 ? log.Snapshot().Last() : (DateTime.UtcNow.Date, 20);
Console.WriteLine($"The log has {log.Length:N0} samples. A day more is added from {time:u} on.");

for (int minute = 0; minute < 24 * 60; minute++)
{
    for (int tick = 0; tick < Minute; tick++)
    {
        time = time.AddMilliseconds(100);
        celsius = Math.Round(celsius + (Random.Shared.Next(-1, 2) / 100.0), 2);
        log.Add((time, celsius));
    }

    log.RemoveFirst(Math.Max(0, log.Length - Week));
    log.Flush();
}

(DateTime from, DateTime to) = (time.AddHours(-18), time.AddHours(-6));
RunLengthView<(DateTime Time, double Celsius)> all = log.Snapshot();
long first = all.PartitionPoint(sample => sample.Time < from);
long end = all.PartitionPoint(sample => sample.Time < to);
double maximum = all.Slice(first, end - first).Runs.Max(run => run.Value.Celsius);
Console.WriteLine($"The maximum between {from:u} and {to:u} was {maximum} °C.");
