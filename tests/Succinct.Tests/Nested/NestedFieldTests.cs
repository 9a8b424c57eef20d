using FsCheck;
using FsCheck.Fluent;
using Succinct.RunLength;
using static Succinct.Tests.Nested.NestedSamples;
using F = Succinct.Tests.Nested.EveryNested.Fields;

namespace Succinct.Tests.Nested;

public sealed partial class NestedFieldTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private enum Adding
    {
        One,
        Repeated,
        Range,
    }

    private static Arbitrary<RandomStep<Adding>[]> Additions => Steps.Of(12, Enum.GetValues<Adding>(), 0, 1, 2, 4);

    public void Dispose() => _folder.Dispose();

    [SeededProperty(40)]
    public Property Every_kind_comes_back_from_a_vector_a_file_and_a_log() => Prop.ForAll(Additions, steps =>
        {
            using var folder = new TempFolder();
            RunLengthVector<EveryNested> vector = Build(steps, out List<EveryNested> rows);
            vector.Save(folder["saved"]);
            foreach (EveryNested[] some in rows.Chunk(60))
            {
                using var writer = RunLengthLog<EveryNested>.Open(folder["log"], new() { MaxBytes = 1 << 22 });
                writer.AddRange(some);
            }

            using var file = RunLengthFile<EveryNested>.Open(folder["saved"]);
            using var log = RunLengthLogReader<EveryNested>.Open(folder["log"]);
            string[] expected = [.. rows.Select(Show)];
            Assert.All(
                [vector.Snapshot(), RunLengthVector<EveryNested>.Load(folder["saved"]).Snapshot(), file.View, log.Snapshot()],
                view =>
                {
                    Assert.Equal(expected, view.Select(Show));
                    Assert.Equal(expected[^1], Show(view[^1]));
                    Assert.Equal(1 + expected.Zip(expected[1..]).Count(pair => pair.First != pair.Second), view.RunCount);
                }
            );
            Assert.Empty(RunLengthInspector.Verify(folder["saved"]).Concat(RunLengthInspector.Verify(folder["log"])));
        });

    [SeededProperty(40)]
    public Property Queries_agree_with_LINQ() => Prop.ForAll(Additions, steps =>
        {
            Build(steps, out List<EveryNested> rows).Save(_folder["saved"]);
            using var file = RunLengthFile<EveryNested>.Open(_folder["saved"]);
            EveryNested last = rows[^1];
            RecordField<EveryNested, int?> port = F.From.Field(Origin.Fields.Port);
            Check(port.Below(1024), row => row.From?.Port < 1024);
            Check(!port.Below(1024), row => !(row.From?.Port < 1024));
            Check(port.Is(null), row => row.From is null);
            Check(F.From.Is(null), row => row.From is null);
            Check(F.From.Field(Origin.Fields.Host).StartsWith("time"), row => row.From?.Host == "timeout");
            Check(F.From.Field(Origin.Fields.Day).Is(DayOfWeek.Monday), row => row.From?.Day == DayOfWeek.Monday);
            Check(F.From.Field(Origin.Fields.Place).Field(Point.Fields.X).Is(1), row => row.From?.Place?.X == 1);
            Check(F.From.Field(Origin.Fields.Place.Field(Point.Fields.Y)).Is(0), row => row.From?.Place?.Y == 0);
            Check(F.From.Field(Origin.Fields.Costs).Contains(1m), row => row.From?.Costs?.Contains(1m) == true);
            Check(F.Corner.Is(last.Corner), row => row.Corner == last.Corner);
            Check(F.Words.Contains("timeout"), row => row.Words?.Contains("timeout") == true);
            Check(F.Words.Is(last.Words), row => Show(row.Words) == Show(last.Words));
            Check(F.Hops.Contains(null), row => row.Hops.Contains(null));
            Check(F.Rows.Contains([0L]), row => row.Rows.Any(own => own is [0]));
            Check(F.Times.Contains(DateTimeOffset.MaxValue), row =>
                !row.Times.IsDefault && row.Times.Contains(DateTimeOffset.MaxValue)
            );
            Check(F.Levels.Contains(Half.Zero), row => row.Levels?.Contains(Half.Zero) == true);
            Check(F.Tags.Contains("a", null), row => row.Tags.TryGetValue("a", out string? own) && own is null);
            Check(F.Payload.Is([0xFF]), row => row.Payload is [0xFF]);
            Check(F.Payload.IsAnyOf(null, [], [0], [1], [0xFE]), row => row.Payload is null or [] or [0 or 1 or 0xFE]);
            RunLengthQuery<EveryNested> all = file.View.Query();
            Assert.Equal(
                rows.Sum(row => row.From?.Place?.X),
                all.Select(F.From.Field(Origin.Fields.Place).Field(Point.Fields.X)).Sum()
            );
            Assert.Equal(
                rows.GroupBy(row => Show(row.Payload)).Select(group => group.LongCount()),
                all.GroupBy(F.Payload).Counts().Select(pair => pair.Value)
            );
            Assert.Equal(
                rows.Where(row => row.Words is not null).DistinctBy(row => Show(row.Words)).Count(),
                all.Select(F.Words).DistinctCount()
            );

            void Check(RecordCondition<EveryNested> condition, Func<EveryNested, bool> predicate) =>
                Assert.Equal(rows.Where(predicate).Select(row => row.Trace), file.View.Query().Where(condition).Select(F.Trace));
        });

    [SeededProperty(30)]
    public Property Every_kind_comes_back_from_Arrow() => Prop.ForAll(Additions, steps =>
        {
            RunLengthVector<EveryNested> vector = Build(steps, out List<EveryNested> rows, fitsArrow: true);
            vector.Save(_folder["saved"]);
            using var data = RunLengthInspector.Open(_folder["saved"]);
            Assert.Equal(rows.Select(Show), vector.Snapshot().ToRecordBatches().ToRunLengthVector<EveryNested>().Select(Show));
            Assert.Equal(
                rows.Skip(1).Select(Show),
                data.ToRecordBatches().Single().Slice(1, rows.Count - 1).ToRunLengthVector<EveryNested>().Select(Show)
            );
        });

    [Fact]
    public void What_is_added_is_copied_and_what_is_read_is_new()
    {
        var note = new Note([1], ["a"]);
        RunLengthVector<Note> vector = [note, note];
        note.Data![0] = 2;
        note.Words!.Clear();
        Note[] read = [.. vector];
        read[0].Data![0] = 3;
        Assert.Equal(Show(new Note([1], ["a"])), Show(read[1]));
        Assert.Equal(Show(read[1]), Show(vector[0]));
    }

    [Fact]
    public void A_view_of_a_nested_record_has_its_fields_and_can_be_saved()
    {
        RunLengthView<Point> corners = Build([new(Adding.Range, 2, 1)], out List<EveryNested> rows).Snapshot().Field(F.Corner);
        corners.Save(_folder["saved"]);
        Assert.Equal(rows.Select(row => row.Corner.X), corners.Field(Point.Fields.X));
        Assert.Equal(rows.Select(row => row.Corner), RunLengthVector<Point>.Load(_folder["saved"]));
    }

    [Fact]
    public void A_value_that_would_not_come_back_is_refused_by_name_and_leaves_the_vector_whole()
    {
        EveryNested good = new NestedSamples(1, 2).Next();
        RunLengthVector<EveryNested> vector = [good];
        Refuse(good with { Hops = [new Relay()] }, "Hops[]");
        Refuse(good with { Payload = new byte[(1 << 28) + 1] }, "Payload");
        Refuse(good with { Rows = new Endless() }, "Rows");
        Refuse(
            good with
            {
                Tags = new(ReferenceEqualityComparer.Instance) { ["aa"] = "", [new('a', 2)] = "" },
            },
            "Tags"
        );
        Assert.Equal(Show(good), Show(Assert.Single(vector)));

        void Refuse(EveryNested bad, string name) =>
            Assert.Contains($"field {name} ", Assert.Throws<ArgumentException>(() => vector.Add(bad)).Message);
    }

    [Fact]
    public void A_file_and_a_log_of_version_5_open_whole()
    {
        var samples = new NestedSamples(5, 3);
        EveryNested[] rows = [.. Enumerable.Range(0, 200).Select(_ => samples.Next())];
        string saved = GoldenFiles.PathOf("every-nested-v5.bin");
        using var log = RunLengthLogReader<EveryNested>.Open(GoldenFiles.PathOf("log-v5"));
        using var file = RunLengthFile<EveryNested>.Open(saved);
        Assert.All([file.View, log.Snapshot()], view =>
        {
            Assert.Equal(rows.Select(Show), view.Select(Show));
            Assert.All(rows, row =>
                Assert.Equal(rows.Count(own => own.Trace == row.Trace), view.Field(F.Trace).CountOf(row.Trace))
            );
            Assert.All(rows, row => Assert.True(view.Query().Where(F.Payload.Is(row.Payload)).Any()));
        });
    }

    private static RunLengthVector<EveryNested> Build(
        RandomStep<Adding>[] steps,
        out List<EveryNested> rows,
        bool fitsArrow = false
    )
    {
        RunLengthVector<EveryNested> vector = [];
        rows = [];
        foreach ((Adding kind, int size, int choice) in steps)
        {
            var samples = new NestedSamples(choice, size, fitsArrow);
            EveryNested[] more =
                kind == Adding.Range
                    ? [.. Enumerable.Range(0, 20).Select(_ => samples.Next())]
                    : [.. Enumerable.Repeat(samples.Next(), kind == Adding.One ? 1 : 40)];
            rows.AddRange(more);
            if (kind == Adding.Range)
            {
                vector.AddRange(more);
            }
            else
            {
                vector.Add(more[0], more.Length);
            }
        }

        return vector;
    }

    [RunLengthRecord]
    private sealed partial record Note(byte[]? Data, List<string>? Words);

    private sealed class Endless : IReadOnlyList<long[]?>
    {
        public int Count => int.MaxValue;

        public long[]? this[int index] => null;

        public IEnumerator<long[]?> GetEnumerator() => Enumerable.Repeat<long[]?>(null, Count).GetEnumerator();

        System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
