using Succinct.RunLength;
using static Succinct.Tests.Log.UnattendedLogTests;

namespace Succinct.Tests.Log;

/// <summary>The log among threads, readers, backups and a cap.</summary>
public sealed class LogServiceTests : IDisposable
{
    private const int Cap = 1 << 19;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Threads_that_add_flush_remove_and_query_agree_with_a_model() =>
        Assert.InRange(
            Stress.LogThreads.Run(new RunLengthLog<Stress.Message>(new SimulatedFolder()), steps: 1500),
            1,
            long.MaxValue
        );

    [Fact]
    public async Task Appends_go_on_during_a_sync_and_waiting_flushes_share_the_next()
    {
        var disk = new SimulatedFolder();
        using var log = new RunLengthLog<int>(disk);
        using SemaphoreSlim entered = new(0),
            proceed = new(0);
        disk.OnSync = () =>
        {
            entered.Release();
            proceed.Wait();
        };
        log.Add(0);
        Task first = log.FlushAsync();
        await entered.WaitAsync();
        Task[] others =
        [
            .. Enumerable
                .Range(1, 31)
                .Select(value =>
                {
                    log.Add(value);
                    return log.FlushAsync();
                }),
        ];
        Assert.Equal((32, 0), (log.Snapshot().Length, log.FlushedCount));
        proceed.Release(2);
        await Task.WhenAll([first, .. others]);
        Assert.Equal((32, 1), (log.FlushedCount, entered.CurrentCount));
        disk.OnSync = null;
    }

    [SeededProperty(6)]
    public void What_a_reader_has_seen_at_any_step_outlives_a_power_cut(int seed)
    {
        (SimulatedFolder disk, Random random, long seen) = (new() { IsFat = seed % 2 == 0 }, new(seed), 0);
        new RunLengthLog<long>(disk).Dispose();
        using var reader = new RunLengthLogReader<long>(disk);
        for (int life = 0; life < 4; life++)
        {
            // The writer is killed at a random step, and the next finds what that leaves.
            int left = random.Next(60);
            Assert.Throws<IOException>(void () =>
            {
                disk.OnStep = () => _ = left-- > 0 ? Look() : throw new IOException("killed");
                using var log = new RunLengthLog<long>(disk);
                while (true)
                {
                    log.AddRange(Noise(log.RemovedCount + log.Length, random.Pick(1, 1, 30, 9000)));
                    log.RemoveFirst(Math.Clamp(seen - 1 - log.RemovedCount, 0, log.Length));
                    log.Flush();
                }
            });
            disk.OnStep = null;
            Look();
        }

        long Look()
        {
            RunLengthView<long> view = reader.Snapshot();
            long end = view.StartPosition + view.Length;
            Assert.InRange(seen, view.StartPosition, end);
            Assert.True(Noise(seen, (int)(end - seen)).SequenceEqual(view.TakeLast((int)(end - seen))));
            using var after = new RunLengthLogReader<long>(disk.AfterPowerCut(random));
            Assert.InRange(after.Snapshot().StartPosition + after.Snapshot().Length, end, long.MaxValue);
            return seen = end;
        }
    }

    [Fact]
    public async Task A_follower_gets_each_flushed_element_once_across_restarts()
    {
        RunLengthLog<long>.Open(_folder.Root).Dispose();
        using var reader = RunLengthLogReader<long>.Open(_folder.Root);
        await using IAsyncEnumerator<RunLengthView<long>> news = reader.FollowAsync(0).GetAsyncEnumerator();
        for (long end = 0; end < 20_000; end += 7000)
        {
            using var log = RunLengthLog<long>.Open(_folder.Root);
            ValueTask<bool> next = news.MoveNextAsync();
            log.AddRange(Noise(end, 7000));
            Assert.Equal(end, reader.Snapshot().Length);
            log.Flush();
            Assert.True(await next && news.Current.StartPosition == end && Noise(end, 7000).SequenceEqual(news.Current));
        }

        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
            await reader.FollowAsync(21_000, new(canceled: true)).GetAsyncEnumerator().MoveNextAsync()
        );
    }

    [Fact]
    public void A_cap_holds_at_every_step_with_snapshots_held_and_a_reader_open()
    {
        (SimulatedFolder disk, Random random, List<RunLengthView<string>> views) = (new(), new(1), []);
        disk.OnStep = () => Assert.InRange(disk.Size, 0, Cap);
        using var log = new RunLengthLog<string>(disk, Cap);
        using var reader = new RunLengthLogReader<string>(disk);
        for (int step = 0; step < 300; step++)
        {
            int length = random.Pick(1, 40, 10_000);
            log.AddRange(
                Enumerable
                    .Range(0, random.Next(20_000 / length))
                    .Select(_ =>
                        Convert.ToBase64String(random.GetItems<byte>([.. Enumerable.Range(0, 256).Select(i => (byte)i)], length))
                    )
            );
            if (random.Next(5) == 0)
            {
                log.Flush();
            }
            views.AddRange([log.Snapshot(), reader.Snapshot()]);
        }

        log.Flush();
        Assert.InRange(log.SizeOnDisk, Cap / 2, Cap);
        Assert.All(views[100..102], view =>
            Assert.Equal(log.RemovedCount, Assert.Throws<ElementsRemovedException>(() => view.ToArray()).FirstPosition)
        );
        Assert.Throws<ArgumentException>(() => log.Add(new string('x', Cap)));
        Assert.True(log.Snapshot().SequenceEqual(reader.Snapshot()));
    }

    [Fact]
    public async Task A_cap_is_refused_below_its_minimum_and_applied_to_an_older_log()
    {
        Assert.Contains(
            "262144",
            Assert
                .Throws<ArgumentOutOfRangeException>(() => RunLengthLog<long>.Open(_folder["new"], new() { MaxBytes = 1000 }))
                .Message
        );
        Assert.Empty(_folder.Names);
        using (var large = RunLengthLog<long>.Open(_folder.Root))
        {
            large.AddRange(Noise(0, 400_000));
        }

        using var log = RunLengthLog<long>.Open(_folder.Root, new() { MaxBytes = Cap });
        using var reader = RunLengthLogReader<long>.Open(_folder.Root);
        Assert.InRange(log.SizeOnDisk, 1, Cap);
        Assert.True(Noise(log.RemovedCount, 400_000 - (int)log.RemovedCount).SequenceEqual(log.Snapshot()));
        await Assert.ThrowsAsync<ElementsRemovedException>(async () =>
            await reader.FollowAsync(0).GetAsyncEnumerator().MoveNextAsync()
        );
    }

    [Fact]
    public void Backups_of_a_log_that_slides_under_a_cap_are_right() =>
        Assert.InRange(Stress.LogBackups.Run(_folder.Root, count: 12), 1, long.MaxValue);

    [Fact]
    public void A_backup_takes_appends_and_needs_a_free_place()
    {
        GoldenFiles.Copy("log-v3", _folder["log"]);
        using var reader = RunLengthLogReader<long>.Open(_folder["log"]);
        reader.BackupTo(_folder["copy"]);
        Assert.Throws<IOException>(() => reader.BackupTo(_folder["copy"]));
        using var copy = RunLengthLog<long>.Open(_folder["copy"]);
        copy.Add(9);
        copy.Flush();
        Assert.Equal((5, reader.Snapshot().RunCount + 1), (copy.RemovedCount, copy.Snapshot().RunCount));
        Assert.True(reader.Snapshot().Append(9).SequenceEqual(copy.Snapshot()));
        Assert.Equal(["copy", "log"], _folder.Names);
    }
}
