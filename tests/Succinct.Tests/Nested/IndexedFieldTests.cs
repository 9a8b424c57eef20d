using FsCheck;
using FsCheck.Fluent;
using Succinct.RunLength;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.Tests.Nested;

public sealed partial class IndexedFieldTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private enum Spelling
    {
        Plain,
        Other,
    }

    public void Dispose() => _folder.Dispose();

    /// <remarks>The file has each value in one spelling and is asked in both, and values at both ends keep statistics from telling.</remarks>
    [SeededProperty(100)]
    public Property A_filter_never_hides_a_value() =>
        Prop.ForAll(Steps.Of(12, Enum.GetValues<Spelling>(), 0, 1, 2, 10, 1 << 24, int.MaxValue), steps =>
        {
            Ids[] rows =
            [
                Of(Spelling.Plain, int.MinValue),
                .. steps.Select(step => Of(step.Kind, step.Choice % 2 == 0 ? step.Size : -step.Size)),
            ];
            RunLengthVector.Create<Ids>(rows).Save(_folder["saved"]);
            using var same = RunLengthFile<Ids>.Open(_folder["saved"]);
            using var wide = RunLengthFile<WideIds>.Open(_folder["saved"]);
            Ids[] sought =
            [
                .. rows.Select(row => Of(Spelling.Plain, row.Whole)),
                .. rows.Select(row => Of(Spelling.Other, row.Whole)),
            ];
            Check(same.View, Ids.Fields.Real, row => row.Real);
            Check(same.View, Ids.Fields.Money, row => row.Money);
            Check(same.View, Ids.Fields.Instant, row => row.Instant);
            Check(same.View, Ids.Fields.Clock, row => row.Clock);
            Check(same.View, Ids.Fields.Text, row => row.Text);
            Check(wide.View, WideIds.Fields.Whole, row => row.Whole);
            Check(wide.View, WideIds.Fields.Real, row => row.Real);
            Check(wide.View, WideIds.Fields.AsDouble, row => row.AsDouble);
            Check(wide.View, WideIds.Fields.AsDecimal, row => row.AsDecimal * 1.00m);
            Check(wide.View, WideIds.Fields.AsInt128, row => row.AsInt128);

            void Check<T, TField>(RunLengthView<T> view, RecordField<T, TField> field, Func<Ids, TField> valueOf)
            {
                foreach (TField value in sought.Select(valueOf))
                {
                    long count = rows.Count(row => EqualityComparer<TField>.Default.Equals(valueOf(row), value));
                    Assert.Equal(count, view.Query().Where(field.Is(value)).LongCount());
                    Assert.Equal(count, view.Field(field).MatchesValue(value).OneCount);
                    Assert.Equal(count, view.Query().Where(field.IsAnyOf(Enumerable.Repeat(value, 20))).LongCount());
                }

                Assert.Equal(rows.Length, view.Query().Where(field.IsAnyOf(sought.Select(valueOf))).LongCount());
            }
        });

    [Fact]
    public void A_filter_takes_under_2_bytes_an_id_and_rules_out_nearly_all_parts()
    {
        Guid[] ids = Guids(100_000);
        RunLengthVector.CreateRange(ids.Select(id => new Indexed(id))).Save(_folder["indexed"]);
        RunLengthVector.CreateRange(ids.Select(id => new Unindexed(id))).Save(_folder["plain"]);
        Assert.InRange(
            new FileInfo(_folder["indexed"]).Length - new FileInfo(_folder["plain"]).Length,
            ids.Length,
            2 * ids.Length
        );
        using var file = RunLengthFile<Indexed>.Open(_folder["indexed"]);
        bool[] answers =
        [
            .. ids.Take(30_000)
                .Select(id =>
                    file.View.Source.Columns[0].MayHave(0, 8192, [ValueHash.Of(FieldKind.Guid, FieldCodec<Guid>.ToScalar(id))])
                ),
        ];
        Assert.DoesNotContain(false, answers[..8192]);
        Assert.InRange(answers[8192..].Count(answer => answer), 0, answers.Length / 400);
    }

    [Fact]
    public void The_attribute_can_come_and_go()
    {
        Guid[] ids = Guids(30_000);
        using (var log = RunLengthLog<Unindexed>.Open(_folder.Root))
        {
            log.AddRange(ids[..10_000].Select(id => new Unindexed(id)).ToArray());
        }

        using (var log = RunLengthLog<Indexed>.Open(_folder.Root))
        {
            log.AddRange(ids[10_000..20_000].Select(id => new Indexed(id)).ToArray());
        }

        using var last = RunLengthLog<Unindexed>.Open(_folder.Root, new() { MaxBytes = 1 << 20 });
        last.AddRange(ids[20_000..].Select(id => new Unindexed(id)).ToArray());
        for (int position = 0; position < ids.Length; position += 997)
        {
            Assert.Equal(position, Assert.Single(last.Query().Where(Unindexed.Fields.Id.Is(ids[position])).Positions()));
        }
    }

    [Fact]
    public void A_damaged_filter_is_reported_and_a_repair_loses_no_element()
    {
        Indexed[] rows = [.. Guids(20).Select(id => new Indexed(id))];
        byte[] bytes = Patterns.Bytes(RunLengthVector.Create<Indexed>(rows).Save);
        bytes[^30] ^= 1;
        File.WriteAllBytes(_folder["saved"], bytes);
        using (var file = RunLengthFile<Indexed>.Open(_folder["saved"]))
        {
            Assert.Contains(
                "field Id",
                Assert.Throws<InvalidDataException>(() => file.View.Field(Indexed.Fields.Id).CountOf(rows[3].Id)).Message
            );
        }

        Assert.NotEmpty(RunLengthInspector.Verify(_folder["saved"]));
        Assert.Empty(RunLengthInspector.Salvage(_folder["saved"], _folder["repaired"]));
        using var repaired = RunLengthFile<Indexed>.Open(_folder["repaired"]);
        Assert.Equal(rows, repaired.View);
        Assert.Equal(3, repaired.View.Field(Indexed.Fields.Id).IndexOf(rows[3].Id));
    }

    private static Guid[] Guids(int count)
    {
        byte[] bytes = new byte[16 * count];
        new Random(1).NextBytes(bytes);
        return [.. bytes.Chunk(16).Select(own => new Guid(own))];
    }

    private static Ids Of(Spelling spelling, int number)
    {
        bool isPlain = spelling == Spelling.Plain;
        float real = number switch
        {
            0 => isPlain ? 0f : -0f,
            2 => isPlain ? float.NaN : BitConverter.Int32BitsToSingle(0x7FC0_0001),
            _ => number / 4f,
        };
        DateTimeOffset instant = DateTimeOffset.UnixEpoch.AddSeconds(number);
        return new Ids(
            number,
            real,
            number / 10m * (isPlain ? 1 : 1.000m),
            instant.ToOffset(TimeSpan.FromHours(isPlain ? 0 : 2)),
            isPlain ? instant.UtcDateTime : instant.DateTime,
            number == 1 ? null : $"\uD800{number}",
            number,
            number,
            (ulong)number
        );
    }

    [RunLengthRecord]
    private partial record struct Indexed([RunLengthIndexed] Guid Id);

    [RunLengthRecord]
    private partial record struct Unindexed(Guid Id);

    [RunLengthRecord]
    private partial record struct Ids(
        [RunLengthIndexed] int Whole,
        [RunLengthIndexed] float Real,
        [RunLengthIndexed] decimal Money,
        [RunLengthIndexed] DateTimeOffset Instant,
        [RunLengthIndexed] DateTime Clock,
        [RunLengthIndexed] string? Text,
        [RunLengthIndexed] int AsDouble,
        [RunLengthIndexed] long AsDecimal,
        [RunLengthIndexed] ulong AsInt128
    );

    [RunLengthRecord]
    private partial record struct WideIds(long? Whole, double Real, double AsDouble, decimal AsDecimal, Int128 AsInt128);
}
