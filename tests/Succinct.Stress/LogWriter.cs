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

            // As an uploader would have it, nothing goes before the follower has seen it.
            long seen = Directory
                .GetFiles(folder, "seen-*")
                .Select(path => long.Parse(path.Split('-')[^1], null))
                .DefaultIfEmpty()
                .Max();
            log.RemoveFirst(Math.Clamp(seen - 100_000 - log.RemovedCount, 0, log.Length));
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
        RunLengthLog<(long, double)>.Open(folder.FullName).Dispose();
        using var stop = new CancellationTokenSource();
        Task<long> follower = Task.Run(() => FollowAsync(folder.FullName, stop.Token));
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

        stop.Cancel();
        long seen =
            follower.Result >= flushed[1]
                ? follower.Result
                : throw new InvalidOperationException("The follower has missed elements.");
        folder.Delete(recursive: true);
        Console.WriteLine($"A log outlived {times} kills, and a follower saw each of its {seen} elements once");
    }

    /// <summary>Fills a small disk with a log, takes the last bytes, and then frees space by removing.</summary>
    public static void FillAndFree(string folder)
    {
        using (var full = RunLengthLog<long>.Open(Path.Join(folder, "log")))
        {
            UntilFull(() =>
            {
                full.AddRange(Enumerable.Range(0, 5000).Select(_ => Random.Shared.NextInt64()));
                full.Flush();
            });
        }

        UntilFull(() => File.AppendAllText(Path.Join(folder, "other"), new string('x', 512)));
        using var log = RunLengthLog<long>.Open(Path.Join(folder, "log"));
        log.RemoveFirst(log.Length / 2);
        log.Flush();
        log.AddRange(Enumerable.Range(0, 20_000).Select(_ => Random.Shared.NextInt64()));
        log.Flush();
        Console.WriteLine($"A full disk took {log.Length} elements again");

        static void UntilFull(Action write)
        {
            try
            {
                while (true)
                {
                    write();
                }
            }
            catch (IOException exception)
            {
                Console.WriteLine(exception.Message);
            }
        }
    }

    /// <summary>Writes a log, copies it, and opens the copy.</summary>
    public static void BackUp(string folder, string target)
    {
        using (var log = RunLengthLog<(long, double)>.Open(folder))
        {
            log.AddRange(Enumerable.Range((int)log.Length, 30_000).Select(index => ValueAt(index)));
        }

        using var reader = RunLengthLogReader<(long, double)>.Open(folder);
        reader.BackupTo(target);
        Verify(target, 0, 30_000);
    }

    private static async Task<long> FollowAsync(string folder, CancellationToken stop)
    {
        using var reader = RunLengthLogReader<(long, double)>.Open(folder);
        (long position, string note) = (0, Path.Join(folder, "seen-0"));
        await File.WriteAllTextAsync(note, "", CancellationToken.None);
        try
        {
            await foreach (RunLengthView<(long, double)> news in reader.FollowAsync(0, stop))
            {
                Take(news);
            }
        }
        catch (OperationCanceledException)
        {
            RunLengthView<(long, double)> rest = reader.Snapshot();
            Take(rest.Slice(position - rest.StartPosition, rest.StartPosition + rest.Length - position));
        }

        return position;

        void Take(RunLengthView<(long, double)> news)
        {
            _ =
                news.StartPosition == position && news.All(value => value == ValueAt(position++))
                    ? 0
                    : throw new InvalidOperationException($"Position {position} is wrong.");
            File.Move(note, note = Path.Join(folder, $"seen-{position}"), overwrite: true);
        }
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
