using System.Collections.Concurrent;

namespace Succinct.Tool;

/// <summary>Has another thread make the next batches while the caller works on one.</summary>
internal static class ReadAhead
{
    /// <summary>The batches that are in use at a time: those that wait, the caller's, and the one that is being made.</summary>
    public const int MostBatches = Depth + 2;

    private const int Depth = 2;

    public static IEnumerable<T> Of<T>(IEnumerable<T> batches)
    {
        using var queue = new BlockingCollection<T>(Depth);
        using var stop = new CancellationTokenSource();
        var making = Task.Run(() =>
        {
            try
            {
                foreach (T batch in batches)
                {
                    queue.Add(batch, stop.Token);
                }
            }
            finally
            {
                queue.CompleteAdding();
            }
        });
        try
        {
            foreach (T batch in queue.GetConsumingEnumerable())
            {
                yield return batch;
            }

            making.GetAwaiter().GetResult();
        }
        finally
        {
            stop.Cancel();
            making.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }
    }
}
