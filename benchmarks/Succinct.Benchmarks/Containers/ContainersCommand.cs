using System.CommandLine;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace Succinct.Benchmarks.Containers;

internal sealed class ContainersCommand : Command
{
    private readonly Option<string> _filter = new("--filter")
    {
        Description = "Which benchmarks, as a glob.",
        DefaultValueFactory = _ => "*",
    };

    private readonly Option<DirectoryInfo> _graphs = new Option<DirectoryInfo>("--graphs")
    {
        Description = "A folder whose two largest graphs give real partitions.",
    }.AcceptExistingOnly();

    public ContainersCommand()
        : base("containers", "Measure the containers beside List, binary search, Roaring.Net and Lucene.Net.")
    {
        Add(_filter);
        Add(_graphs);
        SetAction(parsed =>
        {
            // The cases share one process, so the JIT's profile is of mixed data, as it is in an application.
            Environment.SetEnvironmentVariable(Sequences.GraphsVariable, parsed.GetValue(_graphs)?.FullName);
            Job job = Job
                .Default.WithToolchain(InProcessEmitToolchain.Instance)
                .WithIterationTime(TimeInterval.FromMilliseconds(100))
                .WithWarmupCount(5)
                .WithIterationCount(8);
            BenchmarkSwitcher
                .FromAssembly(typeof(Reads).Assembly)
                .Run(
                    ["--filter", parsed.GetRequiredValue(_filter)],
                    DefaultConfig.Instance.AddJob(job).AddDiagnoser(MemoryDiagnoser.Default)
                );
        });
    }
}
