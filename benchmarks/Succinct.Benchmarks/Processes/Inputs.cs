using System.CommandLine;

namespace Succinct.Benchmarks.Processes;

/// <summary>The arguments that several benchmarks take.</summary>
internal static class Inputs
{
    public static Option<FileInfo> Console { get; } =
        new Option<FileInfo>("--console") { Description = "Our native console.", Required = true }.AcceptExistingOnly();

    public static Argument<FileInfo[]> Graphs { get; } =
        new Argument<FileInfo[]>("GRAPH") { Description = "METIS files.", Arity = ArgumentArity.OneOrMore }.AcceptExistingOnly();
}
