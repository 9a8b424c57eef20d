using Succinct.RunLength;

// A simulated pump reports its state every second for a year. Every reading is kept, and can be asked for at any time.
const int Day = 24 * 60 * 60;
var log = new RunLengthVector<PumpState>();
var random = new Random(1);
PumpState state = PumpState.Idle;
for (int second = 0; second < 365 * Day; second++)
{
    if (random.Next(600) == 0)
    {
        state = random.Next(50) == 0 ? PumpState.Fault : (PumpState)random.Next(2);
    }

    log.Add(state);
}

Console.WriteLine($"{log.Length:N0} readings in {log.RunCount:N0} runs take {log.SizeInBytes:N0} bytes.");
Console.WriteLine($"A list would take {log.Length * sizeof(PumpState):N0}.");

Run<PumpState> noon = log.GetRunAt((100 * Day) + (Day / 2));
Console.WriteLine($"At noon on day 100 the pump was {noon.Value}, for {noon.Length} seconds in all.");

long faultSeconds = log.GetRuns(0, 31 * Day).Where(run => run.Value == PumpState.Fault).Sum(run => run.Length);
Console.WriteLine($"In January it was at fault for {faultSeconds:N0} seconds.");

using var file = new MemoryStream();
log.Save(file);
file.Position = 0;
var restored = RunLengthVector<PumpState>.Load(file);
restored.Add(PumpState.Idle, count: Day);
Console.WriteLine($"Saved in {file.Length:N0} bytes, loaded, and continued to {restored.Length:N0} readings.");

internal enum PumpState
{
    Idle,
    Running,
    Fault,
}
