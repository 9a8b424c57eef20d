using FsCheck;
using FsCheck.Fluent;
using Succinct.RunLength;
using static Succinct.Tests.Nested.NestedSamples;

namespace Succinct.Tests.Nested;

/// <summary>The rules for changing a record hold at every depth.</summary>
public sealed partial class NestedChangeTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private enum Level
    {
        Low,
        High,
    }

    private enum Renumbered
    {
        High,
        Low,
    }

    private enum Writer
    {
        Older,
        Newer,
    }

    public void Dispose() => _folder.Dispose();

    [SeededProperty(60)]
    public Property Fields_are_added_renamed_widened_and_dropped_within_records_and_collections() =>
        Prop.ForAll(Steps.Of(20, [Writer.Older], 0, 1, 3), steps =>
        {
            Older[] rows = [.. steps.Select(step => OlderOf(step.Size, step.Choice))];
            RunLengthVector.Create<Older>(rows).Save(_folder["saved"]);
            using var file = RunLengthFile<Newer>.Open(_folder["saved"]);
            Assert.All([file.View, RunLengthVector<Newer>.Load(_folder["saved"]).Snapshot()], view =>
            {
                Assert.Equal(rows.Select(row => Show(Upgrade(row))), view.Select(Show));
                Assert.Equal(rows.Count(row => row.One is not null), Count(Newer.Fields.One.Field(NewerPart.Fields.Added).Is(7)));
                Assert.Equal(rows.Count(row => row.One is null), Count(Newer.Fields.One.Field(NewerPart.Fields.Unit).Is(null)));
                Assert.Equal(
                    rows.Count(row => row.One?.Size == -1),
                    Count(Newer.Fields.One.Field(NewerPart.Fields.Size).Is(-1m))
                );

                long Count(RecordCondition<Newer> condition) => view.Query().Where(condition).LongCount();
            });
        });

    [SeededProperty(15)]
    public Property An_app_that_lacks_a_nested_field_keeps_it_for_the_one_that_has_it() =>
        Prop.ForAll(Steps.Of(6, Enum.GetValues<Writer>(), 0, 1, 3), steps =>
        {
            using var folder = new TempFolder();
            List<Extended> expected = [];
            foreach ((Writer writer, int size, int choice) in steps)
            {
                expected.Add(new Extended(choice, writer == Writer.Older ? null : OlderOf(size, choice)));
                if (writer == Writer.Older)
                {
                    using var older = RunLengthLog<Flat>.Open(folder.Root);
                    older.Add(new Flat(choice));
                }
                else
                {
                    using var newer = RunLengthLog<Extended>.Open(folder.Root);
                    newer.Add(expected[^1]);
                }
            }

            using var reader = RunLengthLogReader<Extended>.Open(folder.Root);
            using var data = RunLengthInspector.Open(folder.Root);
            Assert.Equal(expected.Select(Show), reader.Snapshot().Select(Show));
            Assert.Equal(steps.Any(step => step.Kind == Writer.Newer) ? 5 : 4, data.FormatVersion);
        });

    [Fact]
    public void A_change_that_would_lose_something_is_refused_by_its_path()
    {
        RunLengthVector.Create([OlderOf(2, 1)]).Save(_folder["saved"]);
        Refuse<Narrowed>("Many[].Size is stored as Int32");
        Refuse<NeverNull>("One is stored as");
        Refuse<NoDefault>("no field Many[].Depth");
        Refuse<ListAsMap>("Many is stored as List");
        Refuse<OtherEnum>("Many[].Level was stored when");

        void Refuse<T>(string words) =>
            Assert.Contains(words, Assert.Throws<InvalidDataException>(() => RunLengthVector<T>.Load(_folder["saved"])).Message);
    }

    private static Older OlderOf(int size, int choice)
    {
        var random = new Random(choice);
        return new(
            Part(),
            [.. Enumerable.Range(0, size).Select(_ => Part())],
            Enumerable.Range(0, size).ToDictionary(key => $"{key}", _ => random.NextSingle())
        );

        OlderPart? Part() =>
            random.Next(3) == 0
                ? null
                : new($"{random.Next(9)}", random.GetItems([-1, 0, int.MinValue, int.MaxValue], 1)[0], Level.High);
    }

    private static Newer Upgrade(Older row)
    {
        return new(
            Part(row.One),
            [.. row.Many.Select(Part)],
            row.Map.ToDictionary(pair => pair.Key, pair => (double?)pair.Value),
            null
        );

        static NewerPart? Part(OlderPart? part) => part is null ? null : new(part.Size, part.Name, null, null);
    }

    [RunLengthRecord]
    private sealed partial record OlderPart(string Name, int Size, Level Level);

    [RunLengthRecord]
    private sealed partial record Older(OlderPart? One, OlderPart?[] Many, Dictionary<string, float> Map);

    [RunLengthRecord]
    private sealed partial record NewerPart(
        decimal Size,
        [property: RunLengthField("Name")] string Title,
        Point? Place,
        int[]? Marks,
        int Added = 7,
        string Unit = "m"
    );

    [RunLengthRecord]
    private sealed partial record Newer(
        NewerPart? One,
        List<NewerPart?> Many,
        IReadOnlyDictionary<string, double?> Map,
        Origin[]? More
    );

    [RunLengthRecord]
    private sealed partial record Flat(int Id);

    [RunLengthRecord]
    private sealed partial record Extended(int Id, Older? Details);

    [RunLengthRecord]
    private sealed partial record ShortPart(short Size);

    [RunLengthRecord]
    private sealed partial record Narrowed(ShortPart?[] Many);

    [RunLengthRecord]
    private sealed partial record NeverNull(OlderPart One);

    [RunLengthRecord]
    private sealed partial record DeepPart(int Size, int Depth);

    [RunLengthRecord]
    private sealed partial record NoDefault(DeepPart?[] Many);

    [RunLengthRecord]
    private sealed partial record ListAsMap(Dictionary<string, OlderPart?> Many);

    [RunLengthRecord]
    private sealed partial record EnumPart(Renumbered Level);

    [RunLengthRecord]
    private sealed partial record OtherEnum(EnumPart?[] Many);
}
