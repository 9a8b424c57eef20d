using System.Runtime.InteropServices;

namespace Succinct.Tests.Cli;

/// <summary>Files of other programs, which are read rightly or refused by name.</summary>
public sealed class OtherProgramsTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public OtherProgramsTests() => File.WriteAllText(_folder["path.graph"], "4 3\n2\n1 3\n2 4\n3\n");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("3\n1 2 3\n2 4 3\n2 5 4\n", "METIS mesh")]
    [InlineData("2 1\n7 1 2 3 4\n9 3 4 5 6\n", "METIS mesh")]
    [InlineData("0\n2 2\n1 000\n1 2\n1 1\n", "Scotch graph")]
    public void A_graph_in_a_format_that_is_not_read_is_refused_whatever_its_name(string text, string name) =>
        ConsoleRun.Of(_folder, "- -k 2", text).AssertFailed(1, name);

    [Theory]
    [InlineData(0)]
    [InlineData(70_000)]
    [InlineData(0x4E2D_0041)]
    public void Binary_edges_are_refused_as_binary(int first)
    {
        File.WriteAllBytes(_folder["edges.bin"], MemoryMarshal.AsBytes<int>([.. Enumerable.Range(first, 400)]).ToArray());
        ConsoleRun.Of(_folder, "edges.bin -k 2").AssertFailed(1, "a binary file");
    }

    [Fact]
    public void The_edge_list_of_KaGen_keeps_its_isolated_nodes() =>
        Assert.Equal(5, ConsoleRun.Of(_folder, "- -k 2 --json", "p 5 2\ne 1 2\ne 2 1\n").Json.GetProperty("nodes").GetInt32());

    [Theory]
    [InlineData("4\n1\t0\n2\t0\n3\t0\n4\t1\n")]
    [InlineData("4\n3 1\n0 0\n1 0\n2 0\n")]
    public void A_mapping_of_Scotch_is_evaluated(string mapping)
    {
        var report = ConsoleRun.Of(_folder, "evaluate path.graph - --json", mapping).Json;
        Assert.Equal((1, 1), (report.GetProperty("edgeCut").GetInt32(), report.GetProperty("lightestBlock").GetInt32()));
    }

    [Fact]
    public void A_compressed_partition_is_refused_for_ids_in_another_order()
    {
        ConsoleRun.Of(_folder, "- -k 2 -o p --output-format compressed", "from,to\na,b\nb,c\n").Succeeded();
        ConsoleRun.Of(_folder, "evaluate - p", "from,to\na,b\nb,c\na,c\n").Succeeded();
        ConsoleRun.Of(_folder, "evaluate - p", "from,to\nb,c\na,b\n").AssertFailed(1, "order of the ids");
    }

    [Theory]
    [InlineData("")]
    [InlineData(" --connected")]
    public void A_minimum_weight_may_leave_another_block_empty(string flag)
    {
        var report = ConsoleRun
            .Of(_folder, "path.graph -k 4 --preset best --underload 0 --block-shares 6,1,1,1 --json" + flag)
            .Json;
        Assert.InRange(report.GetProperty("loads")[0].GetProperty("weights")[0].GetInt32(), 2, 3);
    }
}
