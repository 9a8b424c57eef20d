using Succinct.RunLength;

namespace Succinct.Tests.RunLength;

public sealed class RunLengthFileTests : IDisposable
{
    private static readonly RunLengthVector<int> ThreeParts = [.. Enumerable.Range(0, 40_000).Select(index => index / 2 % 2)];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_query_reads_and_checks_only_its_own_part()
    {
        byte[] bytes = Patterns.Bytes(ThreeParts.Save);
        bytes[1500] ^= 1;
        using RunLengthFile<int> file = Open<int>(bytes);
        Assert.Equal((0, 1), (file.View[0], file.View[39_999]));
        Assert.Contains("checksum", Assert.Throws<InvalidDataException>(() => file.View[20_000]).Message);
    }

    [Fact]
    public void No_changed_byte_and_no_other_length_gives_a_wrong_element()
    {
        byte[] whole = Patterns.Bytes(ThreeParts.Save);
        for (int index = 0; index < whole.Length; index += index > 60 && index < whole.Length - 200 ? 37 : 1)
        {
            byte[] changed = [.. whole];
            changed[index] ^= 0x10;
            Assert.Throws<InvalidDataException>(() => RunLengthVector<int>.Load(new MemoryStream(changed)));
            Assert.Throws<InvalidDataException>(() => Open<int>(whole[..index]));
            Exception? refusal = Record.Exception(() =>
            {
                using RunLengthFile<int> file = Open<int>(changed);
                Assert.True(ThreeParts.Runs.SequenceEqual(file.View.Runs));
            });
            Assert.True(refusal is null or InvalidDataException, $"{refusal}");
        }

        Assert.Contains("other data follows", Assert.Throws<InvalidDataException>(() => Open<int>([.. whole, .. whole])).Message);
    }

    [Theory]
    [InlineData("int32-v1.bin")]
    [InlineData("int32-v2.bin")]
    public void Either_version_opens_and_is_closed_by_Dispose(string name)
    {
        var file = RunLengthFile<int>.Open(Path.Join(AppContext.BaseDirectory, "Golden", name));
        RunLengthView<int> slice = file.View.Slice(1, 2);
        Assert.Equal(SaveLoadTests.GoldenIntegers().Runs, file.View.Runs);
        file.Dispose();
        Assert.Throws<ObjectDisposedException>(() => slice[0]);
        Assert.Throws<ObjectDisposedException>(() => file.View.Sum());
    }

    [Fact]
    public void Long_strings_are_cut_into_short_parts()
    {
        RunLengthVector<string> texts = [.. Enumerable.Range(0, 40).Select(index => new string((char)('a' + index), 100_000))];
        using RunLengthFile<string> file = Open<string>(Patterns.Bytes(texts.Save));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(texts[39], file.View[39]);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 1, 4_000_000);
        Assert.True(texts.SequenceEqual(file.View));
    }

    [Fact]
    public async Task Saving_and_loading_can_do_without_blocking_calls()
    {
        using var bytes = new MemoryStream();
        await using var stream = new AsyncOnlyStream(bytes);
        await ThreeParts.SaveAsync(stream);
        await SaveLoadTests.GoldenBits().SaveAsync(stream);
        bytes.Write(File.ReadAllBytes(Path.Join(AppContext.BaseDirectory, "Golden", "int32-v1.bin")));
        bytes.Position = 0;
        Assert.Equal(ThreeParts.Runs, (await RunLengthVector<int>.LoadAsync(stream)).Runs);
        Assert.Equal(SaveLoadTests.GoldenBits().Ones, (await LearnedBitVector.LoadAsync(stream)).Ones);
        Assert.Equal(SaveLoadTests.GoldenIntegers().Runs, (await RunLengthVector<int>.LoadAsync(stream)).Runs);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            ThreeParts.SaveAsync(stream, new CancellationToken(canceled: true))
        );
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            RunLengthVector<int>.LoadAsync(stream, new CancellationToken(canceled: true))
        );
    }

    private RunLengthFile<T> Open<T>(byte[] bytes)
    {
        File.WriteAllBytes(_folder["saved"], bytes);
        return RunLengthFile<T>.Open(_folder["saved"]);
    }
}
