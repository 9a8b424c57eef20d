namespace Succinct.Tool.Cells;

/// <summary>A cell that a message names.</summary>
internal sealed record CellPlace(long Line, string Column, string Text)
{
    public InvalidDataException Refuse(string cause) => new($"{this} {cause}");

    public override string ToString() => $"Line {Line}, column {Column}: '{(Text.Length > 60 ? Text[..57] + "..." : Text)}'";
}

/// <summary>Finds the parsers that read every cell of one column.</summary>
/// <param name="name">The column.</param>
/// <param name="candidates">The parsers to try, the preferred one first.</param>
internal sealed class ColumnSurvey(string name, IEnumerable<CellParser> candidates)
{
    /// <summary>After so many cells that no parser reads, the column is plainly text, and the parsers are spared.</summary>
    private const int MostMisfits = 100;

    private readonly List<CellParser> _fitting = [.. candidates];
    private long _count;
    private int _misfitCount;
    private int _shortYearCount;

    public bool HasValues => _count > 0;

    /// <summary>The first cell that none of the parsers reads.</summary>
    public CellPlace? Misfit { get; private set; }

    /// <summary>The type that most cells have, if a few others make the column text.</summary>
    public Type? UsualType => _misfitCount is > 0 and < MostMisfits && 2 * _misfitCount < _count ? _fitting[0].Type : null;

    /// <summary>Whether the misfit is the only one.</summary>
    public bool HasOneMisfit => _misfitCount == 1;

    /// <summary>Whether the misfits are all dates with years of two digits.</summary>
    public bool HasShortYears => _shortYearCount > 0 && _shortYearCount == _misfitCount;

    /// <summary>The first cell that two conventions might read differently.</summary>
    public CellPlace? Doubt { get; private set; }

    /// <summary>The convention that the column shows, since its rival cannot read it.</summary>
    public Convention Evidence => Choices is [CellParser only] && Doubt is not null ? only.Convention : Convention.None;

    /// <summary>The preferred parser of all cells, and that of the rival convention if it gives other values.</summary>
    public CellParser[] Choices =>
        Misfit is not null ? [] : [.. _fitting.DistinctBy(parser => parser.Convention).Take(Doubt is null ? 1 : 2)];

    /// <param name="text">A cell that is not missing, without spaces around it.</param>
    /// <param name="line">Its line.</param>
    public void Add(ReadOnlySpan<char> text, long line)
    {
        _count++;
        if (_misfitCount == MostMisfits)
        {
            return;
        }

        int kept = 0;
        for (int index = 0; index < _fitting.Count; index++)
        {
            if (_fitting[index].Accepts(text))
            {
                _fitting[kept++] = _fitting[index];
            }
        }

        if (kept == 0)
        {
            _misfitCount++;
            _shortYearCount += HasShortYear(text, Convention.DayFirst) || HasShortYear(text, Convention.MonthFirst) ? 1 : 0;
            Misfit ??= new CellPlace(line, name, text.ToString());
            return;
        }

        _fitting.RemoveRange(kept, _fitting.Count - kept);
        if (Doubt is null && DependsOnConvention(text, _fitting[0].Convention))
        {
            Doubt = new CellPlace(line, name, text.ToString());
        }
    }

    private static bool HasShortYear(ReadOnlySpan<char> text, Convention order) =>
        TimeText.TryParse(text, order, null, out Moment moment) && moment.HasShortYear;

    private static bool DependsOnConvention(ReadOnlySpan<char> text, Convention convention) =>
        convention is Convention.DecimalPoint or Convention.DecimalComma
            ? text.ContainsAny('.', ',')
            : convention != Convention.None
                && TimeText.TryParse(text, convention, null, out Moment moment)
                && moment.DependsOnOrder;
}
