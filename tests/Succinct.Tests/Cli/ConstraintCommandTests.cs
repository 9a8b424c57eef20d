namespace Succinct.Tests.Cli;

public sealed class ConstraintCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public ConstraintCommandTests() =>
        File.WriteAllLines(
            _folder["g.csv"],
            TestGraph.Grid(20, 20).Edges.Select(edge => $"n{edge.From},n{edge.To}").Prepend("from,to")
        );

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_table_goes_to_constrained_blocks_then_to_more_and_then_to_shards()
    {
        File.WriteAllText(_folder["pins"], "n7\t2\nn8\t-1\n");
        Assert.Equal(
            2,
            ConsoleRun
                .Of(_folder, "g.csv -k 3 --preset best --block-shares 2,1,1 --balance both --connected --fixed pins -o p --json")
                .Json.GetProperty("loads")
                .GetArrayLength()
        );
        Assert.Contains("n7\t2", File.ReadLines(_folder["p"]));
        Assert.True(
            ConsoleRun
                .Of(_folder, "evaluate g.csv p --block-shares 2,1,1 --balance both --chart p.svg --json")
                .Json.GetProperty("balanced")
                .GetBoolean()
        );
        Assert.InRange(
            ConsoleRun
                .Of(_folder, "g.csv -k 4 --preset best --start-from p --max-moved 30 -o p --json")
                .Json.GetProperty("movedNodes")
                .GetInt32(),
            90,
            120
        );
        ConsoleRun.Of(_folder, "split g.csv p -o shards").Succeeded();
        Assert.Equal(8, Directory.GetFiles(_folder["shards"]).Length);
        Assert.Equal(["g.csv", "p", "p.svg", "pins", "shards"], _folder.Names);
    }

    [Fact]
    public void Effort_and_underload_work_on_a_generated_mesh()
    {
        ConsoleRun.Of(_folder, "rdg:n=900 -k 60 --preset best --effort 2 --underload 10 --imbalance 50 -o p").Succeeded();
        Assert.InRange(File.ReadLines(_folder["p"]).GroupBy(block => block).Min(block => block.Count()), 13, 15);
    }

    [Fact]
    public void A_refusal_names_the_way_out_and_leaves_nothing()
    {
        ConsoleRun.Of(_folder, "g.csv -k 3 --connected").AssertFailed(2, "--algorithm multilevel");
        ConsoleRun.Of(_folder, "g.csv -k 3 --preset best --max-moved 5").AssertFailed(2, "--start-from");
        ConsoleRun.Of(_folder, "g.csv -k 3 --underload 5").AssertFailed(2, "--underload");
        ConsoleRun.Of(_folder, "g.csv -k 3 --preset best --effort 0").AssertFailed(2, "--effort");
        ConsoleRun.Of(_folder, "split g.csv - -o shards", "n0\t0\n").AssertFailed(1, "no block for the node");
        Assert.Equal(["g.csv"], _folder.Names);
    }
}
