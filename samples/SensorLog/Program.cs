using System.Threading.Channels;
using SensorLog;
using Succinct;
using Succinct.RunLength;

// A simulated pump reports its temperature and its state ten times a second, for a month. One thread appends and keeps the
// last week. Two others answer questions about each day meanwhile, without a lock. The last day is saved and opened again.
const int Day = 10 * 24 * 60 * 60;
const int Week = 7 * Day;

var days = Channel.CreateBounded<Readings>(capacity: 2);
Task<string[]>[] analysts = [Task.Run(AnalyseAsync), Task.Run(AnalyseAsync)];

var temperatures = new RunLengthVector<int>();
var states = new RunLengthVector<PumpState>();
var pump = new Pump(seed: 1);
for (int day = 1; day <= 30; day++)
{
    for (int tick = 0; tick < Day; tick++)
    {
        pump.Tick();
        temperatures.Add(pump.Temperature);
        states.Add(pump.State);
    }

    temperatures.RemoveFirst(Math.Max(0, temperatures.Length - Week));
    states.RemoveFirst(Math.Max(0, states.Length - Week));
    await days.Writer.WriteAsync(new Readings(day, Today(temperatures), Today(states)));
}

days.Writer.Complete();
foreach (string line in (await Task.WhenAll(analysts)).SelectMany(lines => lines).Order(StringComparer.Ordinal).TakeLast(3))
{
    Console.WriteLine(line);
}

Console.WriteLine(
    $"The week's {temperatures.Length:N0} temperatures take {temperatures.SizeInBytes:N0} bytes; "
        + $"{temperatures.RemovedCount:N0} have left."
);

string path = Path.GetTempFileName();
try
{
    await using (FileStream stream = File.Create(path))
    {
        await Today(temperatures).SaveAsync(stream);
    }

    using var file = RunLengthFile<int>.Open(path);
    Console.WriteLine($"The last day is saved in {new FileInfo(path).Length:N0} bytes. At noon it was {file.View[Day / 2]} °C.");
}
finally
{
    File.Delete(path);
}

static RunLengthView<T> Today<T>(RunLengthVector<T> log) => log.Snapshot().Slice(log.Length - Day, Day);

async Task<string[]> AnalyseAsync()
{
    List<string> lines = [];
    await foreach ((int day, RunLengthView<int> heat, RunLengthView<PumpState> state) in days.Reader.ReadAllAsync())
    {
        LearnedBitVector hotAtWork = heat.Matches(degrees => degrees > 60)
            .And(state.Matches(value => value == PumpState.Running));
        lines.Add(
            $"Day {day:00}: {heat.Min()} to {heat.Max()} °C, {hotAtWork.OneCount / 10:N0} s of hot running, "
                + $"{state.CountOf(PumpState.Fault) / 10:N0} s at fault."
        );
    }

    return [.. lines];
}

internal sealed record Readings(int Day, RunLengthView<int> Temperatures, RunLengthView<PumpState> States);
