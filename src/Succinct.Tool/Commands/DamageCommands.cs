using System.CommandLine;
using Succinct.RunLength;

namespace Succinct.Tool.Commands;

internal sealed class VerifyCommand(Terminal terminal)
    : PathCommand("verify", "Check every byte that a value depends on. The exit code is 1 if any is damaged.", terminal)
{
    public static string Describe(Damage damage) =>
        $"{damage.File}: {(damage.End is long end ? $"positions {damage.Start} to {end - 1}" : $"positions from {damage.Start} on")}. {damage.Cause}";

    protected override int Run(string path, ParseResult parsed)
    {
        IReadOnlyList<Damage> damages = RunLengthInspector.Verify(path, this, Terminal.Cancellation);
        Terminal.WriteLine(
            damages.Count == 0 ? $"{path} is whole." : string.Join('\n', damages.Select(damage => $"Damaged: {Describe(damage)}"))
        );
        return damages.Count == 0 ? 0 : 1;
    }
}

internal sealed class RepairCommand : PathCommand
{
    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "Where the copy goes. Nothing may be there.",
        Required = true,
    };

    public RepairCommand(Terminal terminal)
        : base("repair", "Copy all that can be read, and name what was lost.", terminal) => Add(_output);

    protected override int Run(string path, ParseResult parsed)
    {
        string output = parsed.GetRequiredValue(_output);
        RequireApart(path, output);
        IReadOnlyList<Damage> losses = RunLengthInspector.Salvage(path, output, this, Terminal.Cancellation);
        using var copy = RunLengthInspector.Open(output);
        foreach (Damage loss in losses)
        {
            Terminal.WriteLine($"Lost: {VerifyCommand.Describe(loss)}");
        }

        Terminal.WriteLine(
            $"{output} has {copy.Length} elements. {(losses.Count == 0 ? "None was lost." : "Those after a loss have moved up.")}"
        );
        return 0;
    }
}
