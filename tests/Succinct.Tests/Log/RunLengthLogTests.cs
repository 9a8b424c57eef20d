using Succinct.RunLength;

namespace Succinct.Tests.Log;

public sealed class RunLengthLogTests : IDisposable
{
    private const string Head = "succinct.head";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SeededProperty(8)]
    public void A_log_agrees_with_a_list_across_restarts_and_its_snapshots_stay(int seed)
    {
        var random = new Random(seed);
        Check(index => (index / 3, (byte)index));
        Check(index => index % 9 == 0 ? null : $"{index / 2}".PadLeft(seed % 4 == 0 ? 300 : 0));

        void Check<T>(Func<int, T> valueOf)
        {
            using var folder = new TempFolder();
            (List<T> list, int removed) = ([], 0);
            for (int life = 0; life < 3; life++)
            {
                using var log = RunLengthLog<T>.Open(folder["a/log"]);
                List<(RunLengthView<T> View, T[] Values)> snapshots = [];
                for (int step = 0; step < 4; step++)
                {
                    Assert.Equal((list.Count, removed), (log.Length, log.RemovedCount));
                    snapshots.Add((log.Snapshot(), [.. list]));
                    List<T> more = [.. Enumerable.Range(removed + list.Count, random.Pick(1, 99, 40_000)).Select(valueOf)];
                    int count = random.Pick(0, list.Count / 2, list.Count);
                    log.AddRange(more);
                    log.RemoveFirst(count);
                    (list, removed) = ([.. list[count..], .. more], removed + count);
                    log.Flush();
                }

                Assert.All(snapshots, snapshot => Assert.True(snapshot.Values.SequenceEqual(snapshot.View)));
                Assert.Equal((list.Max(), list[^1]), (log.Snapshot().Max(), log.Snapshot().Last()));
            }
        }
    }

    [Fact]
    public async Task A_window_runs_in_bounded_space()
    {
        await using var log = RunLengthLog<int>.Open(_folder.Root);
        var random = new Random(1);
        for (int round = 0; round < 60; round++)
        {
            log.AddRange(Enumerable.Range(0, 30_000).Select(_ => random.Next()));
            log.RemoveFirst(Math.Max(0, log.Length - 100_000));
            await log.FlushAsync(TestContext.Current.CancellationToken);
        }

        Assert.InRange(_folder.Names.Sum(name => new FileInfo(_folder[name]).Length), 380_000, 900_000);
    }

    [Fact]
    public void What_is_not_this_log_is_refused_with_nothing_changed()
    {
        using (var log = RunLengthLog<int>.Open(_folder.Root))
        {
            log.Add(1);
            Assert.Contains("another writer", Assert.Throws<IOException>(() => RunLengthLog<int>.Open(_folder.Root)).Message);
        }

        byte[] head = File.ReadAllBytes(_folder[Head]);
        Assert.Contains(
            "System.Int32",
            Assert.Throws<InvalidDataException>(() => RunLengthLog<float>.Open(_folder.Root)).Message
        );
        using var others = new TempFolder();
        File.WriteAllText(others["notes.txt"], "mine");
        Assert.Contains("notes.txt", Assert.Throws<IOException>(() => RunLengthLog<int>.Open(others.Root)).Message);
        Assert.Equal(["notes.txt"], others.Names);
        Assert.Equal([Head, "succinct.lock"], _folder.Names);
        Assert.Equal(head, File.ReadAllBytes(_folder[Head]));
        head[6] = 6;
        File.WriteAllBytes(_folder[Head], head);
        Assert.Contains("version 6", Assert.Throws<InvalidDataException>(() => RunLengthLog<int>.Open(_folder.Root)).Message);
    }

    [Fact]
    public void The_golden_log_opens_whole()
    {
        CopyGolden();
        Assert.True(IsGolden());
    }

    [Fact]
    public void Damage_to_flushed_data_is_an_error_that_names_the_file_and_never_a_shorter_log()
    {
        CopyGolden();
        foreach (string name in _folder.Names.Where(name => name != "succinct.lock"))
        {
            byte[] whole = File.ReadAllBytes(_folder[name]);
            IEnumerable<byte[]?> flipped = Enumerable
                .Range(0, Math.Min(whole.Length, 330))
                .Select(index => (byte[])[.. whole[..index], (byte)(whole[index] ^ 4), .. whole[(index + 1)..]]);
            foreach (byte[]? bytes in flipped.Concat([whole[..^1], whole[..200], [], null]))
            {
                CopyGolden();
                File.Delete(_folder[name]);
                if (bytes is not null)
                {
                    File.WriteAllBytes(_folder[name], bytes);
                }

                Exception? refusal = Record.Exception(() => Assert.True(IsGolden()));
                Assert.True(
                    refusal is null
                        ? bytes?.Length == whole.Length
                        : refusal is InvalidDataException && refusal.Message.Contains(name),
                    $"{refusal}"
                );
            }
        }
    }

    /// <summary>It has two parts, a checkpoint with the newest runs, and two flushes in its journal.</summary>
    private void CopyGolden()
    {
        foreach (string path in Directory.GetFiles(Path.Join(AppContext.BaseDirectory, "Golden", "log-v3")))
        {
            File.Copy(path, _folder[Path.GetFileName(path)], overwrite: true);
        }
    }

    private bool IsGolden()
    {
        using var log = RunLengthLog<long>.Open(_folder.Root);
        return log.RemovedCount == 5 && log.Snapshot().SequenceEqual([.. Enumerable.Range(5, 19_995), 7, 7, 7, 8]);
    }
}
