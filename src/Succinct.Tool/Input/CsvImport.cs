using Succinct.RunLength;
using Succinct.Tool.Cells;

namespace Succinct.Tool.Input;

/// <summary>Imports a CSV or TSV file.</summary>
/// <remarks>
/// The types come from all rows. As a rule the first rows show them, and the file is then read once. If a later cell does not
/// fit, all rows are surveyed and the import starts again.
/// </remarks>
internal sealed class CsvImport
{
    private const int FirstRows = 10_000;

    /// <summary>Enough to go on parsing while a part of long strings is compressed.</summary>
    private const int WaitingBatches = 8;

    private readonly ImportJob _job;
    private readonly bool _joinsQuoted;
    private readonly CsvLayout _layout;
    private readonly TableField?[] _given;

    private CsvImport(ImportJob job, bool joinsQuoted)
    {
        _job = job;
        _joinsQuoted = joinsQuoted;
        _layout = CsvLayout.Of(job, joinsQuoted);
        _given = job.GivenFields(_layout.Names);
        if (Array.Find(_given, field => field?.Children.Count > 0) is TableField nested)
        {
            throw new InvalidDataException(
                $"The log's field {nested.Name} is nested, and a cell is not. Import JSON Lines or Parquet."
            );
        }
    }

    public static RunLengthTableWriter Read(ImportJob job)
    {
        try
        {
            return new CsvImport(job, joinsQuoted: true).Read();
        }
        catch (QuoteException first)
        {
            // Some files quote nothing, and have quotes as ordinary chars.
            try
            {
                return new CsvImport(job, joinsQuoted: false).Read();
            }
            catch (QuoteException)
            {
                throw new InvalidDataException(first.Message, first);
            }
        }
    }

    private RunLengthTableWriter Read()
    {
        try
        {
            return Write(Survey(FirstRows));
        }
        catch (InvalidDataException)
        {
            // Later rows may settle a doubt, or call for a wider type. If the fault is the file's, it is found again.
            return Write(Survey(long.MaxValue));
        }
    }

    private CsvColumn[] Survey(long mostRows)
    {
        ColumnSurvey[] surveys =
        [
            .. _given.Select(
                (own, column) =>
                    new ColumnSurvey(
                        _layout.Names[column],
                        own is null ? CellParsers.Guesses(_job.Notation) : CellParsers.For(own, _job.Notation)
                    )
            ),
        ];
        using StreamReader text = _job.OpenText();
        using CsvRows rows = Body(text);
        long count = 0;
        long firstLine = 0;
        while (count < mostRows && MoveNext(rows))
        {
            firstLine = count == 0 ? rows.Line : firstLine;
            for (int column = 0; column < surveys.Length; column++)
            {
                ReadOnlySpan<char> cell = rows.Cell(column, out _).Trim();
                if (!CellParser.IsMissing(cell))
                {
                    surveys[column].Add(cell, rows.Line);
                }
            }

            if (++count % FirstRows == 0)
            {
                _job.Report(text);
            }
        }

        return CsvColumn.Settle(_layout, _given, surveys, firstLine, isWhole: count < mostRows);
    }

    private RunLengthTableWriter Write(CsvColumn[] columns)
    {
        using StreamReader text = _job.OpenText();
        using CsvRows rows = Body(text);
        long emptyBefore = rows.EmptyCount;
        var table = new RunLengthTableWriter(_job.Target, columns.Select(column => column.Field));
        try
        {
            foreach ((Array[] values, int count) in ReadAhead.Of(Batches(text, rows, columns), WaitingBatches))
            {
                table.AddRange(values, count);
            }
        }
        catch
        {
            table.Dispose();
            throw;
        }

        foreach (string note in columns.Select(column => column.Note).OfType<string>())
        {
            _job.Notes.WriteLine(note);
        }

        if (_layout.HasTitle)
        {
            _job.Notes.WriteLine($"The header is on line {_layout.HeaderLine}. The text above it is left out.");
        }

        if (rows.EmptyCount > emptyBefore)
        {
            _job.Notes.WriteLine($"Empty rows are left out. There are {rows.EmptyCount - emptyBefore}.");
        }

        return table;
    }

    private IEnumerable<(Array[] Values, int Count)> Batches(StreamReader text, CsvRows rows, CsvColumn[] columns)
    {
        var reused = new Array[]?[WaitingBatches + 2];
        for (long number = 0; ; number++)
        {
            Array[] values = reused[number % reused.Length] ??= Array.ConvertAll(columns, own =>
                own.CreateValues(ImportJob.BatchRows(columns.Length))
            );
            Array.ForEach(values, Array.Clear);
            int count = ReadBatch(rows, columns, values);
            if (count == 0)
            {
                yield break;
            }

            _job.Report(text);
            yield return (values, count);
        }
    }

    private int ReadBatch(CsvRows rows, CsvColumn[] columns, Array[] values)
    {
        int count = 0;
        int chars = 0;
        while (count < values[0].Length && chars < ImportJob.MostBatchChars && MoveNext(rows))
        {
            for (int column = 0; column < columns.Length; column++)
            {
                ReadOnlySpan<char> cell = rows.Cell(column, out bool isQuoted);
                if (!columns[column].TryRead(cell, isQuoted, values[column], count))
                {
                    throw new CellPlace(rows.Line, _layout.Names[column], cell.ToString()).Refuse(
                        $"is no {columns[column].Field.Type.Name}, and the field needs one."
                    );
                }
            }

            chars += rows.Length;
            count++;
        }

        return count;
    }

    /// <summary>The rows after the header.</summary>
    private CsvRows Body(StreamReader text)
    {
        var rows = new CsvRows(text, _layout.Separator, _joinsQuoted);
        bool hasMore = true;
        while (hasMore && rows.Line < _layout.HeaderLine)
        {
            hasMore = rows.MoveNext();
        }

        return rows;
    }

    /// <summary>Moves to the next row, and requires that it has a cell for each column. Further ones have to be empty.</summary>
    private bool MoveNext(CsvRows rows)
    {
        if (!rows.MoveNext())
        {
            return false;
        }

        if (rows.Count != _layout.Names.Length)
        {
            RequireSameWidth(rows);
        }

        return true;
    }

    private void RequireSameWidth(CsvRows rows)
    {
        string[] names = _layout.Names;
        for (int column = 0; column < rows.Count; column++)
        {
            // Reading every cell also finds a quote that has swallowed the missing ones.
            ReadOnlySpan<char> cell = rows.Cell(column, out _);
            if (column >= names.Length && !cell.IsWhiteSpace())
            {
                throw new CellPlace(rows.Line, $"{column + 1}", cell.ToString()).Refuse(
                    $"lies beyond the header's {names.Length} columns."
                );
            }
        }

        if (rows.Count < names.Length)
        {
            throw new InvalidDataException(
                $"Line {rows.Line}, column {names[rows.Count]}: the row ends after {rows.Count} of the header's "
                    + $"{names.Length} columns."
            );
        }
    }
}
