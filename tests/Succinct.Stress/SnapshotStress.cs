using Succinct.RunLength;

namespace Succinct.Stress;

/// <summary>One thread appends, removes and trims, while others compare its snapshots with what they must hold.</summary>
internal static class SnapshotStress
{
    private const int WindowRuns = 40_000;

    /// <summary>Throws if a snapshot is wrong, and else returns how many were checked.</summary>
    public static long Run(int runs) =>
        Run(runs, NoisyStart, run => run / 20_000 % 2 == 0 ? run * 250 : run % 7)
        + Run(runs, NoisyStart, run => run / 20_000 % 3 == 0 ? $"{run}" : $"{run % (2 + (run / 100))}")
        + Run(runs, NoisyStart, run => (Time: run * 1000, Value: run % 1009 / 100.0))
        + Run(10 * runs, RefittedStart, run => run, slides: false)
        + Run(runs, RefittedStart, run => (int)run);

    /// <summary>Runs of 1 to 31 elements.</summary>
    private static long NoisyStart(long run) => (16 * run) + (((uint)(run * run) * 2654435761) >> 28);

    /// <summary>
    /// A steady length with a little jitter, which changes every 1,024 runs. The last segment is then fitted again and again.
    /// </summary>
    private static long RefittedStart(long run)
    {
        (long period, long offset) = Math.DivRem(run, 2048);
        long steady = (period * 1024 * (100 + 103)) + (100 * offset) + (3 * Math.Max(0, offset - 1024));
        return steady + (((uint)(run * run) * 2654435761) >> 30);
    }

    private static long Run<T>(int runs, Func<long, long> startOf, Func<long, T> valueOf, bool slides = true)
    {
        var vector = new RunLengthVector<T>();
        Published<T>? latest = null;
        using var done = new ManualResetEventSlim();
        Task<long>[] readers =
        [
            .. Enumerable
                .Range(0, Math.Clamp(Environment.ProcessorCount - 1, 1, 3))
                .Select(seed => Task.Factory.StartNew(() => Read(new Random(seed)), TaskCreationOptions.LongRunning)),
        ];
        for (long run = 0; run < runs; run++)
        {
            vector.Add(valueOf(run), startOf(run + 1) - startOf(run));
            long first = slides ? Math.Max(0, run - WindowRuns) : 0;
            vector.RemoveFirst(startOf(first) - vector.RemovedCount);
            if (slides && run % 9973 == 0)
            {
                vector.TrimExcess();
            }

            // A plain store: publishing a snapshot needs no more.
            latest = run % 100 == 0 ? new(vector.Snapshot(), first) : latest;
        }

        done.Set();
        return readers.Sum(reader => reader.Result);

        long Read(Random random)
        {
            long count = 0;
            while (!done.IsSet || count == 0)
            {
                if (Volatile.Read(ref latest) is not var (view, first))
                {
                    continue;
                }

                long skipped = random.Next(4) == 0 ? random.NextInt64(view.RunCount) : Math.Max(0, view.RunCount - 1500);
                long start = startOf(first + skipped) - startOf(first);
                long number = first + skipped;
                foreach (Run<T> run in view.Slice(start, view.Length - start).Runs.Take(1500))
                {
                    T expected = valueOf(number++);
                    if (
                        !Equals(run.Value, expected)
                        || start + run.End != startOf(number) - startOf(first)
                        || !Equals(view[start + run.End - 1], expected)
                    )
                    {
                        throw new InvalidOperationException($"A snapshot has {run} where {expected} was appended.");
                    }
                }

                count++;
            }

            return count;
        }
    }

    private sealed record Published<T>(RunLengthView<T> View, long FirstRun);
}
