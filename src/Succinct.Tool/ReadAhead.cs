using System.Collections.Concurrent;

namespace Succinct.Tool;

/// <summary>Has another thread make the next batches while the caller works on one.</summary>
internal static class ReadAhead
{
    /// <param name="batches">The batches.</param>
    /// <param name="depth">How many may wait. Two more are in use: the caller's, and the one that is being made.</param>
    public static IEnumerable<T> Of<T>(IEnumerable<T> batches, int depth)
    {
        using var queue = new BlockingCollection<T>(depth);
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
