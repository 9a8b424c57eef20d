using System.Runtime.CompilerServices;
using Succinct.RunLength;
using static Succinct.Tests.Log.UnattendedLogTests;

namespace Succinct.Tests.Log;

/// <summary>What a writer or a live reader makes of the folder that it finds.</summary>
public sealed class RecoveryTests
{
    [Fact]
    public void Opening_and_closing_with_another_type_changes_no_byte()
    {
        var disk = new SimulatedFolder();
        using (var log = new RunLengthLog<Older>(disk))
        {
            log.AddRange(Noise(0, 9000).Select(value => new Older(value, 1)));
        }

        disk.OnStep = () => Assert.Fail("It wrote.");
        using var again = new RunLengthLog<Newer>(disk);
        Assert.Equal(new Newer(1, ValueAt(8999), null), again.Snapshot().Last());
    }

    [Theory]
    [InlineData(10, 20, 0, false)]
    [InlineData(10, 20, 0, true)]
    [InlineData(10, 20, 15, false)]
    [InlineData(10, 20, 10, true)]
    [InlineData(9000, 30_000, 21_000, false)]
    public void A_live_reader_refuses_a_log_that_is_exchanged_for_an_older_copy(int copied, int seen, int appended, bool isLive)
    {
        var disk = new SimulatedFolder();
        var log = new RunLengthLog<long>(disk);
        log.AddRange(Noise(0, copied));
        log.Flush();
        if (!isLive)
        {
            log.Dispose();
            log = new RunLengthLog<long>(disk);
        }

        Dictionary<string, byte[]> copy = disk.ReadAll();
        log.AddRange(Noise(copied, seen - copied));
        log.Flush();
        using var reader = new RunLengthLogReader<long>(disk);
        RunLengthView<long> view = reader.Snapshot();
        log.Dispose();
        using (var restored = new RunLengthLog<long>(disk.Holding(copy)))
        {
            restored.AddRange(Noise(1_000_000, appended));
        }

        // A view reads its files when it is asked, and those have other elements by now.
        if (seen > 20_000)
        {
            Assert.Contains("replaced", Assert.Throws<InvalidDataException>(() => view[20_000]).Message);
        }

        Assert.Contains("replaced", Assert.Throws<InvalidDataException>(reader.Snapshot).Message);
    }

    [Fact]
    public void The_size_on_disk_counts_the_deleted_files_that_a_snapshot_holds()
    {
        var disk = new SimulatedFolder();
        using var log = new RunLengthLog<long>(disk);
        log.AddRange(Noise(0, 200_000));
        RemoveUnderSnapshot(log, disk);
        GC.Collect();
        Assert.InRange(log.SizeOnDisk, 1, 300_000);

        [MethodImpl(MethodImplOptions.NoInlining)]
        static void RemoveUnderSnapshot(RunLengthLog<long> log, SimulatedFolder disk)
        {
            RunLengthView<long> view = log.Snapshot();
            log.RemoveFirst(log.Length);
            log.Flush();
            Assert.Equal(disk.Size, log.SizeOnDisk);
            GC.KeepAlive(view);
        }
    }
}
