using Succinct.RunLength;

namespace Succinct.Stress;

/// <summary>The element numbered <paramref name="Number"/> of those that one thread has added.</summary>
[RunLengthRecord]
internal partial record struct Message(int Thread, long Number, string Text, double? Level)
{
    public static Message Of(int thread, long number) =>
        new(thread, number, $"t{number % 13}", number % 7 == 0 ? null : number % 1000 / 10.0);
}

/// <summary>
/// Eight threads on one log. The model: each thread's elements stand in its order, with no gap, up to its last.
/// </summary>
internal static class LogThreads
{
    /// <summary>Takes so many steps on each thread, disposes of the log, and returns how many elements were added.</summary>
    public static long Run(RunLengthLog<Message> log, int steps)
    {
        using (log)
        {
            long[] added = new long[8];
            long before = log.RemovedCount + log.Length;
            log.RemoveFirst(log.Length);
            Task.WaitAll([
                .. added.Select(
                    (_, thread) => Task.Factory.StartNew(() => Work(log, thread, added, steps), TaskCreationOptions.LongRunning)
                ),
            ]);
            return log.RemovedCount + log.Length == before + added.Sum()
                ? added.Sum()
                : throw new InvalidOperationException("Elements are lost.");
        }
    }

    private static void Work(RunLengthLog<Message> log, int thread, long[] added, int steps)
    {
        for (var random = new Random(thread); steps > 0; steps--)
        {
            long end = log.Snapshot() is var now ? now.StartPosition + now.Length : 0;
            switch (random.Next(100))
            {
                case < 70:
                    log.Add(Message.Of(thread, added[thread]++));
                    break;
                case < 78:
                    log.AddRange(
                        Enumerable.Range(0, random.Next(300)).Select(_ => Message.Of(thread, added[thread]++)).ToArray()
                    );
                    break;
                case < 97:
                    (steps % 2 == 0 ? log.Flush : (Action)log.FlushAsync().Wait)();
                    Require(log.FlushedCount >= end, "a flush");
                    break;
                case < 99 when thread == 0:
                    log.RemoveFirst(Math.Max(0, log.Length - 30_000));
                    break;
                case 99:
                    Check(log.Snapshot(), thread, added[thread]);
                    break;
            }
        }
    }

    private static void Check(RunLengthView<Message> view, int thread, long count)
    {
        long[] next = [.. Enumerable.Repeat(-1L, 8)];
        foreach (Message message in view)
        {
            Require(
                message == Message.Of(message.Thread, next[message.Thread] < 0 ? message.Number : next[message.Thread]),
                "an element"
            );
            next[message.Thread] = message.Number + 1;
        }

        RunLengthVector<long> own = view.Field(Message.Fields.Number)
            .Filter(view.Field(Message.Fields.Thread).MatchesValue(thread));
        Require(
            own.Length == 0 ? next[thread] < 0 : next[thread] == count && own.Max() - own.Min() + 1 == own.Length,
            "a thread's last element"
        );
    }

    private static void Require(bool holds, string what) =>
        _ = holds ? 0 : throw new InvalidOperationException($"Wrong: {what}.");
}
