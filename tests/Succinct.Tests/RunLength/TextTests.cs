using FsCheck;
using FsCheck.Fluent;
using Succinct.RunLength;
using Succinct.Tables;

namespace Succinct.Tests.RunLength;

/// <summary>Strings in memory.</summary>
public sealed class TextTests(ITestOutputHelper output)
{
    private static readonly string[] Syllables =
    [
        "time",
        "out ",
        "the ",
        "ERROR: ",
        "é",
        "日本",
        "😀",
        "\0",
        "0123456789abcdefgh",
    ];

    private enum Change
    {
        Words,
        Recurring,
        Binary,
        Surrogates,
        Long,
        Trim,
        Snapshot,
        RemoveFirst,
        RemoveLast,
    }

    [SeededProperty(30)]
    public Property Every_string_comes_back_exactly() =>
        Prop.ForAll(Steps.Of(10, Enum.GetValues<Change>(), 1, 300, 8191, 9000), steps =>
        {
            RunLengthVector<string?> vector = [];
            List<string?> list = [];
            List<(RunLengthView<string?> View, string?[] Texts)> snapshots = [];
            foreach ((Change change, int size, int choice) in steps)
            {
                int removed = Math.Min(size, list.Count);
                switch (change)
                {
                    case Change.Trim:
                        vector.TrimExcess();
                        break;
                    case Change.Snapshot:
                        snapshots.Add((vector.Snapshot(), [.. list]));
                        break;
                    case Change.RemoveFirst:
                        vector.RemoveFirst(removed);
                        list.RemoveRange(0, removed);
                        break;
                    case Change.RemoveLast:
                        vector.RemoveLast(removed);
                        list.RemoveRange(list.Count - removed, removed);
                        break;
                    default:
                        string?[] more = Texts(change, size, choice);
                        vector.AddRange(more);
                        list.AddRange(more);
                        break;
                }
            }

            vector.TrimExcess();
            snapshots.Add((vector.Snapshot(), [.. list]));
            Assert.All(snapshots, own => Assert.True(own.Texts.SequenceEqual(own.View)));
            Assert.True(list.SequenceEqual(RunLengthVector<string?>.Load(new MemoryStream(Patterns.Bytes(vector.Save)))));
            Assert.True(Enumerable.Range(0, list.Count).All(index => vector[index] == list[index]));
        });

    [SeededProperty(20)]
    public Property A_search_agrees_with_that_of_strings() =>
        Prop.ForAll(Steps.Of(3, [Change.Words, Change.Recurring, Change.Binary, Change.Surrogates], 1, 700), steps =>
        {
            using var folder = new TempFolder();
            string?[] texts = [.. steps.SelectMany(step => Texts(step.Kind, step.Size, step.Choice))];
            RunLengthVector<string?> vector = RunLengthVector.Create<string?>(texts);
            vector.TrimExcess();
            vector.Save(folder["saved"]);
            RecordField<string?, string?> field = RecordField.Element<string?>();
            foreach (string sought in (string[])["", "timeout", "error", "É", "\uD83D", "😀", "\0", texts[^1] ?? ""])
            {
                foreach (
                    StringComparison way in (StringComparison[])[StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase]
                )
                {
                    Check(field.Contains(sought, way), text => text?.Contains(sought, way) == true);
                    Check(field.StartsWith(sought, way), text => text?.StartsWith(sought, way) == true);
                }

                Check(field.Is(sought), text => text == sought);
            }

            void Check(RecordCondition<string?> condition, Func<string?, bool> predicate)
            {
                using var file = RunLengthFile<string?>.Open(folder["saved"]);
                Assert.Equal(texts.Count(predicate), vector.Snapshot().Query().Where(condition).LongCount());
                Assert.Equal(texts.Count(predicate), file.View.Query().Where(condition).LongCount());
            }
        });

    [Theory]
    [InlineData(StringComparison.Ordinal)]
    [InlineData(StringComparison.OrdinalIgnoreCase)]
    public void A_search_makes_no_string_of_an_element_that_fails(StringComparison way)
    {
        RunLengthVector<string> vector = RunLengthVector.CreateRange(
            Enumerable.Range(0, 200_000).Select(i => $"order {i} was shipped")
        );
        vector.TrimExcess();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(1, vector.Snapshot().Query().Where(RecordField.Element<string>().Contains(" 77777 ", way)).LongCount());
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 12 * vector.Length);
    }

    [Fact]
    public void Strings_that_recur_stay_shared_among_those_that_do_not()
    {
        RunLengthVector<string> vector = RunLengthVector.CreateRange(
            Enumerable.Range(0, 40_000).Select(i => i % 2 == 0 ? "usual" : $"id {i}")
        );
        vector.TrimExcess();
        Assert.Same(vector[10], vector[20]);
        Assert.NotSame(vector[11], vector[11]);
        Assert.Equal(Heap.BytesOf(vector), vector.SizeInBytes, tolerance: 200.0);
    }

    [Fact]
    public void Long_strings_are_compressed_before_a_page_of_them_has_come()
    {
        string stem = string.Concat(Enumerable.Repeat("a long line of text, ", 5000));
        RunLengthVector<string> vector = RunLengthVector.CreateRange(Enumerable.Range(0, 330).Select(i => stem + i));
        Assert.InRange(vector.SizeInBytes, 0, stem.Length * vector.Length / 4);
        Assert.Equal(stem + 161, vector[161]);
    }

    [Fact]
    [Trait("Needs", "shared")]
    public void Real_text_takes_about_the_memory_of_FSST()
    {
        List<double> ratios = [];
        foreach (Dictionary<string, string> column in Repository.SharedTable("text/index.tsv"))
        {
            string[] texts = RealTables.ReadLines("", Repository.Shared($"text/{column["column"]}.txt.gz"));
            RunLengthVector<string> vector = RunLengthVector.Create<string>(texts);
            vector.TrimExcess();
            Assert.True(texts.SequenceEqual(vector));
            // The vector also refers to the last string that it was given.
            Assert.Equal(Heap.BytesOf(vector) - Heap.BytesOf(texts[^1]), vector.SizeInBytes);
            ratios.Add((double)Heap.BytesOf(vector) / column.Number("fsst_bytes"));
        }

        Assert.InRange(Math.Exp(ratios.Average(Math.Log)), 0, 1.05);
        Assert.InRange(ratios.Max(), 0, 1.3);
    }

    [Theory]
    [InlineData("service_log")]
    [InlineData("tls_flows")]
    [Trait("Needs", "shared")]
    public void Real_records_with_text_take_a_quarter_of_a_list(string name)
    {
        double share = RealTables.Use(Path.GetDirectoryName(Repository.Shared("tables/index.tsv"))!, name, new ShareOfList());
        output.WriteLine($"{name}: {share:F3}");
        Assert.InRange(share, 0, 0.25);
    }

    [Fact]
    [Trait("Needs", "shared")]
    public void Real_events_are_saved_smaller_than_Parquet()
    {
        LogLine[] lines = RealTables.ReadServiceLog(Path.GetDirectoryName(Repository.Shared("tables/index.tsv"))!);
        long parquet = Repository
            .SharedTable("tables/index.tsv")
            .Single(row => row["table"] == "service_log")
            .Number("parquet_bytes");
        double share = (double)Patterns.Bytes(RunLengthVector.CreateRange(lines.Select(LogEvent.Of)).Save).Length / parquet;
        output.WriteLine($"events: {share:F3}");
        Assert.InRange(share, 0, 0.9);
    }

    private static string?[] Texts(Change kind, int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, kind == Change.Long ? 1 + (count / 1000) : count).Select(_ => Next())];

        string? Next() =>
            kind switch
            {
                Change.Recurring => random.Next(10) == 0 ? null : Words(1),
                Change.Binary => string.Concat(Enumerable.Range(0, random.Next(20)).Select(_ => (char)random.Next(256))),
                Change.Surrogates => Words(3) + (char)random.Next(0xD7FF, 0xE001) + Words(2),
                _ => Words(kind == Change.Long ? 3000 : 9),
            };

        string Words(int most) => string.Concat(random.GetItems(Syllables, random.Next(most + 1)));
    }

    private sealed class ShareOfList : ITableWork<double>
    {
        public double Run<T>(T[] rows)
        {
            RunLengthVector<T> vector = RunLengthVector.Create<T>(rows);
            vector.TrimExcess();
            return (double)vector.SizeInBytes / Heap.BytesOf(rows);
        }
    }
}
