using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Coding;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.Tests.RunLength;

/// <summary>The saved lengths of runs, read as ends or as a bitmap of starts.</summary>
[FsCheck.Xunit.Properties(Arbitrary = [typeof(EdgeColumns)])]
public sealed class LengthColumnTests
{
    private const long Start = 1L << 40;

    [SeededProperty(300)]
    public void Runs_have_their_bounds(EdgeColumn column, byte shape)
    {
        long[] lengths = LengthsOf(column, shape);
        long end = Start;
        long[] ends = [.. lengths.Select(length => end += length)];
        using RunBatch batch = Read(lengths, end - Start);
        Assert.Equal(StartBitmap.Suits(lengths.Length, end - Start), batch.Bitmap is not null);
        Assert.True(ends.SequenceEqual(ends.Select((_, run) => batch.EndOf(run))));
        Assert.All(ends, (own, run) => Assert.Equal((run, run), (batch.RunAt(own - lengths[run]), batch.RunAt(own - 1))));

        long[] later = new long[ends.Length - (ends.Length / 3)];
        batch.CopyEnds(ends.Length / 3, later);
        Assert.True(ends.AsSpan(ends.Length / 3).SequenceEqual(later));
        Assert.True(ends.AsSpan().SequenceEqual(batch.ListEnds()));
    }

    [SeededProperty(300)]
    public void A_wrong_length_is_refused(EdgeColumn column, byte shape, ushort place)
    {
        long[] lengths = LengthsOf(column, shape);
        (long total, int run) = (lengths.Sum(), place % lengths.Length);
        foreach (long wrong in (long[])[lengths[run] + 1, lengths[run] - 1, 0, -1, total + 64, long.MaxValue, long.MinValue])
        {
            Assert.Throws<InvalidDataException>(() => Read([.. lengths[..run], wrong, .. lengths[(run + 1)..]], total));
        }

        // The sum is right here, but a run is empty.
        Assert.Throws<InvalidDataException>(() => Read([0, .. lengths[..^2], lengths[^2] + lengths[^1]], total));
    }

    /// <summary>Two or more lengths that are mostly 1, short, or of any size. One at least is above 1.</summary>
    private static long[] LengthsOf(EdgeColumn column, byte shape)
    {
        ulong limit = (ulong)((long[])[2, 3, 14, 200, 1L << 40])[shape % 5];
        int step = shape % 3 == 0 ? 61 : 1;
        IEnumerable<long> lengths = column
            .Values.Take(RunBatch.MaxRuns - 1)
            .Select((value, i) => i % step == 0 ? 1 + (long)((ulong)value % limit) : 1);
        return shape % 2 == 0 ? [2, .. lengths] : [.. lengths, 2];
    }

    private static RunBatch Read(long[] lengths, long total)
    {
        (FrameWriter writer, RunBatch batch) = (new(), new());
        new ColumnWriter().Write(writer, [.. lengths]);
        FrameReader reader = ColumnCodingTests.ReaderOf(writer);
        batch.Reset(Start, Start + total, lengths.Length, limbCount: 1);
        LengthColumn.Read(reader, batch);
        reader.Finish();
        return batch;
    }
}
