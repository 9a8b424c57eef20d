using Succinct.RunLength.Internals.Columns;
using Succinct.RunLength.Internals.Encodings;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Transforms;

namespace Succinct.Tests.RunLength;

/// <summary>
/// Each encoding and transform of a page alone, on any values, whether the encoder would choose it for them or not.
/// </summary>
[FsCheck.Xunit.Properties(Arbitrary = [typeof(EdgeColumns)])]
public sealed class PageEncodingTests
{
    [SeededProperty]
    public void Packed(EdgeColumn column, EdgeColumn next) =>
        Check(column, next, values => new PackedEncoding(values, Extent.Of(values)));

    [SeededProperty(300)]
    public void Blocks(EdgeColumn column, EdgeColumn next, sbyte slope)
    {
        long least = column.Values.Min();
        var narrow = new EdgeColumn(
            Array.ConvertAll(column.Values, value => least + (long)((ulong)(value - least) % (1UL << BlockEncoding.MostWidth)))
        );
        Check(narrow, next, values => new BlockEncoding(
            values,
            least,
            slope % 3 == 0 ? null
                : slope % 3 == 1 ? 0
                : slope
        ));
    }

    [SeededProperty]
    public void Dictionary(EdgeColumn column, EdgeColumn next) =>
        Check(column, next, values => DictionaryEncoding.TryCreate(values, Extent.Of(values), double.MaxValue, depth: 0)!);

    [SeededProperty(300)]
    public void Values_get_their_codes_in_an_earlier_dictionary(EdgeColumn column, byte size)
    {
        long[] known = [.. column.Values.Distinct().Take(1 + size)];
        long[] values = [.. column.Values, long.MinValue, long.MaxValue, known.Min() - 1, known.Max() + 1];
        long[] codes = new long[values.Length];
        Histogram.FindCodes(known, values, codes);
        Assert.True(values.Select(value => (long)Array.IndexOf(known, value)).SequenceEqual(codes));
    }

    [SeededProperty]
    public void Patched(EdgeColumn column, EdgeColumn next, byte width) =>
        Check(column, next, values =>
            PatchedEncoding.Create(values, new Extent(values[0], values[0] + (1L << (width % 63)) - 1), depth: 0)
        );

    [SeededProperty]
    public void Repeats(EdgeColumn column, EdgeColumn next, bool isLevel) =>
        Check(column, next, values => new RepeatEncoding(values, isLevel ? 0 : RepeatEncoding.UsualStep(values), depth: 0));

    [SeededProperty(300)]
    public void Whatever_the_encoder_chooses(EdgeColumn column, EdgeColumn next) =>
        Check(column, next, values => PageEncoder.Encode(values, 0));

    [SeededProperty]
    public void Digits_of_doubles(EdgeColumn column, byte places) => Check(column, new DoubleDigits(places % 23));

    [SeededProperty]
    public void Digits_of_floats(EdgeColumn column, byte places) => Check(column, new SingleDigits(places % 23));

    [SeededProperty]
    public void A_common_factor(EdgeColumn column, int origin, byte size) =>
        Check(column, CommonFactor.For(column.Values) ?? new CommonFactor(origin, (long.MaxValue >> (size % 62)) - (origin & 1)));

    [SeededProperty]
    public void Halves(EdgeColumn column, byte width) => Check(column, new Halves(1 + (width % 63)));

    [SeededProperty]
    public void Fields_of_every_width_at_every_bit(EdgeColumn column, byte widthCode, byte bit)
    {
        (int width, long origin) = (widthCode % 65, column.Values[0]);
        long[] values = Array.ConvertAll(column.Values, value => origin + (value & (long)BitFields.MaskOf(width)));
        (ulong[] words, long[] copy) = (new ulong[values.Length + 8], new long[values.Length]);
        BitFields.Pack(ref words[0], bit, values, origin, width);
        BitFields.Unpack(ref words[0], bit, width, origin, copy);
        Assert.True(values.SequenceEqual(copy));
    }

    [SeededProperty]
    public void A_column_takes_values_one_by_one_and_in_bulk_across_its_pages(
        EdgeColumn first,
        EdgeColumn second,
        EdgeColumn third,
        bool postpones
    )
    {
        (IntColumn column, long[] all) = (
            new(packedWidth: 0),
            [.. first.Values, .. second.Values, .. third.Values, .. second.Values]
        );
        if (postpones)
        {
            column.PostponeEncoding();
        }

        for (int count; column.Length < all.Length;)
        {
            count = Math.Min(all.Length - (int)column.Length, Math.Min(second.Values.Length, 8192 - ((int)column.Length % 8192)));
            column.AddRange(all.AsSpan((int)column.Length, count));
        }

        (ColumnSnapshot snapshot, long[] before, long[] after) = (column.Snapshot(), new long[all.Length], new long[all.Length]);
        column.TrimExcess();
        snapshot.CopyTo(0, before);
        column.CopyTo(0, after);
        Assert.True(all.SequenceEqual(before) && all.SequenceEqual(after));
    }

    private static void Check<TTransform>(EdgeColumn column, TTransform transform)
        where TTransform : struct, ITransform<TTransform> => Check(column, column, values =>
        {
            long[] seconds = new long[values.Length];
            transform.Split(values, seconds);
            return new TransformedEncoding<TTransform>(
                transform,
                new PackedEncoding(values, Extent.Of(values)),
                seconds.Any(second => second != 0) ? new PackedEncoding(seconds, Extent.Of(seconds)) : null
            );
        });

    private static void Check(EdgeColumn column, EdgeColumn next, Func<long[], PageEncoding> encode)
    {
        PageEncoding page = encode([.. column.Values]);
        AssertHolds(column.Values, page);
        AssertHolds(next.Values, page.EncodeLike([.. next.Values], 0));
    }

    private static void AssertHolds(long[] values, PageEncoding page)
    {
        Assert.True(values.Select((_, index) => page.Get(index)).SequenceEqual(values));
        var random = new Random(values.Length);
        for (int start = 0, count; start < values.Length; start += count)
        {
            long[] stretch = new long[count = random.Next(1, 1 + Math.Min(values.Length - start, PageEncoding.MaxBatch))];
            page.Decode(start, stretch);
            Assert.True(values.AsSpan(start, count).SequenceEqual(stretch));
        }
    }
}
