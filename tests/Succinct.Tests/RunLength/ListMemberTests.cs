using System.Diagnostics;
using Succinct.RunLength;

namespace Succinct.Tests.RunLength;

public sealed class ListMemberTests
{
    [SeededProperty(40)]
    public void Removing_at_either_end_agrees_with_a_list_and_leaves_snapshots_alone(int seed)
    {
        var random = new Random(seed);
        Check(value => value);
        Check(value => (value, (byte)value));
        Check(value => $"{value % 9000}");

        void Check<T>(Func<long, T> create)
        {
            var vector = new RunLengthVector<T>(null, Patterns.Options(random));
            List<T> list = [];
            List<(RunLengthView<T> View, T[] Values)> snapshots = [];
            for (int step = 0; step < 25; step++)
            {
                int count = Math.Min(list.Count, random.Pick(1, 2, 300, random.Next(list.Count + 1)));
                switch (random.Next(9))
                {
                    case < 3:
                        int longest = random.Pick(1, 3, 20);
                        T[] more =
                        [
                            .. Columns
                                .OfKind(random.Next(Columns.KindCount), random, random.Pick(1, 256, 9000) / longest)
                                .SelectMany(value => Enumerable.Repeat(create(value), random.Next(longest) + 1)),
                        ];
                        vector.AddRange(more.Select(value => value));
                        list.AddRange(more);
                        break;
                    case < 6:
                        vector.RemoveLast(count);
                        list.RemoveRange(list.Count - count, count);
                        break;
                    case 6:
                        vector.RemoveFirst(count);
                        list.RemoveRange(0, count);
                        break;
                    case 7:
                        snapshots.Add((vector.Snapshot(), [.. list]));
                        break;
                    default:
                        vector.TrimExcess();
                        break;
                }

                Assert.Equal((list.Count, list.LastOrDefault()), (vector.Count, vector.LastOrDefault()));
            }

            Assert.True(list.SequenceEqual(vector) && list.Select((_, index) => vector[index]).SequenceEqual(list));
            Assert.Equal(RunLengthVector.CreateRange(list).RunCount, vector.RunCount);
            Assert.All(snapshots, snapshot =>
                Assert.True(
                    snapshot.Values.SequenceEqual(snapshot.View)
                        && snapshot.Values.Select((_, index) => snapshot.View[index]).SequenceEqual(snapshot.Values)
                )
            );
        }
    }

    [Fact]
    public void Removing_the_last_elements_frees_their_memory_and_voids_readers()
    {
        var random = new Random(1);
        var vector = RunLengthVector.CreateRange(Enumerable.Range(0, 200_000).Select(_ => random.Next(5)));
        RunLengthVector<int>.Cursor cursor = vector.CreateCursor();
        vector.RemoveFirst(5);
        vector.RemoveLast(199_000);
        Assert.Equal((Heap.BytesOf(vector), 5), (vector.SizeInBytes, vector.RemovedCount));
        Assert.InRange(vector.SizeInBytes, 0, 4000);
        Assert.Throws<InvalidOperationException>(() => cursor[0]);
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.RemoveLast(996));
    }

    [Fact]
    public void A_path_keeps_its_old_file_unless_the_new_one_is_whole()
    {
        using var folder = new TempFolder();
        RunLengthVector.Create([1, 2]).Save(folder["a"]);
        RunLengthVector.CreateRange(Enumerable.Range(0, 20_000)).Save(folder["b"]);
        byte[] damaged = File.ReadAllBytes(folder["b"]);
        damaged[^12] ^= 1;
        File.WriteAllBytes(folder["b"], damaged);
        using var file = RunLengthFile<int>.Open(folder["b"]);

        Assert.Throws<InvalidDataException>(() => file.View.Save(folder["a"]));
        Assert.Equal([1, 2], RunLengthVector<int>.Load(folder["a"]));
        Assert.Equal(2, Directory.GetFiles(folder[""]).Length);
    }

    [Fact]
    [Trait("Needs", "Unix")]
    public void Saving_keeps_a_link_and_permissions_and_refuses_what_is_no_file()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("needs links and permissions");
            return;
        }

        using var folder = new TempFolder();
        File.WriteAllText(folder["target"], "old");
        File.SetUnixFileMode(folder["target"], UnixFileMode.UserRead | UnixFileMode.UserWrite);
        File.CreateSymbolicLink(folder["link"], folder["target"]);
        RunLengthVector<int> vector = [1, 2];
        vector.Save(folder["link"]);
        Assert.Equal([1, 2], RunLengthVector<int>.Load(folder["target"]));
        Assert.Equal(folder["target"], new FileInfo(folder["link"]).LinkTarget);
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(folder["target"]));

        Directory.CreateDirectory(folder["inner"]);
        Process.Start("mkfifo", folder["pipe"]).WaitForExit();
        Assert.All(["inner", "pipe"], name =>
            Assert.Contains("no regular file", Assert.Throws<IOException>(() => vector.Save(folder[name])).Message)
        );
        Assert.Equal(4, Directory.GetFileSystemEntries(folder[""]).Length);
    }

    [Fact]
    public async Task A_snapshot_on_the_wrong_thread_throws_or_is_whole()
    {
        RunLengthVector<long> vector = [0];
        using var stop = new CancellationTokenSource();
        Task writer = Task.Run(
            () =>
            {
                while (!stop.IsCancellationRequested && vector.Length < 500_000_000)
                {
                    vector.Add(vector.Length);
                }
            },
            TestContext.Current.CancellationToken
        );
        Exception? refusal = null;
        while (refusal is null && !writer.IsCompleted)
        {
            refusal = Record.Exception(() =>
            {
                RunLengthView<long> view = vector.Snapshot();
                Assert.Equal(view.Length - 1, view.Last());
            });
        }

        await stop.CancelAsync();
        await writer;
        Assert.IsType<InvalidOperationException>(refusal);
    }
}
