using System.Diagnostics;

namespace Succinct.Benchmarks;

/// <summary>Times rivals in turns, so that a machine whose speed drifts treats them alike.</summary>
internal static class Turns
{
    /// <summary>The best time of each, in nanoseconds for one of its operations, over at least a second and seven turns.</summary>
    public static double[] Best(double operations, params Func<object?>[] rivals)
    {
        double[] best = [.. rivals.Select(_ => double.MaxValue)];
        long begin = Stopwatch.GetTimestamp();
        for (int turn = 0; turn < 7 || Stopwatch.GetElapsedTime(begin).TotalSeconds < 1; turn++)
        {
            for (int rival = 0; rival < rivals.Length; rival++)
            {
                long start = Stopwatch.GetTimestamp();
                GC.KeepAlive(rivals[rival]());
                best[rival] = Math.Min(best[rival], Stopwatch.GetElapsedTime(start).TotalNanoseconds / operations);
            }
        }

        return best;
    }
}
