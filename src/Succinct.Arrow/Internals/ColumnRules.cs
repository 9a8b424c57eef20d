using Apache.Arrow.Types;

namespace Succinct.RunLength.Internals;

/// <summary>What is settled about the columns of some batches. The rest of each type is chosen to fit the values.</summary>
internal sealed record ColumnRules
{
    /// <summary>Whether strings of which there are few get a dictionary.</summary>
    public bool UsesDictionaries { get; init; }

    public TimeUnit? TimeUnit { get; init; }

    public int? DecimalScale { get; init; }

    /// <summary>If it is set, a value that does not fit is changed instead of refused, and counted here.</summary>
    public Dictionary<(string Field, string Change), long>? Changes { get; init; }

    /// <summary>The field under which changes are counted.</summary>
    public string Field { get; init; } = "";
}
