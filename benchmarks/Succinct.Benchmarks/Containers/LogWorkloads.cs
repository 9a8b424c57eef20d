using Succinct.RunLength;

namespace Succinct.Benchmarks.Containers;

/// <summary>Work on a log that uses only released members, so that it also runs on an earlier build.</summary>
internal static class LogWorkloads
{
    public static readonly string[] Names = ["A flush for each sample", "A flush for 100,000", "`Add` alone"];

    /// <summary>The logs stay open until the process ends.</summary>
    public static Func<object?>[] In(string folder, (long, long)[] trades) =>
        For(RunLengthLog<(long, long)>.Open(folder), trades);

    public static Func<object?>[] For(RunLengthLog<(long, long)> log, (long, long)[] trades)
    {
        (long, long)[][] singles = [.. trades.Take(500).Chunk(1)];
        (long, long)[][] batches = [.. trades.Take(200_000).Chunk(100_000)];
        return [() => Append(log, singles), () => Append(log, batches), AddEach];

        object AddEach()
        {
            Array.ForEach(batches[0], log.Add);
            return log;
        }
    }

    public static long Append(RunLengthLog<(long, long)> log, (long, long)[][] batches)
    {
        foreach ((long, long)[] batch in batches)
        {
            log.AddRange(batch);
            log.Flush();
        }

        return log.Length;
    }
}
