using Succinct.RunLength.Internals.Numbers;

namespace Succinct.Tests.RunLength;

[FsCheck.Xunit.Properties(Arbitrary = [typeof(EdgeColumns)])]
public sealed class SumsTests
{
    [SeededProperty]
    public void A_sum_is_exact_at_the_edges_of_the_range(EdgeColumn column)
    {
        Int128 expected = column.Values.Aggregate(Int128.Zero, (sum, value) => sum + value);
        Assert.Equal(expected, Sums.OfWholes(column.Values));
        Assert.Equal(expected, Sums.OfWholes(column.Values, Extent.Of(column.Values)));
    }
}
