using System.Diagnostics;

namespace Succinct.Tests.Cli;

/// <summary>Each script runs in bash beside the graph g, with s a link to a/b, and with the console as the function cpi.</summary>
public sealed class OutputPathTests
{
    [Theory]
    [InlineData("echo old >out; cpi g -k 1 -o s/../out >log; cat a/out out", "0\n0\n0\nold\n")]
    [InlineData("ln -s ../out s/link; cpi g -k 1 -o s/link >log; cat a/out", "0\n0\n0\n")]
    [InlineData("mv g a/g; cpi s/../g -k 1 -o -", "0\n0\n0\n")]
    [InlineData("{ echo first; cpi g -k 1 -o /dev/stdout; echo last; } >out; cat out", "first\n0\n0\n0\nlast\n")]
    [InlineData("cpi - -k 1 -o g <g; echo $?; cpi g -k 1 -o - >>g; echo $?; cat g", "2\n2\n3 2\n2\n1 3\n2\n")]
    [InlineData(
        "cpi convert g x.el; echo $?; cpi convert g x.el --output-format metis >log; cpi convert x.el -",
        "2\n3 2\n2\n1 3\n2\n"
    )]
    [InlineData(
        "touch out; chmod 640 out; chown 5:6 out; was=$(stat -c %u:%g out); "
            + "{ until ls .succ* >log; do sleep 0.1; done; stat -c %a .succ* >mode; cat g; } | cpi - -k 1 -o out >log2; cat mode; [ $was = $(stat -c %u:%g out) ] && stat -c %a out",
        "600\n640\n"
    )]
    [InlineData("{ dd oflag=nonblock count=0; cpi rgg:n=200000,degree=2 -k 1 -o -; } | { sleep 2; wc -l; }", "200000\n")]
    [InlineData("{ sleep 2; cat g; } | { dd iflag=nonblock count=0; cpi - -k 1 -o -; }", "0\n0\n0\n")]
    [InlineData(
        "cpi g --k=1 --seed=3 --ram_stream --evaluate --suppress_output --output_path=logs/ --output_filename=x; cat x",
        "0\n0\n0\n"
    )]
    [InlineData("cpi help convert | grep -c -e --ids", "1\n")]
    [Trait("Needs", "Unix")]
    public void Means_what_it_means_to_the_system(string script, string output)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs bash and GNU tools");
        using var folder = new TempFolder();
        File.WriteAllText(folder["g"], "3 2\n2\n1 3\n2\n");
        using Process process = ConsoleRun.Start(
            folder,
            "bash",
            "-c",
            "cpi() { \"$0\" \"$@\"; }; mkdir -p a/b; ln -s a/b s; " + script,
            ConsoleRun.Program
        );
        Assert.Equal(output, ConsoleRun.Await(process).Output);
    }

    [Theory]
    [InlineData("a.graph -k 2 -o A.GRAPH")]
    [InlineData("convert A.graph a.GRAPH")]
    [InlineData("convert a.graph x.graph --ids X.GRAPH")]
    public void Another_letter_case_is_the_same_file_where_the_system_says_so(string commandLine)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["a.graph"], "3 2\n2\n1 3\n2\n");
        Assert.SkipUnless(File.Exists(folder["A.GRAPH"]), "needs a file system that ignores letter case");
        ConsoleRun.Of(folder, commandLine).AssertFailed(2, "would destroy it");
        Assert.Equal("3 2\n2\n1 3\n2\n", File.ReadAllText(folder["a.graph"]));
    }

    [Fact]
    public void The_properties_of_a_WebGraph_are_an_input_too()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["a.graph"], "3 2\n2\n1 3\n2\n");
        File.WriteAllText(folder["a.properties"], "nodes=3");
        ConsoleRun.Of(folder, "a.graph -k 2 -o a.properties").AssertFailed(2, "would destroy it");
    }
}
