using System.Diagnostics;
using Succinct.RunLength;

namespace Succinct.Stress;

/// <summary>
/// Kills a process that writes a log, again and again, and holds what is left to what it had reported as flushed.
/// </summary>
internal static class LogWriter
{
    /// <summary>
    /// Appends, removes and flushes until it is killed. After each flush it prints where the log starts and ends.
    /// </summary>
    public static void Write(string folder)
    {
        using var log = RunLengthLog<(long, double)>.Open(folder);
        while (true)
        {
            for (int count = Random.Shared.Next(4) == 0 ? Random.Shared.Next(30_000) : 1; count > 0; count--)
            {
                log.Add(ValueAt(log.RemovedCount + log.Length));
            }

            log.RemoveFirst(Math.Max(0, log.Length - 100_000));
            log.Flush();
            Console.Out.Write($"{log.RemovedCount} {log.RemovedCount + log.Length}\n");
        }
    }

    public static void KillRepeatedly(int times)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        string[] self =
            Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet" ? [Environment.GetCommandLineArgs()[0]] : [];
        long[] flushed = [0, 0];
        for (int time = 0; time < times; time++)
        {
            using Process writer = Process.Start(
                new ProcessStartInfo(Environment.ProcessPath!, [.. self, "write", folder.FullName])
                {
                    RedirectStandardOutput = true,
                }
            )!;
            string first = time % 8 == 7 ? "" : writer.StandardOutput.ReadLine() + "\n";
            Thread.Sleep(Random.Shared.Next(120));
            writer.Kill();
            string[] lines = (first + writer.StandardOutput.ReadToEnd()).Split('\n');
            writer.WaitForExit();
            flushed = lines is [.., string last, _] ? Array.ConvertAll(last.Split(' '), long.Parse) : flushed;

            // Half of the time the next writer has to recover by itself.
            if (time % 2 == 1)
            {
                Verify(folder.FullName, flushed[0], flushed[1]);
            }
        }

        folder.Delete(recursive: true);
        Console.WriteLine($"A log of {flushed[1]} elements outlived {times} kills");
    }

    private static (long, double) ValueAt(long index) => (index / 2, index / 2 * 7919 % 1000 / 10.0);

    private static void Verify(string folder, long start, long end)
    {
        using var log = RunLengthLog<(long, double)>.Open(folder);
        long index = log.RemovedCount;
        if (index < start || index + log.Length < end || log.Snapshot().Any(value => value != ValueAt(index++)))
        {
            throw new InvalidOperationException($"The log has lost some of {start} to {end}.");
        }
    }
}
