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

    [Theory]
    [InlineData(1, 0.95)]
    [InlineData(3, 0.80)]
    public void Quality_cuts_less_than_HeiStream_in_fewer_runs(int passes, double most)
    {
        (double cut, double runs) = Compare("heistream", StreamCpiOptions.Quality with { Passes = passes });
        Assert.InRange(cut, 0, most);
        Assert.InRange(runs, 0, 0.6);
    }

    [Fact]
    public void Small_cuts_less_than_kappa_20_in_no_more_runs()
    {
        (double cut, double runs) = Compare("kappa20", StreamCpiOptions.Small);
        Assert.InRange(cut, 0, 0.85);
        Assert.InRange(runs, 0, 1);
    }

    [Fact]
    public void Given_the_bytes_of_kappa_20_a_budget_cuts_no_more() =>
        Assert.InRange(
            Mean(
                Repository
                    .SharedTable("graphs/reference.tsv")
                    .Select(row =>
                    {
                        PartitionResult kappa20 = Partition(row, new StreamCpiOptions { Kappa = 20 }),
                            budgeted = Partition(row, new StreamCpiOptions { MemoryBudget = kappa20.StoreBytes });
                        Assert.InRange(budgeted.StoreBytes, 0, kappa20.StoreBytes);
                        return (double)budgeted.EdgeCut / kappa20.EdgeCut;
                    })
            ),
            0,
            1.05
        );

    /// <summary>The figure is the geometric mean of the cuts of the authors' stream_cpi (a32c45b) with its LDG.</summary>
    [Fact]
    public void LDG_cuts_no_more_than_the_authors_program() =>
        Assert.InRange(
            Mean(
                Repository
                    .SharedTable("graphs/reference.tsv")
                    .Select(row => (double)Partition(row, new StreamCpiOptions { Score = BlockScore.Ldg }).EdgeCut)
            ) / 71778,
            0,
            1.02
        );

    [Fact]
    public void Multilevel_cuts_less_than_METIS() =>
        Assert.InRange(
            Mean(
                Repository
                    .SharedTable("graphs/reference.tsv")
                    .Select(row => (double)Partition(row, new MultilevelOptions()).EdgeCut / row.Number("metis_cut"))
            ),
            0,
            0.94
        );

    [Theory]
    [InlineData("large/road-FLA", 16384, 71438, 1)]
    [InlineData("graphs/wave", 1024, 269699, 1.05)]
    public void Multilevel_keeps_up_with_METIS_on_thousands_of_blocks(string graph, int k, long metisCut, double most)
    {
        using FileStream stream = File.OpenRead(Repository.Shared($"{graph}.graph.gz"));
        Assert.InRange(MultilevelPartitioner.Partition(stream, k, new() { Threads = 1 }).EdgeCut, 1, most * metisCut);
    }

    /// <summary>On the two smallest graphs. The benchmark has them all.</summary>
    [Fact]
    public void Effort_16_cuts_no_more_than_KaFFPa() =>
        Assert.InRange(
            Mean(
                Repository
                    .SharedTable("graphs/strong.tsv")
                    .Where(row => row["graph"] is "PGPgiantcompo" or "delaunay_n15")
                    .Select(row =>
                    {
                        using FileStream stream = File.OpenRead(Repository.Shared($"graphs/{row["graph"]}.graph.gz"));
                        return (double)
                                MultilevelPartitioner
                                    .Partition(stream, (int)row.Number("k"), new() { Effort = 16, Threads = 1 })
                                    .EdgeCut / row.Number("kaffpa_cut");
                    })
            ),
            0,
            0.99
        );

    [Fact]
    public void Multilevel_with_a_run_cost_cuts_far_less_than_kappa_20_in_no_more_runs()
    {
        (double cut, double runs) = Compare("kappa20", new MultilevelOptions { RunCost = 0.7 });
        Assert.InRange(cut, 0, 0.6);
        Assert.InRange(runs, 0, 1);
    }

    private static (double Cut, double Runs) Compare(string peer, PartitionOptions options)
    {
        List<Dictionary<string, string>> rows = Repository.SharedTable("graphs/reference.tsv");
        PartitionResult[] results = [.. rows.Select(row => Partition(row, options))];
        return (
            Mean(rows.Zip(results, (row, result) => (double)result.EdgeCut / row.Number(peer + "_cut"))),
            Mean(rows.Zip(results, (row, result) => (double)result.RunCount / row.Number(peer + "_runs")))
        );
    }

    private static PartitionResult Partition(Dictionary<string, string> row, PartitionOptions options)
    {
        // Other tests keep the cores busy, and the threads make no difference to a cut.
        options = options with { Threads = 1 };
        using FileStream stream = File.OpenRead(Repository.Shared($"graphs/{row["graph"]}.graph.gz"));
        PartitionResult result = options is MultilevelOptions multilevel
            ? MultilevelPartitioner.Partition(stream, (int)row.Number("k"), multilevel)
            : StreamCpiPartitioner.Partition(stream, (int)row.Number("k"), (StreamCpiOptions)options);
        Assert.True(result.IsBalanced);
        Assert.Equal((row.Number("nodes"), row.Number("edges")), (result.NodeCount, result.EdgeCount));
        return result;
    }

    private static double Mean(IEnumerable<double> ratios) => Math.Exp(ratios.Average(Math.Log));
}
