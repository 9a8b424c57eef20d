using Succinct.RunLength;

namespace Succinct.Stress;

/// <summary>Backs up a log again and again while it slides under a cap of 2 MB.</summary>
internal static class LogBackups
{
    private const int Cap = 2 << 20;

    /// <summary>Returns how many elements the log has had.</summary>
    public static long Run(string folder, int count)
    {
        using var log = RunLengthLog<long>.Open(Path.Join(folder, "log"), new() { MaxBytes = Cap });
        using var reader = RunLengthLogReader<long>.Open(Path.Join(folder, "log"));
        using var stop = new CancellationTokenSource();
        Task writer = Task.Factory.StartNew(() => Write(log, stop.Token), TaskCreationOptions.LongRunning);
        try
        {
            SpinWait.SpinUntil(() => log.RemovedCount > 0 || writer.IsCompleted);
            for (string copy = Path.Join(folder, "copy"); count > 0; count--, Directory.Delete(copy, recursive: true))
            {
                long flushed = log.FlushedCount;
                reader.BackupTo(copy);
                using var backup = RunLengthLog<long>.Open(copy);
                long position = backup.RemovedCount;
                if (
                    backup.Snapshot().Any(value => value != ValueAt(position++))
                    || position < flushed
                    || backup.Length < Cap / 32
                )
                {
                    throw new InvalidOperationException("A backup is wrong.");
                }
            }
        }
        finally
        {
            stop.Cancel();
            writer.Wait();
        }

        return log.FlushedCount;
    }

    private static long ValueAt(long position) => (long)(((ulong)position * 0x9E3779B97F4A7C15 >> 17) * (ulong)position);

    private static void Write(RunLengthLog<long> log, CancellationToken stop)
    {
        for (long position = 0; !stop.IsCancellationRequested; log.Flush())
        {
            log.AddRange(Enumerable.Range(0, Random.Shared.Next(9000)).Select(_ => ValueAt(position++)));
            _ = log.SizeOnDisk <= Cap ? 0 : throw new InvalidOperationException("The log has passed its cap.");
        }
    }
}
