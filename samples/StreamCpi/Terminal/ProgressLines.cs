using System.Diagnostics;
using Succinct.Partitioning;

namespace StreamCpi.Terminal;

/// <summary>
/// Writes a line now and then, for a log: soon after the start, and at longer and longer intervals up to a minute.
/// </summary>
internal sealed class ProgressLines : IProgress<PartitionProgress>, IProgress<double>
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private (string Phase, double Seconds, double Share) _start = ("", 0, 0);
    private double _due;

    public void Report(double value) => Report("reading", value);

    public void Report(PartitionProgress value) => Report("partitioning", value.Fraction);

    /// <summary>The rate is taken from the phase's first report, since a run that is resumed does not start at 0.</summary>
    private void Report(string phase, double share)
    {
        double now = _clock.Elapsed.TotalSeconds;
        (_start, _due) = phase == _start.Phase ? (_start, _due) : ((phase, now, share), now + 0.2);
        if (now >= _due || share == 1)
        {
            _due = now + Math.Clamp(now / 4, 1, 60);
            double left =
                share > _start.Share ? Math.Min((now - _start.Seconds) * (1 - share) / (share - _start.Share), 1e9) : -1;
            var time = TimeSpan.FromSeconds(Math.Ceiling(left));
            Messages.Tell(
                $"{phase}: {Math.Floor(1000 * share) / 10:F1}%"
                    + (
                        left < 0 && share < 1
                            ? ""
                            : $", {(long)time.TotalHours}:{Math.Max(0, time.Minutes):D2}:{Math.Max(0, time.Seconds):D2} left"
                    )
            );
        }
    }
}
