using Succinct.Internals.Files;
using Succinct.RunLength;

namespace Succinct.Tests.Log;

/// <summary>A log with a greatest age, under a simulated clock.</summary>
public sealed class AgeKeeperTests
{
    private static readonly TimeSpan Month = TimeSpan.FromDays(30);
    private static readonly DateTimeOffset June = new(2026, 6, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly Clock _clock = new();
    private SimulatedFolder _disk = new();

    public enum Act
    {
        Add,
        AddMany,
        Flush,
        FlushAsync,
        Wait,
        WaitLong,
        JumpBack,
        Restart,
        PowerCut,
        BootIn1970,
    }

    [SeededProperty(300, EndSize = 200)]
    public void No_element_leaves_early_or_more_than_a_sixteenth_late((Act, byte)[] life) => new AgeKeeperTests().Live(life);

    [Fact]
    public void Elements_leave_at_a_flush_and_at_an_opening_when_nothing_is_added()
    {
        using (RunLengthLog<long> log = Open())
        {
            log.Add(1, 10);
            _clock.Now += TimeSpan.FromDays(10);
            log.Add(2, 10);
            _clock.Now += TimeSpan.FromDays(22);
            log.Flush();
            Assert.Equal(Enumerable.Repeat(2L, 10), log.Snapshot());
        }

        _clock.Now += TimeSpan.FromDays(10);
        using RunLengthLog<long> again = Open();
        Assert.Equal((20, 0), (again.RemovedCount, again.Length));
    }

    [Fact]
    public void Elements_without_a_known_time_arrive_at_the_next_opening_with_an_age()
    {
        AddAndClose(Month, 1);
        _clock.Now += TimeSpan.FromDays(5);
        AddAndClose(maxAge: null, 2);
        _clock.Now += TimeSpan.FromDays(15);
        Open().Dispose();
        Assert.Equal([2], ElementsAfter(days: 12));
        Assert.Equal([2], ElementsAfter(days: 17));
        Assert.Empty(ElementsAfter(days: 3));
    }

    [Fact]
    public void A_log_that_began_before_its_clock_was_set_loses_nothing_when_it_is_set()
    {
        _clock.Now = DateTimeOffset.UnixEpoch;
        AddAndClose(Month, 1);
        _clock.Now = June;
        Assert.Equal([1], ElementsAfter(days: 0));
        Assert.Equal([1], ElementsAfter(days: 29));
        Assert.Empty(ElementsAfter(days: 3));
    }

    [Fact]
    public void A_shorter_age_holds_at_once_for_new_elements_even_after_a_crash()
    {
        RunLengthLog<long> log = Open(TimeSpan.FromDays(3650));
        log.Add(1);
        log.Flush();
        log.Add(2);
        log.Flush();
        _disk = _disk.AfterPowerCut(new Random(1));
        AddAndClose(Month, 3);
        Assert.Equal([1, 2, 3], ElementsAfter(days: 29));
        Assert.Empty(ElementsAfter(days: 3));
    }

    [Fact]
    public void A_backup_and_a_repaired_copy_keep_the_times()
    {
        using var folder = new TempFolder();
        var options = new RunLengthLogOptions { MaxAge = Month, TimeProvider = _clock };
        using (var log = RunLengthLog<long>.Open(folder["log"], options))
        {
            log.Add(1);
            _clock.Now += TimeSpan.FromDays(20);
            log.Add(2);
            log.Flush();
            log.Add(3);
            log.Flush();
            using var reader = RunLengthLogReader<long>.Open(folder["log"]);
            reader.BackupTo(folder["backup"]);
            RunLengthInspector.Salvage(folder["log"], folder["repaired"]);
        }

        foreach ((int days, long[] expected) in ((int, long[])[])[(29, [2, 3]), (3, [])])
        {
            _clock.Now += TimeSpan.FromDays(days);
            Assert.All((string[])["backup", "repaired"], name =>
            {
                using var copy = RunLengthLog<long>.Open(folder[name], options);
                Assert.Equal(expected, copy.Snapshot());
            });
        }
    }

    [Fact]
    public void Old_files_are_freed_when_the_log_opens_on_a_full_disk()
    {
        AddAndClose(Month, UnattendedLogTests.Noise(0, 200_000));
        long full = _disk.Capacity = _disk.Size;
        _clock.Now += TimeSpan.FromDays(32);
        using RunLengthLog<long> log = Open();
        Assert.InRange(_disk.Size, 0, full / 4);
    }

    [Fact]
    public void An_age_and_a_cap_both_hold()
    {
        const int Cap = 1 << 18;
        _disk.OnStep = () => Assert.InRange(_disk.Size, 0, Cap);
        using var log = new RunLengthLog<long>(
            _disk,
            new RunLengthLogOptions
            {
                MaxAge = Month,
                MaxBytes = Cap,
                TimeProvider = _clock,
            }
        );
        for (int day = 0; day < 100; day++)
        {
            _clock.Now += TimeSpan.FromDays(1);
            log.AddRange(UnattendedLogTests.Noise(log.FlushedCount, day < 50 ? 2000 : 1));
            log.Flush();
        }

        Assert.InRange(log.Length, 30, 32);
    }

    [Fact]
    public void Few_flushes_write_more_than_without_an_age()
    {
        Assert.InRange(SyncsOfAMonth(Month), 1, 1.05 * SyncsOfAMonth(maxAge: null));

        int SyncsOfAMonth(TimeSpan? maxAge)
        {
            int syncs = 0;
            _disk = new SimulatedFolder { OnSync = () => syncs++ };
            using RunLengthLog<long> log = OpenWith(maxAge);
            for (int step = 0; step < 30 * 24 * 6; step++)
            {
                _clock.Now += TimeSpan.FromMinutes(10);
                log.Add(step);
                log.Flush();
            }

            return syncs;
        }
    }

    [Fact]
    public void A_golden_log_keeps_its_times()
    {
        _disk.Holding(new DiskFolder(GoldenFiles.PathOf("log-v4-aged")).ReadAll());
        Assert.Equal([1, 2], ElementsAfter(days: 29));
        Assert.Equal([2], ElementsAfter(days: 3));
        Assert.Empty(ElementsAfter(days: 10));
    }

    [Fact]
    public void An_age_may_be_endless_and_not_zero()
    {
        AddAndClose(TimeSpan.MaxValue, 1);
        _clock.Now = DateTimeOffset.MaxValue;
        AddAndClose(TimeSpan.MaxValue, 2);
        using (RunLengthLog<long> log = Open(TimeSpan.MaxValue))
        {
            Assert.Equal([1, 2], log.Snapshot());
        }

        Assert.Contains("MaxAge", Assert.Throws<ArgumentOutOfRangeException>(() => Open(TimeSpan.Zero)).Message);
    }

    private RunLengthLog<long> Open(TimeSpan? maxAge = null) => OpenWith(maxAge ?? Month);

    private RunLengthLog<long> OpenWith(TimeSpan? maxAge) =>
        new(_disk, new RunLengthLogOptions { MaxAge = maxAge, TimeProvider = _clock });

    private void AddAndClose(TimeSpan? maxAge, params long[] values)
    {
        using RunLengthLog<long> log = OpenWith(maxAge);
        log.AddRange(values);
    }

    private long[] ElementsAfter(int days)
    {
        _clock.Now += TimeSpan.FromDays(days);
        using RunLengthLog<long> log = Open();
        return [.. log.Snapshot()];
    }

    private void Live((Act Act, byte Size)[] life)
    {
        List<DateTimeOffset> arrivals = [];
        DateTimeOffset latest = June;
        RunLengthLog<long> log = Open();
        foreach ((Act act, byte size) in life)
        {
            if (act is Act.Wait or Act.WaitLong or Act.JumpBack)
            {
                _clock.Now =
                    act == Act.JumpBack ? _clock.Now.AddDays(-size) : latest.AddMinutes(size * (act == Act.Wait ? 7 : 200));
                continue;
            }

            latest = _clock.Now > latest ? _clock.Now : latest;
            if (act is Act.Add or Act.AddMany)
            {
                int count = act == Act.Add ? 1 : 40 * size;
                log.AddRange(UnattendedLogTests.Noise(arrivals.Count, count));
                arrivals.AddRange(Enumerable.Repeat(latest, count));
                continue;
            }

            if (act == Act.FlushAsync)
            {
                log.FlushAsync().GetAwaiter().GetResult();
            }
            else if (act == Act.Restart)
            {
                log.Dispose();
                log = Open();
            }
            else
            {
                log.Flush();
            }

            if (act is Act.PowerCut or Act.BootIn1970)
            {
                _disk = _disk.AfterPowerCut(new Random(size));
                _clock.Now = act == Act.BootIn1970 ? DateTimeOffset.UnixEpoch : _clock.Now;
                log = Open();
            }

            Assert.Equal(arrivals.Count, log.RemovedCount + log.Length);
            Assert.InRange(
                log.RemovedCount,
                arrivals.Count(time => latest - time >= Month * 17 / 16),
                arrivals.Count(time => latest - time > Month)
            );
        }

        log.Dispose();
    }

    private sealed class Clock : TimeProvider
    {
        public DateTimeOffset Now { get; set; } = June;

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
