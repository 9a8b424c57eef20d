using FsCheck;
using FsCheck.Fluent;
using Succinct.Internals.Serialization;
using Succinct.RunLength;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Parts;
using Succinct.RunLength.Internals.Records;
using Succinct.RunLength.Internals.Saving;

namespace Succinct.Tests.Nested;

/// <summary>Files of format 5 whose checksums hold, and whose contents are wrong.</summary>
public sealed class ForgedNestedTests : IDisposable
{
    private static readonly Schema Schema = Shape<EveryNested>.Instance.Schema;

    private readonly TempFolder _folder = new();

    private enum Place
    {
        Value,
        Chunk,
        Filter,
    }

    private string File => _folder["forged"];

    public void Dispose() => _folder.Dispose();

    [SeededProperty(300)]
    public Property A_forged_file_is_refused_or_has_values_that_can_be_used() =>
        Prop.ForAll(Steps.Of(3, [Place.Value, Place.Value, Place.Chunk, Place.Filter], 1, 2, 127, 128, 255), steps =>
        {
            EncodedPart part = Encode(
                (number, batch) =>
                {
                    foreach (
                        (_, int bits, int choice) in steps.Where(step =>
                            step.Kind == Place.Value && step.Choice % Schema.Fields.Length == number
                        )
                    )
                    {
                        batch.Low[choice % batch.Count] ^=
                            Schema.Fields[number].Kind == FieldKind.String ? 0 : (long)bits << (choice % 24);
                        batch.Texts.Replace(text =>
                            string.Concat(text.Select((unit, i) => (char)(i == choice / 64 % text.Length ? unit ^ bits : unit)))
                        );
                    }
                }
            );
            foreach ((Place place, int bits, int choice) in steps.Where(step => step.Kind != Place.Value))
            {
                ArraySegment<byte> bytes =
                    place == Place.Chunk ? part.Chunk(choice % Schema.Fields.Length) : part.Bytes[part.ChunkEnds[^1]..];
                bytes[choice / 64 % bytes.Count] ^= (byte)bits;
            }

            Save(part);
            bool isDamaged = RunLengthInspector.Verify(File).Count > 0;
            Exception? failure = Record.Exception(() => NestedSamples.Show(RunLengthVector<EveryNested>.Load(File)));
            Assert.True(failure is null || (failure is InvalidDataException && isDamaged), failure?.ToString());
            using var file = RunLengthFile<EveryNested>.Open(File);
            failure = Record.Exception(() => file.View.Query().Where(EveryNested.Fields.Payload.Is([0])).LongCount());
            Assert.True(failure is null or InvalidDataException, failure?.ToString());
        });

    [SeededProperty(1000)]
    public Property A_forged_schema_is_refused_or_can_be_written_again() =>
        Prop.ForAll(Steps.Of(3, [Place.Value], 1, 2, 4, 16, 128), steps =>
        {
            var writer = new FrameWriter();
            SchemaFormat.Write(writer, Schema);
            byte[] bytes = [.. writer.Body];
            Array.ForEach(steps, step => bytes[step.Choice % bytes.Length] ^= (byte)step.Size);
            Exception? failure = Record.Exception(() => SchemaFormat.SizeOf(SchemaFormat.Read(FrameReader.Of(bytes, null))));
            Assert.True(failure is null or InvalidDataException, failure?.ToString());
        });

    [Fact]
    public void A_damaged_count_is_refused_by_name_before_memory_is_taken()
    {
        int hops = Array.FindIndex(Schema.Fields, field => field.Name == "Hops");
        Save(Encode((number, batch) => batch.Low[0] = number == hops ? int.MaxValue : batch.Low[0]));
        RunLengthVector<EveryNested> vector = RunLengthVector<EveryNested>.Load(File);
        Assert.Contains("field Hops ", Assert.Throws<InvalidDataException>(() => vector[0]).Message);
        Assert.Contains("field Hops ", Assert.Single(RunLengthInspector.Verify(File)).Cause);
    }

    [Fact]
    public void A_schema_that_is_nested_too_deeply_is_refused_by_name()
    {
        var writer = new FrameWriter();
        writer.WriteString(null);
        for (int depth = 0; depth < 100_000; depth++)
        {
            writer.WriteItem(2, own => own.WriteBytes([3, (byte)'L', (byte)FieldKind.List, 0]));
        }

        FrameReader frame = FrameReader.Of([.. writer.Body], null);
        Assert.Contains(
            "field L is nested more than 32",
            Assert.Throws<InvalidDataException>(() => SchemaFormat.Read(frame)).Message
        );
    }

    [Fact]
    public void A_block_with_an_unknown_tag_is_skipped()
    {
        EncodedPart part = Encode((_, _) => { });
        Save(part);
        string expected = NestedSamples.Show(RunLengthVector<EveryNested>.Load(File));
        byte[] bytes = [.. part.Bytes, .. new byte[100_000]];
        Save(part with { Bytes = bytes, Blocks = [.. part.Blocks, new TaggedBlock(99, 0, part.Bytes.Count, bytes.Length)] });
        using var file = RunLengthFile<EveryNested>.Open(File);
        Assert.Equal(expected, NestedSamples.Show(RunLengthVector<EveryNested>.Load(File)));
        Assert.Equal(expected, NestedSamples.Show(file.View));
    }

    private static EncodedPart Encode(Action<int, RunBatch> change)
    {
        var samples = new NestedSamples(1, 2);
        RunLengthView<EveryNested> view = RunLengthVector
            .CreateRange(Enumerable.Range(0, 12).Select(_ => samples.Next()))
            .Snapshot();
        using var encoder = new PartEncoder(Schema);
        return encoder.Encode(
            (number, batch) =>
            {
                view.Source.Columns[number].Read(0, view.Length, RunBatch.MaxRuns, batch);
                change(number, batch);
            }
        );
    }

    private void Save(EncodedPart part)
    {
        using FileStream stream = System.IO.File.Create(File);
        var header = new VectorHeader(5, Schema, LearnedBitVectorOptions.Default, part.Length, -1);
        Transport.Wait(VectorWriter.WriteAsync(Transport.Blocking(stream), header, [part]));
    }
}
