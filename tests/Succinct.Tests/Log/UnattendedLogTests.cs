using System.Runtime.CompilerServices;
using Succinct.RunLength;

namespace Succinct.Tests.Log;

/// <summary>What must not stop a log on a device that nobody looks after.</summary>
public sealed class UnattendedLogTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    internal static long[] Noise(long start, int count) => [.. Enumerable.Range(0, count).Select(i => ValueAt(start + i))];

    internal static long ValueAt(long position) => (long)(((ulong)position * 0x9E3779B97F4A7C15 >> 17) * (ulong)position);

    [Fact]
    public void On_a_full_disk_removing_frees_space_again_and_again()
    {
        var disk = new SimulatedFolder { Capacity = 3 << 20 };
        for (int life = 0; life < 3; life++)
        {
            using (var filling = new RunLengthLog<long>(disk))
            {
                Assert.Throws<IOException>(void () =>
                {
                    while (true)
                    {
                        filling.AddRange(Noise(filling.RemovedCount + filling.Length, 5000));
                        filling.Flush();
                    }
                });
            }

            // Another program takes what is left.
            disk.Capacity = disk.Size;
            using var log = new RunLengthLog<long>(disk);
            log.RemoveFirst(log.Length / 2);
            log.Flush();
            Assert.InRange(disk.Size, 0, 0.8 * disk.Capacity);
            Assert.True(Noise(log.RemovedCount, (int)log.Length).SequenceEqual(log.Snapshot()));
        }
    }

    [Fact]
    public void A_deleted_file_is_closed_at_the_first_flush_after_its_snapshots_were_collected()
    {
        var disk = new SimulatedFolder();
        using var log = new RunLengthLog<long>(disk);
        log.AddRange(Noise(0, 200_000));
        log.Flush();
        GC.Collect();
        GC.Collect();
        RemoveUnderSnapshot(log, disk);
        GC.Collect();
        log.Flush();
        Assert.InRange(disk.Size, 0, 300_000);

        [MethodImpl(MethodImplOptions.NoInlining)]
        static void RemoveUnderSnapshot(RunLengthLog<long> log, SimulatedFolder disk)
        {
            RunLengthView<long> view = log.Snapshot();
            log.RemoveFirst(log.Length);
            log.Flush();
            Assert.InRange(disk.Size, 1_500_000, 2_000_000);
            Assert.Equal(ValueAt(3), view[3]);
        }
    }

    [Theory]
    [InlineData(100, 20_000)]
    [InlineData(10_000, 400)]
    [InlineData(100_000, 40)]
    [InlineData(1_500_000, 4)]
    public void Strings_of_any_length_are_written_at_most_four_times(int length, int count)
    {
        (SimulatedFolder disk, Random random) = (new(), new(1));
        using (var log = new RunLengthLog<string>(disk))
        {
            for (int i = 0; i < count; i++)
            {
                log.Add(new string(random.GetItems<char>([.. Enumerable.Range(1, 127).Select(code => (char)code)], length)));
                log.Flush();
            }
        }

        Assert.InRange(disk.BytesWritten, 1, 4L * length * count);
    }

    [Fact]
    public void Foreign_files_are_ignored_and_so_are_the_system_s_own_when_a_log_is_created()
    {
        Directory.CreateDirectory(_folder["lost+found"]);
        File.WriteAllText(_folder[".DS_Store"], "");
        RunLengthLog<int>.Open(_folder.Root).Dispose();
        File.WriteAllText(_folder["notes.parts"], "mine");
        using var log = RunLengthLog<int>.Open(_folder.Root);
        log.AddRange(Enumerable.Range(0, 9000));
        log.Flush();
        Assert.Equal("mine", File.ReadAllText(_folder["notes.parts"]));
    }

    [Fact]
    public void Damage_in_the_oldest_part_leaves_the_newest_values_readable()
    {
        using (var writer = RunLengthLog<long>.Open(_folder.Root))
        {
            writer.AddRange(Noise(0, 30_000));
            writer.RemoveFirst(5);
        }

        string path = Directory.GetFiles(_folder.Root, "*.parts")[0];
        byte[] bytes = File.ReadAllBytes(path);
        bytes[1000] ^= 1;
        File.WriteAllBytes(path, bytes);
        using var log = RunLengthLog<long>.Open(_folder.Root);
        Assert.Equal(ValueAt(29_999), log.Snapshot().Last());
        Assert.Contains(path, Assert.Throws<InvalidDataException>(() => log.Snapshot()[0]).Message);
    }

    [Fact]
    [Trait("Needs", "Unix")]
    public void A_deleted_lock_file_lets_no_second_writer_in()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not delete it");
        using var log = RunLengthLog<int>.Open(_folder.Root);
        File.Delete(_folder["succinct.lock"]);
        Assert.Contains("another writer", Assert.Throws<IOException>(() => RunLengthLog<int>.Open(_folder.Root)).Message);
    }

    [Fact]
    public async Task A_program_that_has_the_manifest_open_for_a_moment_does_not_stop_the_log()
    {
        using var log = RunLengthLog<long>.Open(_folder.Root);
        log.AddRange(Noise(0, 9000));
        Task flush;
        using (File.Open(_folder["succinct.head"], FileMode.Open, FileAccess.Read, FileShare.ReadWrite))
        {
            flush = log.FlushAsync();
            await Task.Delay(100);
        }

        await flush;
        Assert.Equal(9000, log.FlushedCount);
    }

    [Fact]
    public void A_log_of_version_3_takes_appends_and_opens_again()
    {
        GoldenFiles.Copy("log-v3", _folder.Root);
        using (var old = RunLengthLog<long>.Open(_folder.Root))
        {
            old.Add(8);
            old.AddRange(Noise(1, 20_000));
        }

        using var log = RunLengthLog<long>.Open(_folder.Root);
        RunLengthVector<long> expected = [.. Enumerable.Range(5, 19_995), 7, 7, 7, 8, 8, .. Noise(1, 20_000)];
        Assert.True(expected.Runs.SequenceEqual(log.Snapshot().Runs));
        Assert.Equal((expected.RunCount, expected.Max()), (log.Snapshot().RunCount, log.Snapshot().Max()));
    }

    [Fact]
    public void The_draft_of_a_killed_run_is_removed_by_the_next_and_a_live_one_is_not()
    {
        using (var live = new Succinct.Graphs.OutputFile(_folder["saved"]))
        {
            string name = Assert.Single(_folder.Names);
            File.WriteAllText(_folder[$"{name[..19]}killed-1.tmp"], "half");
            RunLengthVector.Create([1]).Save(_folder["saved"]);
            Assert.Equal([name, "saved"], _folder.Names);
        }

        Assert.Equal(["saved"], _folder.Names);
    }
}
