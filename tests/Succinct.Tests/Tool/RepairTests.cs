using FsCheck;
using FsCheck.Fluent;
using Succinct.Internals.Files;
using Succinct.RunLength;
using Succinct.RunLength.Internals.Inspection;
using Succinct.Tests.Log;
using static Succinct.Tests.Log.UnattendedLogTests;

namespace Succinct.Tests.Tool;

public sealed class RepairTests : IDisposable
{
    private const string Head = "succinct.head";
    private const int Removed = 100;
    private const int Count = 40_000;

    private static readonly Dictionary<string, byte[]> Whole = WriteLog();

    private readonly TempFolder _folder = new();

    private enum Harm
    {
        FlipBit,
        ZeroSector,
        BreakSector,
        Truncate,
        LoseFile,
        LoseHead,
    }

    public void Dispose() => _folder.Dispose();

    [SeededProperty(150)]
    public Property After_up_to_three_damages_repair_gives_no_wrong_value_and_names_all_that_it_leaves_out() =>
        Prop.ForAll(Steps.Of(3, Enum.GetValues<Harm>(), 30, 600, 6000, 1_000_000), steps =>
        {
            SimulatedFolder disk = Damage(steps);
            using var folder = new TempFolder();
            List<Damage> losses = Salvage(disk, folder["copy"]);
            using var copy = RunLengthLogReader<Older>.Open(folder["copy"]);

            // Removed elements come back where the manifest that says so is lost.
            long start = copy.Snapshot().StartPosition < Removed ? 0 : Removed;
            IEnumerable<int> kept = Enumerable
                .Range((int)start, Count - (int)start)
                .Where(position => !losses.Exists(loss => position >= loss.Start && !(position >= loss.End)));
            Assert.True(kept.Select(At).SequenceEqual(copy.Snapshot()));
            Assert.True(losses.Count == 0 || new LogSurvey(disk, null, default).Verify().Count > 0);
        });

    [Fact]
    public void A_sector_that_cannot_be_read_costs_one_part_which_is_named()
    {
        SimulatedFolder disk = new SimulatedFolder().Holding(Whole);
        disk.BadSectors.Add((Whole.Keys.Order(StringComparer.Ordinal).First(), 140));
        foreach (
            List<Damage> losses in (List<Damage>[])[new LogSurvey(disk, null, default).Verify(), Salvage(disk, _folder["copy"])]
        )
        {
            Damage loss = Assert.Single(losses);
            Assert.Equal((8192, 10_000), (loss.Start, loss.End));
            Assert.Contains("Input/output error", loss.Cause);
        }
    }

    [Fact]
    public void Without_the_manifest_files_of_version_3_are_named()
    {
        GoldenFiles.Copy("log-v3", _folder["log"]);
        using (var log = RunLengthLog<long>.Open(_folder["log"]))
        {
            log.AddRange(Noise(0, 20_000));
        }

        File.Delete(_folder[$"log/{Head}"]);
        Damage loss = RunLengthInspector.Salvage(_folder["log"], _folder["copy"])[0];
        Assert.Equal(("0000000000000000.parts", 0, 16_384), (Path.GetFileName(loss.File), loss.Start, loss.End));
    }

    [Fact]
    public void Without_the_manifest_a_file_with_a_damaged_header_is_not_read_with_the_fields_of_another()
    {
        SimulatedFolder disk = Damage([new(Harm.LoseHead, 0, 0), new(Harm.FlipBit, 30, 12 * Whole.Count)]);
        Damage loss = Salvage(disk, _folder["copy"])[0];
        using var copy = RunLengthLogReader<Older>.Open(_folder["copy"]);
        Assert.Equal((0, 10_000), (loss.Start, loss.End));
        Assert.Equal(At(10_000), copy.Snapshot()[0]);
    }

    [Fact]
    public void Without_the_manifest_parts_that_were_never_flushed_do_not_come_back()
    {
        var disk = new SimulatedFolder();
        using (var killed = new RunLengthLog<long>(disk))
        {
            killed.AddRange(Noise(0, 9000));
            killed.Flush();
            killed.AddRange(Noise(1_000_000, 9000));
            disk = new SimulatedFolder().Holding(disk.ReadAll());
        }

        using (var log = new RunLengthLog<long>(disk))
        {
            log.AddRange(Noise(9000, 100));
        }

        disk.TryDelete(Head);
        Salvage(disk, _folder["copy"]);
        using var copy = RunLengthLogReader<long>.Open(_folder["copy"]);
        Assert.True(Noise(0, 8192).SequenceEqual(copy.Snapshot()));
    }

    private static Older At(int position) => new(ValueAt(position), position / 1000);

    private static List<Damage> Salvage(IFolder disk, string target) => new LogSurvey(disk, null, default).Salvage(target);

    /// <summary>Four files, whose two fields change places, and a journal of ten flushes, as a killed writer leaves them.</summary>
    private static Dictionary<string, byte[]> WriteLog()
    {
        var disk = new SimulatedFolder();
        for (int start = 0; ; start += 20_000)
        {
            using (var older = new RunLengthLog<Older>(disk))
            {
                older.AddRange(Enumerable.Range(start, 10_000).Select(At));
                older.RemoveFirst(start == 0 ? Removed : 0);
            }

            using var swapped = new RunLengthLog<Swapped>(disk);
            int[] positions = [.. Enumerable.Range(start + 10_000, 10_000)];
            foreach (int[] some in positions[^100..].Chunk(10).Prepend(positions[..^100]))
            {
                swapped.AddRange(some.Select(At).Select(own => new Swapped(own.Other, own.Value)));
                swapped.Flush();
            }

            if (swapped.FlushedCount == Count)
            {
                return disk.ReadAll().Where(file => file.Key != "succinct.lock").ToDictionary();
            }
        }
    }

    private static SimulatedFolder Damage(RandomStep<Harm>[] steps)
    {
        var disk = new SimulatedFolder();
        Dictionary<string, byte[]> files = Whole.ToDictionary(file => file.Key, file => file.Value.ToArray());
        string[] names = [.. files.Keys.Order(StringComparer.Ordinal)];
        foreach ((Harm harm, int reach, int choice) in steps)
        {
            string name = harm == Harm.LoseHead ? Head : names[choice % names.Length];
            byte[] bytes = files.GetValueOrDefault(name, []);
            int offset = choice / names.Length % Math.Max(1, Math.Min(reach, bytes.Length));
            if (harm is Harm.LoseFile or Harm.LoseHead || bytes.Length == 0)
            {
                files.Remove(name);
            }
            else if (harm == Harm.Truncate)
            {
                files[name] = bytes[..offset];
            }
            else if (harm == Harm.BreakSector)
            {
                disk.BadSectors.Add((name, offset / 512));
            }
            else if (harm == Harm.FlipBit || (name == Head && offset >= LastRecordSector()))
            {
                // Zeros in the place of the journal's last records and marks look like a write that a crash interrupted.
                bytes[offset] ^= (byte)(1 << (choice % 8));
            }
            else
            {
                bytes.AsSpan(offset & -512, Math.Min(512, bytes.Length - (offset & -512))).Clear();
            }
        }

        return disk.Holding(files);
    }

    private static int LastRecordSector() => Whole[Head].AsSpan().LastIndexOf("\0ok\0"u8) & -512;
}

[RunLengthRecord]
internal partial record struct Swapped(long Other, long Value);
