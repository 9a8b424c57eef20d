using System.CommandLine;
using System.Globalization;
using Succinct.Partitioning;

namespace StreamCpi.Commands;

/// <summary>The flags that say what a balanced partition is.</summary>
internal sealed class BalanceFlags
{
    private readonly Option<double?> _imbalance = Flags.Number(
        "--imbalance",
        "PERCENT",
        "How much heavier than its share a block may be. [default: 3]",
        0,
        double.MaxValue
    );

    private readonly Option<string> _shares = new("--block-shares")
    {
        HelpName = "2,1,1",
        Description = "How large each block is to be beside the others. [default: equal]",
    };

    private readonly Option<Balance?> _balance = Flags.Choice(
        "--balance",
        "What the blocks share out. edges weighs a node by its degree. [default: nodes]",
        ("nodes", Balance.Nodes),
        ("edges", Balance.Edges),
        ("both", Balance.Both)
    );

    public BalanceFlags(Command command) => command.AddAll(_imbalance, _shares, _balance);

    public PartitionOptions ApplyTo(PartitionOptions options, ParseResult parsed) =>
        options with
        {
            ImbalancePercent = parsed.GetValue(_imbalance) ?? options.ImbalancePercent,
            BlockShares = parsed.GetValue(_shares)?.Split(',').Select(ParseShare).ToArray(),
            Balance = parsed.GetValue(_balance) ?? options.Balance,
        };

    private static double ParseShare(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double share) && share is >= 1e-9 and <= 1e15
            ? share
            : throw new UsageException(
                $"--block-shares must be a positive number for each block, such as 2,1,1, and '{text}' is none"
            );
}
