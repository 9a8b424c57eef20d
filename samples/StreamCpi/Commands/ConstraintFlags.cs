using System.CommandLine;
using StreamCpi.Input;
using Succinct.Partitioning;

namespace StreamCpi.Commands;

/// <summary>The flags that say what a partition has to keep to.</summary>
internal sealed class ConstraintFlags
{
    private readonly Option<bool> _connected = new("--connected") { Description = "Make every block one piece." };

    private readonly Option<string> _fixed = new("--fixed")
    {
        HelpName = "FILE",
        Description = "A partition file of nodes that cannot move. -1, or an id left out, is free.",
    };

    private readonly List<Stream> _files = [];
    private readonly Option<string> _startFrom = new("--start-from")
    {
        HelpName = "FILE",
        Description = "An earlier partition to adapt. Its k and its ids may differ.",
    };

    private readonly Option<double?> _maxMoved = Flags.Number(
        "--max-moved",
        "PERCENT",
        "The most nodes that may leave the block that they start from. [default: any]",
        0.0,
        100
    );

    private readonly Option<double?> _underload = Flags.Number(
        "--underload",
        "PERCENT",
        "How much lighter than its share a block may be. [default: any]",
        0.0,
        100
    );
    private readonly BalanceFlags _balance;

    public ConstraintFlags(Command command)
    {
        _balance = new BalanceFlags(command);
        command.AddAll(_connected, _fixed, _startFrom, _maxMoved, _underload);
    }

    public string? FixedPath(ParseResult parsed) => parsed.GetValue(_fixed);

    /// <summary>The first flag that was given and that only the multilevel method keeps, or null.</summary>
    public string? MultilevelFlag(ParseResult parsed) =>
        new Option[] { _connected, _fixed, _startFrom, _maxMoved, _underload }
            .FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false })
            ?.Name;

    /// <summary>Closes the files that were given. Windows lets no output replace one that is open.</summary>
    public void CloseFiles() => _files.ForEach(file => file.Dispose());

    public PartitionOptions ApplyTo(PartitionOptions options, ParseResult parsed) =>
        _balance.ApplyTo(
            options is MultilevelOptions multilevel
                    ? multilevel with
                    {
                        Connected = parsed.GetValue(_connected),
                        Fixed = Open(parsed.GetValue(_fixed)),
                        StartFrom = Open(parsed.GetValue(_startFrom)),
                        MaxMovedPercent = parsed.GetValue(_maxMoved),
                        UnderloadPercent = parsed.GetValue(_underload),
                    }

                : MultilevelFlag(parsed) is string flag
                    ? throw new UsageException(
                        $"this algorithm cannot keep {flag}; --algorithm multilevel (or --preset best) can"
                    )
                : options,
            parsed
        );

    private GivenBlocks? Open(string? path)
    {
        if (path is null)
        {
            return null;
        }

        _files.Add(
            path != "-" ? InputFile.Open(path) : throw new UsageException("--fixed and --start-from need a file, not '-'")
        );
        return GivenBlocks.FromFile(_files[^1]);
    }
}
