using Succinct.RunLength;

namespace Succinct.Tests.Log;

public sealed class AdmissionTests
{
    [Fact]
    public async Task A_sequence_stays_together_while_other_threads_flush_and_read()
    {
        using var log = new RunLengthLog<int>(new SimulatedFolder());
        var other = new Thread(() => log.AddRange(new Queue<int>([7, 8])));
        await Task.Run(() => log.AddRange(Slowly()));
        other.Join();
        Assert.Equal([1, 2, 3, 7, 8], log.Snapshot());

        IEnumerable<int> Slowly()
        {
            yield return 1;
            other.Start();
            SpinWait.SpinUntil(() => (other.ThreadState & (ThreadState.WaitSleepJoin | ThreadState.Stopped)) != 0);
            var flusher = new Thread(log.Flush);
            flusher.Start();
            flusher.Join();

            // The sequence's own thread may add.
            log.Add(2);
            yield return 3;
        }
    }

    [Fact]
    public void A_sequence_that_throws_keeps_its_first_elements_and_lets_others_add()
    {
        using var log = new RunLengthLog<int>(new SimulatedFolder());
        Assert.Throws<DivideByZeroException>(() => log.AddRange(new Queue<int>([2, 0]).Select(value => 8 / value)));
        var other = new Thread(() => log.Add(5));
        other.Start();
        other.Join();
        Assert.Equal([4, 5], log.Snapshot());
    }

    [Fact]
    public void Disposing_of_the_log_ends_a_sequence_and_those_who_wait_for_it()
    {
        var disk = new SimulatedFolder();
        var log = new RunLengthLog<int>(disk);
        Exception? refusal = null;
        var other = new Thread(() => refusal = Record.Exception(() => log.Add(9)));
        Assert.Throws<ObjectDisposedException>(() => log.AddRange(Interrupted()));
        Assert.IsType<ObjectDisposedException>(refusal);
        using var again = new RunLengthLog<int>(disk);
        Assert.Equal([1], again.Snapshot());

        IEnumerable<int> Interrupted()
        {
            yield return 1;
            other.Start();
            SpinWait.SpinUntil(() => (other.ThreadState & (ThreadState.WaitSleepJoin | ThreadState.Stopped)) != 0);
            log.Dispose();
            other.Join();
            yield return 2;
        }
    }

    [Fact]
    public async Task Dispose_returns_after_one_more_flush_while_tasks_keep_flushing()
    {
        var disk = new SimulatedFolder();
        var log = new RunLengthLog<int>(disk);
        int syncCount = 0;
        int acknowledged = 0;
        var disposer = new Thread(log.Dispose);

        // Each sync lasts until another flush has been asked for, so that the log is never idle.
        List<Task> flushes = [];
        disk.OnSync = () =>
        {
            if (++syncCount == 3)
            {
                disposer.Start();
                SpinWait.SpinUntil(() => (disposer.ThreadState & ThreadState.WaitSleepJoin) != 0);
            }

            if (syncCount < 100 && Record.Exception(() => log.Add(syncCount)) is null)
            {
                acknowledged++;
                flushes.Add(log.FlushAsync());
            }
        };
        log.Add(0);
        await log.FlushAsync();
        SpinWait.SpinUntil(() => disposer.ThreadState == ThreadState.Stopped);
        await Task.WhenAll(flushes);
        disk.OnSync = null;
        using var again = new RunLengthLog<int>(disk);
        Assert.Equal(1 + acknowledged, again.Length);
        Assert.InRange(syncCount, 3, 12);
    }
}
