using Succinct.Internals.Files;
using Succinct.RunLength;
using static Succinct.Tests.Log.UnattendedLogTests;

namespace Succinct.Tests.Log;

/// <summary>A cap that is put on a log later, or that meets a full disk or a change of type.</summary>
public sealed class CapKeeperTests
{
    private const int LeastCap = 1 << 18;

    [Theory]
    [InlineData(5_500_000, 8 << 20)]
    [InlineData(1_000_000, LeastCap)]
    [InlineData(60_000, LeastCap)]
    [InlineData(8000, LeastCap)]
    public void A_new_cap_keeps_about_as_much_as_one_from_the_start_then_and_later(int count, long cap)
    {
        SimulatedFolder disk = Filled(count);
        using var later = new RunLengthLog<long>(disk, cap);
        using var always = new RunLengthLog<long>(new SimulatedFolder(), cap);
        always.AddRange(Noise(0, count));
        for (int step = 0; step < 20; step++)
        {
            Assert.InRange(later.Length, 0.8 * always.Length, 1.2 * always.Length);
            Assert.InRange(disk.Size, 1, cap);
            long[] more = Noise(later.RemovedCount + later.Length, (int)(cap / 160));
            later.AddRange(more);
            always.AddRange(more);
        }

        Assert.True(Noise(later.RemovedCount, (int)later.Length).SequenceEqual(later.Snapshot()));
        Assert.Equal(later.Length, later.Snapshot().RunCount);
    }

    [Fact]
    public void A_restored_backup_keeps_what_its_cap_had_room_for()
    {
        using var folder = new TempFolder();
        var disk = new SimulatedFolder();
        using (var log = new RunLengthLog<long>(disk, 1 << 20))
        {
            log.AddRange(Noise(0, 300_000));
        }

        using var reader = new RunLengthLogReader<long>(disk);
        reader.BackupTo(folder["backup"]);
        using var restored = new RunLengthLog<long>(
            new SimulatedFolder().Holding(new DiskFolder(folder["backup"]).ReadAll()),
            1 << 20
        );
        for (int step = 0; step < 100; step++)
        {
            restored.AddRange(Noise(300_000 + (1000 * step), 1000));
            Assert.InRange(restored.Length, 0.85 * reader.Snapshot().Length, long.MaxValue);
        }
    }

    [Theory]
    [InlineData(700)]
    [InlineData(5000)]
    public void Parts_and_a_tail_that_are_larger_than_a_new_cap_are_cut(int count)
    {
        var disk = new SimulatedFolder();
        string[] texts = [.. Enumerable.Range(0, count).Select(i => string.Concat(Noise(50 * i, 50)))];
        using (var large = new RunLengthLog<string>(disk))
        {
            large.AddRange(texts);
        }

        using var log = new RunLengthLog<string>(disk, LeastCap);
        Assert.InRange(log.Length, 350, 500);
        Assert.InRange(disk.Size, 1, LeastCap);
        Assert.Equal(texts[(int)log.RemovedCount..], log.Snapshot());
    }

    [Theory]
    [InlineData(20_000)]
    [InlineData(90_000)]
    public void A_power_cut_while_files_are_split_loses_nothing_that_fits(int count)
    {
        SimulatedFolder disk = Filled(count);
        var random = new Random(count);
        int cuts = 0;
        disk.OnStep = () =>
        {
            using var after = new RunLengthLog<long>(disk.AfterPowerCut(random), cuts++ % 2 == 0 ? LeastCap : null);
            Assert.InRange(after.Length, 19_000, count);
            Assert.True(Noise(after.RemovedCount, count - (int)after.RemovedCount).SequenceEqual(after.Snapshot()));
        };
        new RunLengthLog<long>(disk, LeastCap).Dispose();
        Assert.InRange(cuts, 30, 1000);
    }

    [Fact]
    public void A_readers_view_outlives_the_splitting_of_its_files()
    {
        SimulatedFolder disk = Filled(200_000);
        using var reader = new RunLengthLogReader<long>(disk);
        RunLengthView<long> view = reader.Snapshot();
        using var log = new RunLengthLog<long>(disk, 1 << 20);
        Assert.InRange(log.Length, 80_000, 100_000);
        Assert.True(log.Snapshot().SequenceEqual(view.Skip((int)log.RemovedCount)));
        Assert.Equal(log.Snapshot().Max(), view[(int)log.RemovedCount..].Max());
        Assert.Equal(log.RemovedCount, Assert.Throws<ElementsRemovedException>(() => view[log.RemovedCount - 1]).FirstPosition);
    }

    [Fact]
    public void A_new_cap_without_room_for_a_copy_is_refused_and_loses_nothing()
    {
        SimulatedFolder disk = Filled(60_000);
        disk.Capacity = disk.Size;
        Assert.Contains("MaxBytes", Assert.Throws<IOException>(() => new RunLengthLog<long>(disk, LeastCap)).Message);
        using var log = new RunLengthLog<long>(disk);
        Assert.True(Noise(0, 60_000).SequenceEqual(log.Snapshot()));
    }

    [Fact]
    public void A_log_under_its_old_cap_opens_on_a_full_disk_at_every_length()
    {
        var disk = new SimulatedFolder();
        using var log = new RunLengthLog<Newer>(disk, 1 << 20);
        for (int i = 0; i < 4000; i++)
        {
            log.Add(new Newer(i, i, i % 2 == 0 ? null : "some text"));
            if (i % 5 == 0)
            {
                log.Flush();
                SimulatedFolder full = new SimulatedFolder().Holding(disk.ReadAll());
                full.Capacity = full.Size;
                using var again = new RunLengthLog<Newer>(full, 1 << 20);
                again.RemoveFirst(again.Length / 2);
                again.Flush();
                Assert.Equal(i, again.Snapshot().Last().Value);
            }
        }
    }

    [Fact]
    public void Openings_that_alternate_between_two_types_lose_nothing_while_there_is_room()
    {
        var disk = new SimulatedFolder();
        disk.OnStep = () => Assert.InRange(disk.Size, 0, LeastCap);
        for (int opening = 0; opening < 80; opening += 2)
        {
            using (var older = new RunLengthLog<Older>(disk, LeastCap))
            {
                older.Add(new Older(opening, 0));
            }

            using var newer = new RunLengthLog<Newer>(disk, LeastCap);
            newer.Add(new Newer(0, opening + 1, "note"));
            Assert.Equal(opening + 2, newer.Length);
        }
    }

    private static SimulatedFolder Filled(int count)
    {
        var disk = new SimulatedFolder();
        using var log = new RunLengthLog<long>(disk);
        log.AddRange(Noise(0, count));
        return disk;
    }
}
