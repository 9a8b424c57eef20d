using Succinct.RunLength.Internals.Numbers;

namespace Succinct.Tests.RunLength;

[FsCheck.Xunit.Properties(Arbitrary = [typeof(EdgeColumns)])]
public sealed class MergeSortTests
{
    [SeededProperty]
    public void It_sorts_as_the_runtime_does(EdgeColumn column)
    {
        long[] values = [.. column.Values];
        MergeSort.Sort(values);
        Assert.Equal(column.Values.Order(), values);
    }

    [Fact]
    public void It_sorts_every_short_length_with_repeats_and_extremes()
    {
        var random = new Random(1);
        for (int length = 0; length < 70; length++)
        {
            long[] values = random.GetItems<long>([long.MinValue, -1, 0, 1, long.MaxValue], length);
            long[] expected = [.. values.Order()];
            MergeSort.Sort(values);
            Assert.Equal(expected, values);
        }
    }
}
