using System.Diagnostics;

namespace Succinct.Tests.Cli;

public sealed class LongRunTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_run_that_is_killed_goes_on_and_leaves_only_its_output()
    {
        const string Run = "rgg:n=2^21,degree=16 -k 8 --kappa 20 -o";
        const string Resumable = $"{Run} resumed --checkpoint state --checkpoint-every 0.01 --progress";
        ConsoleRun.Of(_folder, $"{Run} whole").Succeeded();
        for (long size = 300; size < 900; size += 300)
        {
            using Process process = ConsoleRun.Start(_folder, ConsoleRun.Program, Resumable.Split(' '));
            SpinWait.SpinUntil(() =>
                process.HasExited || new FileInfo(_folder["state"]) is { Exists: true } file && file.Length > size
            );
            process.Kill();
            process.WaitForExit();
        }

        Assert.Contains("100.0%", ConsoleRun.Of(_folder, Resumable).Succeeded().Error);
        Assert.Equal(["resumed", "whole"], _folder.Names);
        Assert.True(File.ReadAllBytes(_folder["whole"]).AsSpan().SequenceEqual(File.ReadAllBytes(_folder["resumed"])));
    }

    [Fact]
    [Trait("Needs", "Unix")]
    public void SIGTERM_writes_a_last_checkpoint_and_the_next_run_says_so()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM");
        const string Run = "rgg:n=2^23,degree=16 -k 8 --kappa 20 --no-output --checkpoint state --json";
        using (Process process = ConsoleRun.Start(_folder, ConsoleRun.Program, [.. Run.Split(' '), "--progress"]))
        {
            Assert.Contains("partitioning", process.StandardError.ReadLine());
            using Process kill = ConsoleRun.Start(_folder, "sh", "-c", $"kill -TERM {process.Id}");
            process.WaitForExit();
            Assert.Equal(130, process.ExitCode);
        }

        var resumed = ConsoleRun.Of(_folder, Run);
        Assert.Contains(
            $"going on from node {resumed.Json.GetProperty("resumedNodes").GetInt64():N0} of 8,388,608",
            resumed.Error
        );
    }

    [Fact]
    public void A_memory_limit_that_costs_cut_is_named_with_one_that_would_do()
    {
        const string Run = "rdg:n=2^20 -k 16 --preset best --no-output --memory-limit";
        string warning = ConsoleRun.Of(_folder, $"{Run} 22MB").Succeeded().Error;
        string limit = System
            .Text.RegularExpressions.Regex.Match(warning, @"cuts more; --memory-limit (\d+MB) would do")
            .Groups[1]
            .Value;
        Assert.DoesNotContain("cuts more", ConsoleRun.Of(_folder, $"{Run} {limit}").Succeeded().Error);
    }

    [Theory]
    [InlineData("rdg:n=99 -k 2 --checkpoint state --preset quality", 2, "cannot be resumed")]
    [InlineData("rdg:n=99 -k 2 --checkpoint state -o state", 2, "a file of its own")]
    [InlineData("- -k 2 --checkpoint state", 1, "is no pipe")]
    public void What_cannot_be_resumed_is_refused(string command, int exitCode, string message)
    {
        ConsoleRun.Of(_folder, command, "2 1\n2\n1\n").AssertFailed(exitCode, message);
        Assert.Empty(_folder.Names);
    }

    [Fact]
    public void Fennel_says_when_it_leaves_the_array_store() =>
        Assert.Contains(
            "array store",
            ConsoleRun.Of(_folder, "rdg:n=2^20 -k 300 --algorithm fennel --memory-limit 21MB").Succeeded().Error
        );
}
