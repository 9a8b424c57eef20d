using System.Runtime.CompilerServices;
using FsCheck;
using FsCheck.Fluent;
using Succinct.Internals.Serialization;
using Succinct.RunLength;
using Succinct.RunLength.Internals.Coding;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Parts;
using Succinct.RunLength.Internals.Records;
using Succinct.RunLength.Internals.Saving;
using static Succinct.Tests.Records.UsedValues;

namespace Succinct.Tests.Records;

/// <summary>Files whose checksums hold, and whose values no type can have.</summary>
public sealed class ForgedValueTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private enum Place
    {
        Chunk,
        Statistic,
        Default,
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    [Trait("Needs", "shared")]
    public void A_decimal_with_a_scale_of_255_is_refused()
    {
        string path = Repository.Shared("faults/decimal-scale.rlv");
        Assert.Contains("Decimal", Assert.Throws<InvalidDataException>(() => RunLengthVector<decimal>.Load(path)).Message);
        Assert.NotEmpty(RunLengthInspector.Verify(path));
    }

    [Fact]
    public void A_value_that_its_type_cannot_have_is_refused_alone_nullable_and_within_a_struct()
    {
        Check(Unsafe.BitCast<Int128, decimal>(29 << 16));
        Check(Unsafe.BitCast<Int128, decimal>(1 << 24));
        Check(Unsafe.BitCast<long, DateTime>(DateTime.MaxValue.Ticks + 1));
        Check(Unsafe.BitCast<int, DateOnly>(-1));
        Check(Unsafe.BitCast<long, TimeOnly>(TimeSpan.TicksPerDay));
        Check(Unsafe.BitCast<Int128, DateTimeOffset>(new Int128(900, 900)));

        static void Check<T>(T value)
            where T : struct
        {
            Refuse<T>(value);
            Refuse<T?>(value);
            Refuse((1, value));
        }

        static void Refuse<T>(T value)
        {
            // Nothing is computed of the value: its limbs go into a chunk as they are.
            var batch = new RunBatch();
            batch.Reset(0, 1, 1, FieldCodec<T>.LimbCount);
            FieldCodec<T>.Split([value], batch);
            var writer = new FrameWriter();
            Schema schema = Shape<T>.Instance.Schema;
            new ChunkFormat(schema.Fields[0]).Write(writer, batch);
            byte[] bytes = Save(new EncodedPart(schema, 0, 1, writer.Body, [writer.Length]));
            Assert.Throws<InvalidDataException>(() => RunLengthVector<T>.Load(new MemoryStream(bytes)));
        }
    }

    [SeededProperty(400)]
    public Property A_forged_file_is_refused_or_has_values_that_can_be_used() =>
        Prop.ForAll(Steps.Of(3, [Place.Chunk, Place.Chunk, Place.Statistic, Place.Default], 0, 8, 16, 24, 40, 56), steps =>
        {
            File.WriteAllBytes(_folder["forged"], Forge(steps));
            bool isWhole = Try(() => RunLengthVector<EveryField>.Load(_folder["forged"]).ToList().ForEach(own => Use(own)));
            isWhole &= Try(() =>
            {
                using var data = RunLengthInspector.Open(_folder["forged"]);
                Assert.True(data.Fields.All(field => data.Visit(field.Name, new User())));
            });
            Assert.True(isWhole || RunLengthInspector.Verify(_folder["forged"]).Count > 0);
        });

    private static bool Try(Action read)
    {
        try
        {
            read();
            return true;
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    /// <summary>Changes a byte of a chunk, a statistic or a default, and lets the library's writer work out the checksums.</summary>
    private static byte[] Forge(RandomStep<Place>[] steps)
    {
        RunLengthView<EveryField> view = RunLengthVector
            .CreateRange(Enumerable.Range(0, 40).Select(i => EveryField.Of(i * 0x0123_4567_89AB_CDEF, 100 * i)))
            .Snapshot();
        Field[] fields = [.. Shape<EveryField>.Instance.Schema.Fields];
        using var encoder = new PartEncoder(Shape<EveryField>.Instance.Schema);
        EncodedPart part = encoder.Encode(view.Source.Fields, 0, view.Length, 0, long.MaxValue, hasStatistics: true);
        foreach ((Place place, int shift, int choice) in steps)
        {
            int number = choice % fields.Length;
            ArraySegment<byte> chunk = part.Chunk(number);
            ref Statistics statistics = ref part.Statistics[number];
            long change = (long)(1 + (choice / 64 % 255)) << shift;
            Scalar forged = statistics.Greatest with { Low = statistics.Greatest.Low ^ change, High = choice % 2 * change };
            if (place == Place.Chunk)
            {
                chunk[choice / 7 % Math.Min(chunk.Count, 8 + (10 * shift))] ^= (byte)(change >> shift);
            }
            else if (place == Place.Statistic)
            {
                statistics.Greatest = forged;
            }
            else
            {
                fields[number] = fields[number] with { Default = forged };
            }
        }

        return Save(part with { Schema = new Schema(null, fields) });
    }

    private static byte[] Save(EncodedPart part) =>
        Patterns.Bytes(stream =>
            Transport.Wait(
                VectorWriter.WriteAsync(
                    Transport.Blocking(stream),
                    new VectorHeader(4, part.Schema, LearnedBitVectorOptions.Default, part.Length, -1),
                    [part]
                )
            )
        );

    private sealed class User : IViewVisitor<bool>
    {
        public bool Visit<T>(RunLengthView<T> view)
        {
            Use(view.Max());
            foreach (T value in view)
            {
                Use(value);
            }

            return true;
        }
    }
}
