using Succinct.RunLength;
using static Succinct.Tests.Log.UnattendedLogTests;

namespace Succinct.Tests.Log;

public sealed class ResumeTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_token_is_good_in_a_backup_up_to_its_end_and_refused_beyond()
    {
        Append("log", 100);
        using var reader = RunLengthLogReader<long>.Open(_folder["log"]);
        reader.BackupTo(_folder["backup"]);
        Append("log", 50);
        string before = reader.GetResumeToken(100);
        string after = reader.GetResumeToken(150);
        await Assert.ThrowsAsync<HistoryChangedException>(() => ResumeAsync("backup", after));
        Append("backup", 80);
        await Assert.ThrowsAsync<HistoryChangedException>(() => ResumeAsync("backup", after));
        Assert.Equal((100, 80), await ResumeAsync("backup", before));
        Assert.Equal((100, 50), await ResumeAsync("log", before));
        Append("other", 200);
        await Assert.ThrowsAsync<HistoryChangedException>(() => ResumeAsync("other", before));
        Assert.Equal((0, 200), await ResumeAsync("other", reader.GetResumeToken(0)));
    }

    [Fact]
    public async Task A_token_of_a_log_that_an_older_release_wrote_outlives_the_upgrade()
    {
        GoldenFiles.Copy("log-v3", _folder["log"]);
        using var reader = RunLengthLogReader<long>.Open(_folder["log"]);
        string token = reader.GetResumeToken(20_004);
        Append("log", 3);
        Assert.Equal((20_004, 3), await ResumeAsync("log", token));
    }

    [Fact]
    public async Task A_token_is_good_in_a_repaired_copy_up_to_the_first_loss()
    {
        Append("log", 30_000);
        using var reader = RunLengthLogReader<long>.Open(_folder["log"]);
        string path = Assert.Single(Directory.GetFiles(_folder["log"], "*.parts"));
        byte[] bytes = File.ReadAllBytes(path);
        bytes[100_000] ^= 1;
        File.WriteAllBytes(path, bytes);
        Assert.Equal(8192, Assert.Single(RunLengthInspector.Salvage(_folder["log"], _folder["copy"])).Start);
        Assert.Equal(8192, (await ResumeAsync("copy", reader.GetResumeToken(8192))).Start);
        await Assert.ThrowsAsync<HistoryChangedException>(() => ResumeAsync("copy", reader.GetResumeToken(8193)));
    }

    [Fact]
    public async Task After_a_removal_a_token_tells_where_to_go_on()
    {
        Append("log", 10);
        using var reader = RunLengthLogReader<long>.Open(_folder["log"]);
        string token = reader.GetResumeToken(5);
        Append("log", 10);
        using (var log = RunLengthLog<long>.Open(_folder["log"]))
        {
            log.RemoveBefore(15);
            log.RemoveBefore(3);
            Assert.Throws<ArgumentOutOfRangeException>(() => log.RemoveBefore(21));
            Assert.Throws<ArgumentOutOfRangeException>(() => log.RemoveBefore(-1));
        }

        Assert.Equal(15, (await Assert.ThrowsAsync<ElementsRemovedException>(() => ResumeAsync("log", token))).FirstPosition);
        Assert.Equal((15, 5), await ResumeAsync("log", reader.GetResumeToken(15)));
        Assert.Throws<ArgumentOutOfRangeException>(() => reader.GetResumeToken(21));
    }

    [Fact]
    public void A_token_that_is_cut_or_mistyped_is_refused_and_a_line_end_is_no_harm()
    {
        Append("log", 200);
        using var reader = RunLengthLogReader<long>.Open(_folder["log"]);
        string token = reader.GetResumeToken(150);
        Assert.NotNull(reader.ResumeAsync($"{token.ToUpperInvariant()}\r\n"));
        Assert.All(["", "150", token[..^1], token[1..], token.Replace("150-", "151-")], wrong =>
            Assert.Throws<ArgumentException>(() => reader.ResumeAsync(wrong))
        );
    }

    [Fact]
    public void A_cancelled_backup_check_or_repair_leaves_nothing()
    {
        Append("log", 50_000);
        using var reader = RunLengthLogReader<long>.Open(_folder["log"]);
        reader.Snapshot().Save(_folder["saved"]);
        Assert.Throws<OperationCanceledException>(() => reader.BackupTo(_folder["copy"], new CancellationToken(canceled: true)));
        foreach (string path in (string[])[_folder["log"], _folder["saved"]])
        {
            using var checking = new Canceller();
            using var repairing = new Canceller();
            Assert.Throws<OperationCanceledException>(() => RunLengthInspector.Verify(path, checking, checking.Token));
            Assert.Throws<OperationCanceledException>(() =>
                RunLengthInspector.Salvage(path, _folder["copy"], repairing, repairing.Token)
            );
        }

        Assert.Equal(["log", "saved"], _folder.Names);
    }

    private void Append(string name, int count)
    {
        using var log = RunLengthLog<long>.Open(_folder[name]);
        log.AddRange(Noise(log.RemovedCount + log.Length, count));
    }

    private async Task<(long Start, long Length)> ResumeAsync(string name, string token)
    {
        using var reader = RunLengthLogReader<long>.Open(_folder[name]);
        await using IAsyncEnumerator<RunLengthView<long>> news = reader.ResumeAsync(token).GetAsyncEnumerator();
        await news.MoveNextAsync();
        return (news.Current.StartPosition, news.Current.Length);
    }

    /// <summary>Cancels at the first report of progress.</summary>
    private sealed class Canceller : CancellationTokenSource, IProgress<double>
    {
        public void Report(double value) => Cancel();
    }
}
