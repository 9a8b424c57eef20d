using System.CommandLine;

namespace Succinct.Benchmarks.Processes;

/// <summary>The arguments that several benchmarks take.</summary>
internal static class Inputs
{
    public static Option<FileInfo> Console { get; } =
        new Option<FileInfo>("--console") { Description = "Our native console.", Required = true }.AcceptExistingOnly();

    public static Option<string> OutputFolder { get; } =
        new("--out") { Description = "Where tables and pictures go.", DefaultValueFactory = _ => "artifacts/benchmarks" };

    public static Argument<FileInfo[]> Graphs { get; } =
        new Argument<FileInfo[]>("GRAPH") { Description = "METIS files.", Arity = ArgumentArity.OneOrMore }.AcceptExistingOnly();

    public static string OutputPath(ParseResult parsed, string name) =>
        Path.Join(Directory.CreateDirectory(parsed.GetRequiredValue(OutputFolder)).FullName, name);
}
