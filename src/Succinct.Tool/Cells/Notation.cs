namespace Succinct.Tool.Cells;

/// <summary>A way to write numbers or dates that has a rival, in which the same text may mean something else.</summary>
internal enum Convention
{
    None,
    DecimalPoint,
    DecimalComma,
    DayFirst,
    MonthFirst,
}

/// <summary>How the user says that a file writes numbers and dates. Null leaves it to the file's cells.</summary>
internal sealed record Notation(char? DecimalMark, DateFormat? Dates)
{
    public Convention[] NumberConventions =>
        DecimalMark switch
        {
            '.' => [Convention.DecimalPoint],
            ',' => [Convention.DecimalComma],
            _ => [Convention.DecimalPoint, Convention.DecimalComma],
        };

    /// <summary>Without a convention, only dates that the format or their own spelling settles are read.</summary>
    public Convention[] DateConventions { get; init; } =
        Dates is null ? [Convention.DayFirst, Convention.MonthFirst] : [Convention.None];
}
