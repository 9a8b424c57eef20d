using Succinct.Partitioning;

namespace Succinct.Tests.Partitioning;

/// <summary>Cuts and runs on ten real graphs at k = 4, 32 and 256, as geometric means of the ratio to a peer's.</summary>
public sealed class SharedGraphTests
{
    [Theory]
    [InlineData(1, "fennel", 1.02)]
    [InlineData(20, "kappa20", 1.04)]
    public void Cuts_no_more_than_the_authors_program(double kappa, string peer, double most) =>
        Assert.InRange(Compare(peer, new StreamCpiOptions { Kappa = kappa }).Cut, 0, most);

    private static (double Cut, double Runs) Compare(string peer, StreamCpiOptions options)
    {
        List<Dictionary<string, string>> rows = Repository.SharedTable("graphs/reference.tsv");
        PartitionResult[] results = [.. rows.Select(row => Partition(row, options))];
        return (
            Mean(rows.Zip(results, (row, result) => (double)result.EdgeCut / row.Number(peer + "_cut"))),
            Mean(rows.Zip(results, (row, result) => (double)result.RunCount / row.Number(peer + "_runs"))));
    }

    private static PartitionResult Partition(Dictionary<string, string> row, StreamCpiOptions options)
    {
        using FileStream stream = File.OpenRead(Repository.Shared($"graphs/{row["graph"]}.graph.gz"));
        PartitionResult result = StreamCpiPartitioner.Partition(stream, (int)row.Number("k"), options);
        Assert.True(result.IsBalanced);
        Assert.Equal((row.Number("nodes"), row.Number("edges")), (result.NodeCount, result.EdgeCount));
        return result;
    }

    private static double Mean(IEnumerable<double> ratios) => Math.Exp(ratios.Average(Math.Log));
}
