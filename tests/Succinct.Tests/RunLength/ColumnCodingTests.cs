using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Coding;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.Tests.RunLength;

/// <summary>Each saved form of a column alone, and the kernels that expand runs.</summary>
[FsCheck.Xunit.Properties(Arbitrary = [typeof(EdgeColumns)])]
public sealed class ColumnCodingTests
{
    [SeededProperty]
    public void Packed(EdgeColumn column) =>
        Check(column.Values, (writer, values) => LeafColumn.WritePacked(writer, values, Extent.Of(values)));

    [SeededProperty(300)]
    public void Bins_in_an_entropy_code(EdgeColumn column) => Check(column.Values, WriteBinned);

    /// <summary>Narrow bins that start within the range of an int have a loop of their own.</summary>
    [SeededProperty(300)]
    public void Bins_of_every_width_near_zero(EdgeColumn column, byte shift) =>
        Check(Array.ConvertAll(column.Values, value => (value * 0x2545F4914F6CDD1D) >> (30 + (shift % 34))), WriteBinned);

    [SeededProperty]
    public void A_Rice_code(EdgeColumn column, byte shift) =>
        Check(
            [.. column.Values.Take(RiceCode.MaxCount).Select(value => (long)((ulong)value >> (16 + (shift % 48))))],
            (writer, values) =>
            {
                writer.WriteNumber((int)ColumnForm.Rice);
                RiceCode.Write(writer, values, RiceCode.PlanFor(values));
            }
        );

    [SeededProperty]
    public void Exceptions_to_a_usual_value(EdgeColumn column) =>
        Check([.. column.Values.Select((value, index) => index % 37 == 5 ? value : column.Values[0])], (writer, values) =>
            LeafColumn.Write(writer, values, Extent.Of(values))
        );

    [SeededProperty(300)]
    public void Whatever_the_writer_chooses_after_another_column(EdgeColumn earlier, EdgeColumn column)
    {
        var columns = new ColumnWriter();
        Check(earlier.Values, (writer, values) => columns.Write(writer, values));
        Assert.InRange(
            Check(column.Values, (writer, values) => columns.Write(writer, values)),
            1,
            (8 * column.Values.Length) + 11
        );
    }

    [SeededProperty]
    public void Any_strings(char[][] letters, EdgeColumn column)
    {
        string?[] texts =
        [
            null,
            "",
            "\uD800",
            "\uDC00😀\uD83D",
            "\uFFFF\0",
            new('é', 700),
            .. letters.Take(50).Select(own => new string(own.AsSpan(0, Math.Min(99, own.Length)))),
        ];
        string?[] heads =
        [
            .. column.Values.Select(value => value % 3 == 0 ? $"{value}" : texts[(ulong)value % (ulong)texts.Length]),
        ];
        using var batch = new RunBatch();
        batch.Reset(0, heads.Length, heads.Length, limbCount: 1);
        FieldCodec<string?>.Split(heads, batch);
        TextColumn.Normalize(batch, long.MaxValue);
        (FrameWriter writer, Field field, string?[] copy) = (
            new(),
            new("Text", FieldKind.String, IsNullable: true),
            new string?[heads.Length]
        );
        new ChunkFormat(field).Write(writer, batch);
        ChunkFormat.Read(ReaderOf(writer), field, 0, heads.Length, batch);
        FieldCodec<string?>.Join(batch, 0, copy);
        Assert.True(heads.SequenceEqual(copy));
    }

    [SeededProperty]
    public void Heads_of_any_size_are_spread_over_their_runs(EdgeColumn column, byte slack)
    {
        Check(value => value);
        Check(value => (int)value);
        Check(value => $"{value}");

        void Check<T>(Func<long, T> headOf)
        {
            long[] values = [.. column.Values.Select(value => value / 5)];
            int[] starts = [.. Enumerable.Range(0, values.Length).Where(i => i == 0 || values[i] != values[i - 1])];
            (T[] window, ulong[] words) = (new T[values.Length + (slack % 6)], new ulong[(values.Length / 64) + 2]);
            starts.Select(start => headOf(values[start])).ToArray().CopyTo(window, values.Length - starts.Length);
            Succinct.Internals.Bits.SetAscending(words, [.. starts.Select(start => start + 7L)], origin: 7);
            HeadSpreader.Spread<T>(window, values.Length, starts.Length, words);
            Assert.True(values.Select(headOf).SequenceEqual(window[..values.Length]));
        }
    }

    internal static FrameReader ReaderOf(FrameWriter writer) =>
        new FrameReader().Reset([.. writer.Body, .. new byte[FrameReader.Slack]], 0, writer.Length, 0);

    private static void WriteBinned(FrameWriter writer, long[] values)
    {
        using var bins = new Bins(values, Extent.Of(values));
        writer.WriteNumber((int)ColumnForm.Binned);
        AnsColumn.Write(writer, values, in bins);
    }

    private static int Check(long[] values, Action<FrameWriter, long[]> write)
    {
        (FrameWriter writer, long[] copy) = (new(), new long[values.Length]);
        write(writer, [.. values]);
        FrameReader reader = ReaderOf(writer);
        ColumnReader.Read(reader, copy);
        reader.Finish();
        Assert.True(values.SequenceEqual(copy));
        return writer.Length;
    }
}
