using System.Text.Json;
using Succinct.Partitioning;
using Succinct.Tests.Partitioning;

namespace Succinct.Tests.Cli;

public sealed class PartitionCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly TestGraph _graph = TestGraph.Random(new Random(5), 300);

    public PartitionCommandTests() => File.WriteAllText(_folder["g.graph"], _graph.ToMetis());

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Writes_beside_the_graph_and_reports_as_json()
    {
        JsonElement json = ConsoleRun.Of(_folder, "g.graph -k 4 --json").Json;
        int[] blocks = [.. File.ReadLines(_folder["g.graph.part.4"]).Select(int.Parse)];
        Assert.Equal(_graph.CutOf(blocks), json.GetProperty("edgeCut").GetInt64());
        Assert.Superset(
            new HashSet<string>(
                "nodes edges k edgeCut cutFraction heaviestBlock blockLimit balanced runs storeBytes peakMemoryBytes seconds".Split(
                    ' '
                )
            ),
            json.EnumerateObject().Select(field => field.Name).ToHashSet()
        );
    }

    [Theory]
    [InlineData("partition g.graph -k 5 --kappa 20 --imbalance 10 -o out", BlockScore.Fennel)]
    [InlineData(
        "g.graph --k=5 --kappa=20 --imbalance=10 --rle_length=-1 --one_pass_algorithm=fennel --output_filename=out",
        BlockScore.Fennel
    )]
    [InlineData(
        "--k=5 --kappa=20 --imbalance=10 --rle_length=64 --one_pass_algorithm=ldg --output_filename=out g.graph",
        BlockScore.Ldg
    )]
    public void Takes_our_flags_and_the_authors(string commandLine, BlockScore score)
    {
        Assert.Contains("Edge cut", ConsoleRun.Of(_folder, commandLine).Succeeded().Output);
        Assert.Equal(
            NaiveFennel.Partition(
                _graph,
                5,
                new()
                {
                    Kappa = 20,
                    ImbalancePercent = 10,
                    Score = score,
                }
            ),
            File.ReadLines(_folder["out"]).Select(int.Parse)
        );
    }

    [Fact]
    public void Works_in_a_pipe_and_leaves_blocks_empty_when_k_exceeds_n()
    {
        Assert.Equal("0\n1\n", ConsoleRun.Of(_folder, "- -k 9 -o -", "2 1\n2\n1\n").Succeeded().Output);
        ConsoleRun.Of(_folder, "g.graph -k 2 --suppress_file_output").Succeeded();
        Assert.Equal(["g.graph"], _folder.Names);
    }

    [Fact]
    public void A_generator_writes_a_file_only_on_request_and_takes_every_method()
    {
        JsonElement json = ConsoleRun
            .Of(_folder, "rgg:n=5000,degree=9 -k 4 --preset quality --passes 2 --memory-budget 1.5kB --json")
            .Json;
        Assert.InRange(json.GetProperty("storeBytes").GetInt64(), 1, 1536);
        ConsoleRun.Of(_folder, "ba:n=5000,degree=4 --k=4 --rle_length=-2 --run-cost 0.1").Succeeded();
        Assert.Equal(["g.graph"], _folder.Names);
    }

    [Theory]
    [InlineData("g.graph -k 2 --memory-budget 10", "the minimum is")]
    [InlineData("g.graph -k 2 --memory-budget lots", "a size such as")]
    [InlineData("rgg:n=9 -k 2", "degree or radius")]
    [InlineData("g.graph", "-k")]
    [InlineData("g.graph -k 0", "-k must be")]
    [InlineData("g.graph -k 2 --kappa 0.5", "--kappa must be")]
    [InlineData("g.graph -k 2 --kappa NaN", "--kappa must be")]
    [InlineData("g.graph -k 2 --imbalance -1", "--imbalance must be")]
    [InlineData("g.graph -k 2 --store heap", "one of")]
    [InlineData("--kapa=3 g.graph -k 2", "--kapa")]
    [InlineData("g.graph -k 2 -o ./g.graph", "is the input")]
    public void Bad_usage_exits_with_2(string commandLine, string message) =>
        ConsoleRun.Of(_folder, commandLine).AssertFailed(2, message);

    [Fact]
    public void A_malformed_graph_leaves_the_earlier_output_as_it_was()
    {
        File.WriteAllText(_folder["bad.graph"], "2 1\n2\n3\n");
        File.WriteAllText(_folder["out"], "earlier");
        ConsoleRun.Of(_folder, "bad.graph -k 2 -o out").AssertFailed(1, "bad.graph: line 3");
        ConsoleRun.Of(_folder, "absent.graph -k 2 -o out").AssertFailed(1, "no such file");
        Assert.Equal("earlier", File.ReadAllText(_folder["out"]));
        Assert.Equal(["bad.graph", "g.graph", "out"], _folder.Names);
    }

    [Fact]
    public void The_best_preset_is_the_multilevel_method_and_a_small_limit_is_refused_with_one_that_works()
    {
        using var folder = new TempFolder();
        const string Graph = "rgg:n=20000,degree=10 -k 8 -o -";
        Assert.Equal(
            ConsoleRun.Of(folder, $"{Graph} --preset best --seed 5").Succeeded().Output,
            ConsoleRun.Of(folder, $"{Graph} --algorithm multilevel --seed 5 --threads 1").Succeeded().Output
        );
        ConsoleRun refused = ConsoleRun.Of(folder, $"{Graph} --preset best --memory-limit 1MB");
        refused.AssertFailed(2, "the minimum is ");
        ConsoleRun
            .Of(folder, $"{Graph} --preset best --memory-limit {refused.Error.Split("the minimum is ")[1].Split('\n')[0]}")
            .Succeeded();
    }
}
