namespace Succinct.Tool.Input;

/// <summary>Passes progress on, and collects garbage once there is much of it.</summary>
/// <remarks>The strings of a part outlive several collections, and the runtime would let over 100 MB of them pile up.</remarks>
internal sealed class GarbageLimit(IProgress<double> next) : IProgress<double>
{
    private const long LeastGrowth = 24 << 20;

    private long _limit = LeastGrowth;

    public void Report(double value)
    {
        if (GC.GetTotalMemory(forceFullCollection: false) > _limit)
        {
            GC.Collect();
            long live = GC.GetTotalMemory(forceFullCollection: false);
            _limit = live + Math.Max(LeastGrowth, live / 2);
        }

        next.Report(value);
    }
}
