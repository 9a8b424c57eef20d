using Succinct.RunLength;

namespace Succinct.Stress;

/// <summary>One thread appends, removes and trims, while three others compare its snapshots with what they must hold.</summary>
internal static class SnapshotStress
{
    /// <summary>Throws if a snapshot is wrong, and else returns how many were checked.</summary>
    public static long Run(int runs) =>
        Run(runs, run => run / 20_000 % 2 == 0 ? run * 250 : run % 7)
        + Run(runs, run => run / 20_000 % 3 == 0 ? $"{run}" : $"{run % (2 + (run / 100))}");

    private static long Run<T>(int runs, Func<long, T> valueOf)
    {
        var vector = new RunLengthVector<T>();
        Tuple<RunLengthView<T>, long>? latest = null;
        using var done = new ManualResetEventSlim();
        Task<long>[] readers =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(seed => Task.Factory.StartNew(() => Read(new Random(seed)), TaskCreationOptions.LongRunning)),
        ];
        for (long run = 0; run < runs; run++)
        {
            vector.Add(valueOf(run), StartOf(run + 1) - StartOf(run));
            vector.RemoveFirst(run > 40_000 ? StartOf(run - 40_000) - vector.RemovedCount : 0);
            if (run % 9973 == 0)
            {
                vector.TrimExcess();
            }

            // A plain store: publishing a snapshot needs no more.
            latest = run % 61 == 0 ? new(vector.Snapshot(), vector.RemovedCount) : latest;
        }

        done.Set();
        return readers.Sum(reader => reader.Result);

        long Read(Random random)
        {
            long count = 0;
            while (!done.IsSet || count == 0)
            {
                if (Volatile.Read(ref latest) is not var (view, removed))
                {
                    continue;
                }

                long start = random.Next(2) == 0 ? random.NextInt64(view.Length) : Math.Max(0, view.Length - 5000);
                foreach (Run<T> run in view.Slice(start, Math.Min(5000, view.Length - start)).Runs)
                {
                    T expected = valueOf(RunAt(removed + start + run.Start));
                    if (!Equals(run.Value, expected) || !Equals(view[start + run.End - 1], expected))
                    {
                        throw new InvalidOperationException($"A snapshot has {run.Value} where {expected} was appended.");
                    }
                }

                count++;
            }

            return count;
        }
    }

    private static long StartOf(long run) => (16 * run) + (((uint)(run * run) * 2654435761) >> 28);

    private static long RunAt(long position) => (position / 16) - (position < StartOf(position / 16) ? 1 : 0);
}
