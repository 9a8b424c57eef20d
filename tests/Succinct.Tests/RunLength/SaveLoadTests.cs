using Succinct.Internals.Serialization;
using Succinct.RunLength;
using Succinct.Tests.Core;

namespace Succinct.Tests.RunLength;

public sealed class SaveLoadTests
{
    [SeededProperty]
    public void A_loaded_bit_vector_is_the_same_and_can_grow(int seed)
    {
        var random = new Random(seed);
        long[] ones = Patterns.MixedOnes(
            random,
            random.Pick(1, 500, 20_000),
            random.Pick(4, 1L << 12, 1L << 45),
            random.Pick(0, 1L << 62)
        );
        int saved = random.Next(ones.Length);
        var vector = new LearnedBitVector(Patterns.Options(random) with { BufferSize = random.Pick(1, 256, 5000) });
        vector.AppendOnes(ones.AsSpan(0, saved));
        vector.Append(false, ones[saved] - vector.Length);
        byte[] bytes = Patterns.Bytes(vector.Save);
        var stream = new TrickleStream([.. bytes, 1, 2, 3], random.Pick(1, 100_000));

        var loaded = LearnedBitVector.Load(stream);
        Assert.Equal((bytes.Length, vector.Length, vector.Options), (stream.Delivered, loaded.Length, loaded.Options));
        loaded.AppendOnes(ones.AsSpan(saved));
        LearnedBitVectorTests.AssertHolds(ones, loaded);
    }

    [SeededProperty(30)]
    public void A_loaded_run_length_vector_is_the_same_and_can_grow(int seed)
    {
        var random = new Random(seed);
        Check(false, true);
        Check<byte>(0, 200, 255);
        Check<short>(-1, 5, short.MinValue);
        Check(0, long.MinValue, long.MaxValue);
        Check(0.5, double.NaN, double.MinValue);
        Check(DayOfWeek.Monday, DayOfWeek.Friday);
        Check(1.5m, decimal.MaxValue);
        Check(null, "", "größer", "\uD800", new string('x', 200));

        void Check<T>(params T[] values)
        {
            var vector = new RunLengthVector<T>();
            foreach (long length in Patterns.MixedGaps(random, random.Pick(0, 1, 3000), random.Pick(3, 1L << 40)))
            {
                vector.Add(random.Pick(values), length);
            }

            byte[] bytes = Patterns.Bytes(vector.Save);
            var stream = new TrickleStream([.. bytes, 0], 999);
            var loaded = RunLengthVector<T>.Load(stream);
            T next = random.Pick(values);
            vector.Add(next);
            loaded.Add(next);
            Assert.True(vector.Runs.SequenceEqual(loaded.Runs), typeof(T).Name);
            Assert.Equal(bytes.Length, stream.Delivered);
        }
    }

    [Fact]
    public void A_buffer_of_several_chunks_is_saved_whole()
    {
        long[] ones = Patterns.MixedOnes(new Random(1), 2500, 100);
        var vector = new LearnedBitVector(new() { BufferSize = 5000, LinesOnly = true });
        vector.AppendOnes(ones);
        var loaded = LearnedBitVector.Load(new MemoryStream(Patterns.Bytes(vector.Save)));
        Assert.Equal(ones, loaded.Ones);
        Assert.Equal(vector.Options, loaded.Options);
    }

    [Fact]
    public void Evenly_spaced_ones_are_saved_in_a_few_bytes_while_still_buffered()
    {
        var vector = new LearnedBitVector();
        vector.Append(true, 200);
        Assert.InRange(Patterns.Bytes(vector.Save).Length, 1, 40);
    }

    [Fact]
    public void Both_bools_load() =>
        Assert.Equal(
            [true, false],
            RunLengthVector<bool>.Load(new MemoryStream(Patterns.Bytes(RunLengthVector.Create([true, false]).Save)))
        );

    [Fact]
    public void A_comparer_given_to_Load_rules_later_appends()
    {
        RunLengthVector<string> vector = ["a"];
        var loaded = RunLengthVector<string>.Load(
            new MemoryStream(Patterns.Bytes(vector.Save)),
            StringComparer.OrdinalIgnoreCase
        );
        loaded.Add("A");
        Assert.Equal(["a", "a"], loaded);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Files_of_every_version_open_whole(int version)
    {
        using var file = RunLengthFile<int>.Open(Path.Join(AppContext.BaseDirectory, "Golden", $"int32-v{version}.bin"));
        Assert.Equal(GoldenIntegers().Runs, file.View.Runs);
        Assert.Equal(GoldenBits().Ones, LearnedBitVector.Load(Golden($"bits-v{Math.Min(2, version)}.bin")).Ones);
        Assert.Equal(GoldenBits().Length, LearnedBitVector.Load(Golden($"bits-v{Math.Min(2, version)}.bin")).Length);
        Assert.Equal(GoldenIntegers().Runs, RunLengthVector<int>.Load(Golden($"int32-v{version}.bin")).Runs);
        Assert.Equal(["on", "on", null, "", "größer"], RunLengthVector<string?>.Load(Golden($"string-v{version}.bin")));
        Assert.Equal([1.5m, 1.5m, -2m], RunLengthVector<decimal>.Load(Golden($"decimal-v{version}.bin")));
    }

    [Fact]
    public void Every_form_of_version_2_opens_whole()
    {
        Assert.Equal(GoldenRuns().Ones, LearnedBitVector.Load(Golden("runs-v2.bin")).Ones);
        Assert.Equal(GoldenPages().Runs, RunLengthVector<long>.Load(Golden("pages-v2.bin")).Runs);
        Assert.Equal(GoldenCodes(), RunLengthVector<string>.Load(Golden("codes-v2.bin")));
        using var file = RunLengthFile<long>.Open(Path.Join(AppContext.BaseDirectory, "Golden", "pages-v2.bin"));
        Assert.Equal(GoldenPages().Runs, file.View.Runs);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    public void Every_form_of_the_later_versions_opens_whole(int version)
    {
        Assert.Equal(GoldenPages().Runs, RunLengthVector<long>.Load(Golden($"pages-v{version}.bin")).Runs);
        Assert.Equal(GoldenForms(), RunLengthVector<(double, long, long, long)>.Load(Golden($"forms-v{version}.bin")));
    }

    [Fact]
    public void Every_platform_saves_the_golden_bytes()
    {
        Assert.Equal(Golden("bits-v2.bin").ToArray(), Patterns.Bytes(GoldenBits().Save));
        Assert.Equal(Golden("int32-v4.bin").ToArray(), Patterns.Bytes(GoldenIntegers().Save));
        Assert.Equal(Golden("runs-v2.bin").ToArray(), Patterns.Bytes(GoldenRuns().Save));
        Assert.Equal(Golden("pages-v4.bin").ToArray(), Patterns.Bytes(GoldenPages().Save));
        Assert.Equal(Golden("forms-v4.bin").ToArray(), Patterns.Bytes(GoldenForms().Save));
    }

    [SeededProperty(500)]
    public void A_changed_body_under_a_valid_checksum_is_refused_or_is_a_sound_vector(int seed)
    {
        var random = new Random(seed);
        (string name, SavedKind kind) = random.Pick(
            ("bits-v2", SavedKind.BitVector),
            ("runs-v2", SavedKind.BitVector),
            ("int32-v3", SavedKind.RunLengthVector),
            ("forms-v3", SavedKind.RunLengthVector)
        );
        byte[] whole = Golden($"{name}.bin").ToArray();
        byte[] body = whole[(whole[8] < 0x80 ? 9 : 10)..^4];
        body[random.Next(random.Pick(40, body.Length))] = (byte)random.Next(256);
        using var stream = new MemoryStream();
        var writer = new FrameWriter();
        writer.WriteBytes(body);
        stream.Write([.. whole[..8], .. writer.EndFrame(Envelope.FirstSalt(whole[6], kind), 8, out _).AsSpan()]);
        stream.Position = 0;
        Exception? refusal = Record.Exception(() =>
        {
            if (kind == SavedKind.BitVector)
            {
                var bits = LearnedBitVector.Load(stream);
                LearnedBitVectorTests.AssertHolds([.. bits.Ones], bits);
                return;
            }

            Assert.True(
                name == "int32-v3"
                    ? IsSound(RunLengthVector<int>.Load(stream))
                    : IsSound(RunLengthVector<(double, long, long, long)>.Load(stream))
            );
        });
        Assert.True(refusal is null or InvalidDataException, $"{refusal}");

        static bool IsSound<T>(RunLengthVector<T> vector) => vector.Runs.All(run => vector.GetRunAt(run.End - 1) == run);
    }

    [Fact]
    public void Every_changed_byte_and_every_truncation_is_refused()
    {
        Check("bits-v1.bin", LearnedBitVector.Load);
        Check("int32-v1.bin", RunLengthVector<int>.Load);
        Check("string-v1.bin", RunLengthVector<string>.Load);
        Check("bits-v2.bin", LearnedBitVector.Load);
        Check("int32-v2.bin", RunLengthVector<int>.Load);
        Check("string-v2.bin", RunLengthVector<string>.Load);
        Check("string-v3.bin", RunLengthVector<string>.Load);
        Check("string-v4.bin", RunLengthVector<string>.Load);
        Check("pages-v4.bin", RunLengthVector<long>.Load);

        static void Check(string name, Func<Stream, object> load)
        {
            byte[] whole = Golden(name).ToArray();
            for (int index = 0; index < whole.Length; index++)
            {
                Assert.Throws<InvalidDataException>(() => load(new MemoryStream(whole[..index])));

                // A CRC catches any change within 32 bits, so the long files try a few values of each byte, and the
                // short one all.
                for (int flips = 1; flips < 256; flips += whole.Length < 100 ? 1 : 127)
                {
                    byte[] changed = [.. whole];
                    changed[index] ^= (byte)flips;
                    Assert.Throws<InvalidDataException>(() => load(new MemoryStream(changed)));
                }
            }
        }
    }

    [Fact]
    public void A_newer_or_wrongly_typed_file_is_refused_by_name()
    {
        byte[] newer = Golden("int32-v1.bin").ToArray();
        newer[6] = 6;
        Assert.Contains(
            "version 6",
            Assert.Throws<InvalidDataException>(() => RunLengthVector<int>.Load(new MemoryStream(newer))).Message
        );
        Assert.Contains(
            "System.Int32",
            Assert.Throws<InvalidDataException>(() => RunLengthVector<float>.Load(Golden("int32-v1.bin"))).Message
        );
        Assert.Contains(
            "RunLengthVector",
            Assert.Throws<InvalidDataException>(() => LearnedBitVector.Load(Golden("int32-v1.bin"))).Message
        );
        Assert.Throws<NotSupportedException>(() => new RunLengthVector<object>().Save(Stream.Null));
        Assert.Throws<NotSupportedException>(() => RunLengthVector<object>.Load(Stream.Null));
    }

    /// <summary>
    /// After the buffer size and flag: length, ones, then a chunk's count, skip, shortest gap and width, and so on.
    /// </summary>
    [Theory]
    [InlineData("number of ones", 5L, 6L)]
    [InlineData("chunk's count", 5L, 2L, 3L)]
    [InlineData("chunk's count is 2", 9L, 2L, 1L, 0L, 1L, 63L, 2L)]
    [InlineData("first position", 5L, 1L, 1L, 5L)]
    [InlineData("first position is 1", 5L, 2L, 1L, 3L, 1L, 63L, 1L, 1L)]
    [InlineData("shortest gap", 5L, 3L, 3L, 0L, 3L)]
    [InlineData("past the end", 5L, 2L, 2L, 0L, 1L, 0L, 16L)]
    [InlineData("data follows", 5L, 0L, 1L)]
    [InlineData("packets end", 1L << 62, 1L << 61, 1L << 61, 0L, 1L, 0L)]
    public void A_lie_under_a_valid_checksum_is_refused_without_allocating_on_its_word(string cause, params long[] numbers)
    {
        using MemoryStream stream = Forge(SavedKind.BitVector, null, [256, 0, .. numbers]);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => LearnedBitVector.Load(stream)).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 200_000);
    }

    [Theory]
    [InlineData("no run starts", 5L, 1L, 1L, 1L, 1L, 63L)]
    [InlineData("a bool has the value 2", 5L, 1L, 1L, 0L, 1L, 63L, 1L, 2L, 0L)]
    [InlineData("width of a group", 5L, 1L, 1L, 0L, 1L, 63L, 9L)]
    [InlineData("packets end", 1L << 60, 1L << 60, 1L << 60, 0L, 1L, 63L)]
    public void Forged_runs_are_refused(string cause, params long[] numbers) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<InvalidDataException>(() =>
                    RunLengthVector<bool>.Load(Forge(SavedKind.RunLengthVector, "System.Boolean", [1, 256, 0, .. numbers]))
                )
                .Message
        );

    internal static LearnedBitVector GoldenBits()
    {
        var bits = new LearnedBitVector();
        bits.Append(true, 5000);
        bits.AppendOnes([.. Enumerable.Range(0, 600).Select(j => (1L << 33) + (40L * j) + (j * j % 37))]);
        bits.Append(false, 1L << 40);
        return bits;
    }

    internal static RunLengthVector<int> GoldenIntegers()
    {
        var vector = new RunLengthVector<int> { { -3, 5_000_000_000 } };
        Enumerable.Range(0, 1100).ToList().ForEach(j => vector.Add(j % 7, 1 + (j * j % 5)));
        return vector;
    }

    private static LearnedBitVector GoldenRuns()
    {
        var bits = new LearnedBitVector();
        for (int j = 0; j < 400; j++)
        {
            bits.Append(false, j % 50 == 0 ? 1 << 20 : 1 + (j * j % 11));
            bits.Append(true, 5 + (j * j % 37));
        }

        return bits;
    }

    /// <summary>A page of lines, one with a dictionary and a plain one, and so three parts and an index.</summary>
    private static RunLengthVector<long> GoldenPages() =>
        [
            .. Enumerable
                .Range(0, 16_400)
                .Select(j =>
                    j < 8192 ? (250L * j) + (j % 2)
                    : j < 16_384 ? (long)(j % 3) << 40
                    : -j
                ),
        ];

    /// <summary>A lane for each transform: the digits of doubles and of floats, a common factor, and halves.</summary>
    private static RunLengthVector<(double, long, long, long)> GoldenForms() =>
        [
            .. Enumerable
                .Range(0, 700)
                .Select(j =>
                    (
                        j == 99 ? double.NaN : (1000 + (9 * j) + (j * j % 7)) / 100.0,
                        (long)BitConverter.SingleToInt32Bits(j * j % 401 / 10f),
                        5 + (1000L * (j % 9 == 0 ? j : j * j % 5)),
                        ((long)(j * j % 13) << 32) + (j * j % 11)
                    )
                ),
        ];

    private static RunLengthVector<string> GoldenCodes() =>
        [.. Enumerable.Range(0, 300).Select(j => j % 3 == 0 ? "\uD800" : $"{j % 7}")];

    private static MemoryStream Golden(string name) =>
        new(File.ReadAllBytes(Path.Join(AppContext.BaseDirectory, "Golden", name)));

    private static MemoryStream Forge(SavedKind kind, string? type, long[] numbers) =>
        new(
            Patterns.Bytes(stream =>
            {
                var writer = new PacketWriter(stream, kind);
                if (type is not null)
                {
                    writer.WriteString(type);
                }

                Array.ForEach(numbers, writer.WriteNumber);
                writer.Finish();
            })
        );
}
