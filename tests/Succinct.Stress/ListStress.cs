using Succinct.RunLength;

namespace Succinct.Stress;

/// <summary>One thread changes a list anywhere, while others compare its snapshots with copies of what they must hold.</summary>
internal static class ListStress
{
    private const int Length = 30_000;

    /// <summary>Throws if a snapshot is wrong, and else returns how many were checked.</summary>
    public static long Run(int changes) =>
        Run(changes, choice => choice % 256) + Run(changes, choice => $"style {choice % 20_000}");

    private static long Run<T>(int changes, Func<int, T> valueOf)
    {
        var random = new Random(1);
        List<T> expected = [.. Enumerable.Range(0, Length).Select(index => valueOf(index / 2))];
        var list = new RunLengthList<T>(expected);
        Tuple<RunLengthView<T>, T[]> latest = new(list.Snapshot(), [.. expected]);
        using var done = new ManualResetEventSlim();
        Task<long>[] readers =
        [
            .. Enumerable
                .Range(0, Math.Clamp(Environment.ProcessorCount - 1, 1, 3))
                .Select(_ => Task.Factory.StartNew(Read, TaskCreationOptions.LongRunning)),
        ];
        for (int change = 0; change < changes; change++)
        {
            int count = random.Next(1, 4);
            int from = random.Next(Length - count);
            int to = random.Next(Length - count);
            T value = valueOf(random.Next());
            list.RemoveRange(from, count);
            expected.RemoveRange(from, count);
            list.Insert(to, value, count);
            expected.InsertRange(to, Enumerable.Repeat(value, count));

            // A plain store: publishing a snapshot needs no more.
            latest = change % 50 == 0 ? new(list.Snapshot(), [.. expected]) : latest;
        }

        done.Set();
        return readers.Sum(reader => reader.Result);

        long Read()
        {
            long count = 0;
            for (; !done.IsSet || count == 0; count++)
            {
                (RunLengthView<T> view, T[] elements) = Volatile.Read(ref latest);
                if (!elements.SequenceEqual(view))
                {
                    throw new InvalidOperationException("A snapshot of a list has changed.");
                }
            }

            return count;
        }
    }
}
