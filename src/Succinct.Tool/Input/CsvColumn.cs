using Succinct.RunLength;
using Succinct.Tool.Cells;

namespace Succinct.Tool.Input;

/// <summary>One column of a CSV file, whose type is settled.</summary>
internal sealed class CsvColumn
{
    private readonly CellParser _parser;
    private readonly CsvLayout _layout;
    private readonly bool _isText;

    /// <summary>Whether the cells that settled its type were all empty. Then any other calls for another survey.</summary>
    private readonly bool _mustStayEmpty;

    private CsvColumn(TableField field, CellParser parser, CsvLayout layout, bool mustStayEmpty)
    {
        Field = field;
        _parser = parser;
        _layout = layout;
        _isText = field.Type == typeof(string);
        _mustStayEmpty = mustStayEmpty;
    }

    public TableField Field { get; }

    /// <summary>Why it is text, if most of its cells are something else.</summary>
    public string? Note { get; private init; }

    /// <summary>Chooses each column's type, or refuses where the cells leave a doubt.</summary>
    /// <param name="layout">The file's layout.</param>
    /// <param name="given">The fields that are settled already.</param>
    /// <param name="surveys">What the cells have shown.</param>
    /// <param name="firstLine">The line of the first row.</param>
    /// <param name="isWhole">Whether they have seen all rows.</param>
    public static CsvColumn[] Settle(CsvLayout layout, TableField?[] given, ColumnSurvey[] surveys, long firstLine, bool isWhole)
    {
        RequireNoLabelRow(surveys, firstLine);
        HashSet<Convention> shown = [.. surveys.Where(survey => survey.HasValues).Select(survey => survey.Evidence)];
        return
        [
            .. surveys.Select(
                (survey, column) =>
                {
                    bool isOpen = given[column] is null && !survey.HasValues;
                    CellParser parser = isOpen ? new TextParser() : Choose(survey, given[column], shown, layout.Separator);
                    return new CsvColumn(
                        given[column] ?? new(layout.Names[column], parser.Type),
                        parser,
                        layout,
                        isOpen && !isWhole
                    )
                    {
                        Note = survey.UsualType is Type usual
                            ? $"{survey.Misfit} is no {usual.Name}, so the column is text."
                            : null,
                    };
                }
            ),
        ];
    }

    public Array CreateValues(int length) => _parser.CreateColumn(length);

    /// <summary>Puts a cell into a row that is null so far, unless the field cannot have its value.</summary>
    public bool TryRead(ReadOnlySpan<char> cell, bool isQuoted, Array values, int row)
    {
        bool isNull;
        if (_isText)
        {
            cell = _layout.IsPadded && !isQuoted ? cell.Trim() : cell;
            isNull = cell.IsEmpty && Field.AcceptsNull && (!isQuoted || _layout.QuotesAll);
        }
        else
        {
            cell = cell.Trim();
            isNull = CellParser.IsMissing(cell);
        }

        if (isNull)
        {
            return Field.AcceptsNull;
        }

        return (!_mustStayEmpty || CellParser.IsMissing(cell.Trim())) && _parser.TryRead(cell, values, row);
    }

    /// <summary>
    /// A row of units, a second header or a row of totals would make text of every column that it has a word in.
    /// </summary>
    private static void RequireNoLabelRow(ColumnSurvey[] surveys, long firstLine)
    {
        CellPlace[] words =
        [
            .. surveys
                .Where(survey => survey is { HasOneMisfit: true, UsualType: not null })
                .Select(survey => survey.Misfit!)
                .Where(cell => !char.IsAsciiDigit(cell.Text[0])),
        ];
        CellPlace? label = Array.FindAll(words, cell => cell.Line == firstLine) is [CellPlace first, _, ..]
            ? first
            : Array.Find(words, cell => cell.Text.TrimEnd(':').ToUpperInvariant() is "TOTAL" or "SUM");
        if (label is not null)
        {
            throw label.Refuse(
                $"is a label among values. Remove its row, or keep the column as text with --types {label.Column}:string."
            );
        }
    }

    private static CellParser Choose(ColumnSurvey survey, TableField? given, HashSet<Convention> shown, char separator)
    {
        if (survey is { HasShortYears: true, Misfit: CellPlace shortYear } && given?.Type != typeof(string))
        {
            throw shortYear.Refuse(
                "has a year of two digits. Give its format with --date-format, as in dd/MM/yy, or keep it as text with "
                    + $"--types {shortYear.Column}:string."
            );
        }

        CellParser[] choices = survey.Choices;
        if (choices is [])
        {
            return given is null
                ? new TextParser()
                : throw survey.Misfit!.Refuse($"is no {given.Type.Name}, or would be rounded as one.");
        }

        if (survey.Evidence == Convention.DecimalComma && shown.Contains(Convention.DecimalPoint) && given is null)
        {
            throw survey.Doubt!.Refuse(
                "has a decimal comma, and another column a decimal point. Say which is meant with --decimal."
            );
        }

        if (choices is [CellParser only])
        {
            return only;
        }

        CellParser[] supported = Array.FindAll(choices, choice => shown.Contains(choice.Convention));
        if (supported is [CellParser settled])
        {
            return settled;
        }

        CellPlace doubt = survey.Doubt!;
        if (Array.Find(choices, choice => choice.Convention == Convention.DecimalPoint) is not CellParser withPoint)
        {
            throw doubt.Refuse("may have the day first or the month. Say which with --date-format, as in d/M/yyyy or M/d/yyyy.");
        }

        // Only those who write decimal commas have a reason to put semicolons between cells.
        return supported is [] && separator != ';' && !doubt.Text.Contains(',')
            ? withPoint
            : throw doubt.Refuse(
                "may have thousands or a fraction. Name the char before a fraction with --decimal . or --decimal ,"
            );
    }
}
