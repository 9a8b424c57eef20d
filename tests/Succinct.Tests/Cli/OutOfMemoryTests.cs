using System.Diagnostics;

namespace Succinct.Tests.Cli;

public sealed class OutOfMemoryTests
{
    [Theory]
    [InlineData("g.csv -k 8 -o p")]
    [InlineData("g.csv -k 8 -o p --preset best")]
    [InlineData("convert g.csv g.graph")]
    public void Running_out_of_memory_names_the_flag_and_leaves_no_file(string commandLine)
    {
        using var folder = new TempFolder();
        string padding = new('x', 100);
        File.WriteAllLines(
            folder["g.csv"],
            Enumerable.Range(1, 200_000).Select(row => $"{padding}{row},{padding}{row / 2}").Prepend("source,target")
        );
        ProcessStartInfo start = ConsoleRun.Plan(folder, ConsoleRun.Program, commandLine.Split(' '));
        start.Environment["DOTNET_GCHeapHardLimit"] = $"{16 << 20:X}";
        using Process starved = Process.Start(start)!;
        ConsoleRun.Await(starved).AssertFailed(1, "--memory-limit");
        Assert.Equal(["g.csv"], folder.Names);
    }

    [Theory]
    [InlineData("g.edges -k 2 -o p")]
    [InlineData("evaluate g.edges given")]
    [InlineData("g.edges -k 2 -o p --preset best")]
    [InlineData("check g.edges")]
    [InlineData("convert g.edges g.graph")]
    [InlineData("split g.edges given -o shards")]
    public void Every_command_names_a_minimum_that_is_enough(string commandLine)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["g.edges"], "1 2\n2 3\n3 4\n");
        File.WriteAllText(folder["given"], "1\t0\n2\t0\n3\t1\n4\t1\n");
        ConsoleRun refused = ConsoleRun.Of(folder, $"{commandLine} --memory-limit 1MB");
        refused.AssertFailed(2, "the minimum is ");
        Assert.Equal(["g.edges", "given"], folder.Names);
        ConsoleRun
            .Of(folder, $"{commandLine} --memory-limit {refused.Error.Split("the minimum is ")[1].Split('\n')[0]}")
            .Succeeded();
    }

    [Theory]
    [InlineData("--preset best")]
    [InlineData("--preset best --memory-limit 3GB")]
    [InlineData("--preset best --connected")]
    [InlineData("--preset quality --passes 2")]
    [InlineData("--memory-budget 2GB")]
    [Trait("Needs", "Unix")]
    public void No_memory_is_taken_on_the_word_of_a_header(string flags)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs ulimit");
        using var folder = new TempFolder();
        File.WriteAllText(folder["g.graph"], "1000000000 1\n2\n1\nx\n");
        using Process process = ConsoleRun.Start(
            folder,
            "bash",
            "-c",
            $"ulimit -d 500000; \"$0\" g.graph -k 2 --no-output {flags}",
            ConsoleRun.Program
        );
        ConsoleRun.Await(process).AssertFailed(1, "line 4");
    }

    [Fact]
    public void The_minimum_for_an_unread_edge_list_covers_the_buffer()
    {
        using var folder = new TempFolder();
        File.WriteAllLines(folder["g.edges"], Enumerable.Range(1, 50_000).Select(row => $"{row} {row / 2}"));
        const string CommandLine = "g.edges -k 2 --preset quality --json --memory-limit";
        string minimum = ConsoleRun.Of(folder, $"{CommandLine} 1MB").Error.Split("the minimum is ")[1].Split('\n')[0];
        Assert.Equal(50_001, ConsoleRun.Of(folder, $"{CommandLine} {minimum}").Json.GetProperty("nodes").GetInt32());
    }
}
