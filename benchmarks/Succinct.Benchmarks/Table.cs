namespace Succinct.Benchmarks;

/// <summary>Prints a Markdown table, a row at a time.</summary>
internal sealed class Table
{
    private readonly TextWriter _writer;

    public Table(TextWriter writer, params string[] headings)
    {
        _writer = writer;
        Row(headings);
        Row([.. headings.Select(_ => "---")]);
    }

    public static double GeometricMean(IEnumerable<double> ratios) => Math.Exp(ratios.Average(Math.Log));

    public void Row(params string[] cells) => _writer.WriteLine($"| {string.Join(" | ", cells)} |");
}
