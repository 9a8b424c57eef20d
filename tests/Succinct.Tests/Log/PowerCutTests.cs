using Succinct.RunLength;

namespace Succinct.Tests.Log;

public sealed class PowerCutTests
{
    [SeededProperty(8)]
    public void A_power_cut_at_any_step_loses_nothing_that_was_flushed_nor_does_one_during_recovery(int seed)
    {
        var random = new Random(seed);
        var disk = new SimulatedFolder { IsFat = seed % 2 == 0 };
        var writer = new Writer(random);
        int cuts = 0;
        disk.OnStep = () =>
        {
            SimulatedFolder after = disk.AfterPowerCut(random);
            Writer next = writer.Verify(after);
            if (cuts++ % 16 == 0)
            {
                after.OnStep = () => next.Verify(after.AfterPowerCut(random));
                next.Run(after, steps: 2);
            }
        };
        writer.Run(disk, steps: 30);
        Assert.InRange(cuts, 50, 5000);
    }

    [SeededProperty(60)]
    public void After_a_failed_write_or_a_kill_the_log_opens_and_goes_on(int seed)
    {
        var random = new Random(seed);
        var disk = new SimulatedFolder { IsFat = seed % 2 == 0 };
        var writer = new Writer(random);
        for (int life = 0; life < 4; life++)
        {
            int left = random.Next(40);
            disk.OnStep = () => _ = left-- > 0 ? 0 : throw new IOException("No space left on device");
            Assert.Contains("No space", Assert.Throws<IOException>(() => writer.Run(disk, int.MaxValue)).Message);
            writer.Verify(disk.AfterPowerCut(random));
        }

        disk.OnStep = null;
        writer.Run(disk, steps: 1);
        writer.Verify(disk.AfterPowerCut(random));
    }

    [Fact]
    public void A_log_whose_flush_failed_writes_no_more()
    {
        var disk = new SimulatedFolder();
        using var log = new RunLengthLog<int>(disk);
        log.Add(1);
        disk.OnStep = () => throw new IOException("Input/output error");
        Assert.Throws<IOException>(log.Flush);
        disk.OnStep = () => Assert.Fail("It wrote.");
        Assert.Throws<IOException>(log.Flush);
        Assert.Throws<IOException>(() => log.Add(2));
    }

    [Fact]
    public void Small_flushes_write_little_and_cost_no_lasting_space()
    {
        const int Count = 100_000;
        var disk = new SimulatedFolder();
        using var log = new RunLengthLog<(long, double)>(disk);
        for (int index = 0; index < Count; index++)
        {
            log.Add((1000L * index, index * 7919L % 1000 / 10.0));
            log.Flush();
        }

        Assert.InRange(disk.BytesWritten / Count, 1, 100);
        Assert.InRange(disk.Size, 1, (1.25 * Patterns.Bytes(log.Snapshot().Save).Length) + 150_000);
    }

    /// <summary>Appends, removes and flushes, and knows what has to be on the disk.</summary>
    private sealed class Writer(Random random)
    {
        private (long Start, long End) _flushed;
        private (long Start, long End) _latest;

        public void Run(SimulatedFolder disk, int steps)
        {
            using var log = new RunLengthLog<long>(disk);
            for (_latest = (log.RemovedCount, log.RemovedCount + log.Length); steps > 0; steps--)
            {
                for (int count = random.Pick(0, 1, 1, 1, 50, 25_000); count > 0; count--)
                {
                    log.Add(ValueAt(_latest.End++));
                }

                log.RemoveFirst(random.Next(6) == 0 ? random.Pick(log.Length, log.Length / 2) : 0);
                _latest.Start = log.RemovedCount;
                if (random.Next(4) > 0)
                {
                    log.Flush();
                    _flushed = _latest;
                }
            }
        }

        /// <summary>Checks a disk, and returns a writer that can go on with it.</summary>
        public Writer Verify(SimulatedFolder disk)
        {
            using var log = new RunLengthLog<long>(disk.AfterPowerCut(random));
            (long start, long end) = (log.RemovedCount, log.RemovedCount + log.Length);
            Assert.InRange(start, _flushed.Start, _latest.Start);
            Assert.InRange(end, _flushed.End, _latest.End);
            long index = start;
            Assert.True(log.Snapshot().All(value => value == ValueAt(index++)));
            return new Writer(random) { _flushed = _flushed, _latest = (start, end) };
        }

        private static long ValueAt(long index) => index - (index % 5 / 4);
    }
}
