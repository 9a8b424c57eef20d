namespace SensorLog;

internal enum PumpState
{
    Idle,
    Running,
    Fault,
}

/// <summary>A simulated pump, which warms up while it runs.</summary>
internal sealed class Pump(int seed)
{
    private readonly Random _random = new(seed);

    public PumpState State { get; private set; }

    public int Temperature { get; private set; } = 20;

    public void Tick()
    {
        if (_random.Next(6000) == 0)
        {
            State = _random.Next(50) == 0 ? PumpState.Fault : (PumpState)_random.Next(2);
        }

        if (_random.Next(200) == 0)
        {
            Temperature += Math.Sign((State == PumpState.Running ? 70 : 20) + _random.Next(-5, 6) - Temperature);
        }
    }
}
