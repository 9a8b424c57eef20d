using System.Diagnostics;
using Succinct.RunLength;

namespace Succinct.Stress;

/// <summary>A reader that takes snapshots without a pause, beside a writer that replaces the manifest at every flush.</summary>
internal static class BusyReader
{
    public static void Run(string folder, int seconds)
    {
        using var log = RunLengthLog<long>.Open(folder, new RunLengthLogOptions { MaxBytes = 8 << 20 });
        using var reader = RunLengthLogReader<long>.Open(folder);
        var clock = Stopwatch.StartNew();
        Task<long> reading = Task.Run(() =>
        {
            long count = 0;
            for (; clock.Elapsed.TotalSeconds < seconds; count++)
            {
                reader.Snapshot();
            }

            return count;
        });
        List<double> flushes = [];
        while (!reading.IsCompleted)
        {
            log.AddRange([.. Enumerable.Range(0, 9000).Select(_ => Random.Shared.NextInt64())]);
            long start = Stopwatch.GetTimestamp();
            log.Flush();
            flushes.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        Console.WriteLine($"{flushes.Count} flushes beside {reading.Result} snapshots; the longest took {flushes.Max():F0} ms");
    }
}
