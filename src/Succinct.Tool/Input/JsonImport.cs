using System.Text.Json;
using Succinct.RunLength;
using Succinct.Tool.Cells;

namespace Succinct.Tool.Input;

/// <summary>Imports JSON Lines: one pass finds the keys and their types, and another writes the rows.</summary>
internal static class JsonImport
{
    /// <summary>Each column takes memory, so keys that are really values have to be stopped.</summary>
    private const int MostColumns = 10_000;

    public static RunLengthTableWriter Read(ImportJob job)
    {
        Notation notation = job.Notation with { DecimalMark = '.', DateConventions = [Convention.None] };
        (string[] names, Dictionary<string, JsonSurvey> surveys) = Survey(job, notation);
        TableField[] fields = [.. job.GivenFields(names).Zip(names, (given, name) => given ?? surveys[name].ToField(name))];
        JsonField[] readers = [.. fields.Zip(names, (field, name) => new JsonField(field, name, notation))];
        Array[] columns = Array.ConvertAll(readers, reader => reader.CreateColumn(ImportJob.BatchRows(names.Length)));
        var table = new RunLengthTableWriter(job.Target, fields);
        try
        {
            int count = 0;
            long chars = 0;
            ForEachRow(job, (members, line, length) =>
            {
                for (int column = 0; column < names.Length; column++)
                {
                    members.Remove(names[column], out JsonElement value);
                    columns[column].SetValue(readers[column].Read(value, line), count);
                }

                if (members.Count > 0)
                {
                    throw new InvalidDataException($"Line {line} has changed while the file was read.");
                }

                chars += length;
                if (++count == columns[0].Length || chars >= ImportJob.MostBatchChars)
                {
                    table.AddRange(columns, count);
                    count = 0;
                    chars = 0;
                }
            });
            table.AddRange(columns, count);
            return table;
        }
        catch
        {
            table.Dispose();
            throw;
        }
    }

    private static (string[] Names, Dictionary<string, JsonSurvey> Surveys) Survey(ImportJob job, Notation notation)
    {
        List<string> names = [];
        Dictionary<string, JsonSurvey> surveys = [];
        bool needsPass = true;
        while (needsPass)
        {
            needsPass = false;
            ForEachRow(job, (members, line, _) =>
            {
                foreach ((string name, JsonElement value) in members)
                {
                    if (!surveys.TryGetValue(name, out JsonSurvey? survey))
                    {
                        surveys[name] = survey = new JsonSurvey(name, notation);
                        names.Add(name);
                    }

                    needsPass |= survey.Add(value, line);
                }

                if (names.Count > MostColumns)
                {
                    throw new InvalidDataException(
                        $"Line {line}, column {names[^1]}: there are more than {MostColumns} columns."
                    );
                }
            });
        }

        return names.Count > 0 ? ([.. names], surveys) : throw new InvalidDataException("It has no object with a key.");
    }

    /// <summary>Hands over each object's members, with its line and the chars of that.</summary>
    private static void ForEachRow(ImportJob job, Action<Dictionary<string, JsonElement>, long, int> take)
    {
        using StreamReader text = job.OpenText();
        long line = 0;
        while (text.ReadLine() is string json)
        {
            ImportJob.RequireText(json, ++line);
            if (line % 1024 == 0)
            {
                job.Report(text);
            }

            if (string.IsNullOrWhiteSpace(json))
            {
                continue;
            }

            try
            {
                using var document = JsonDocument.Parse(json);
                if (document.RootElement.ValueKind != JsonValueKind.Object)
                {
                    throw new InvalidDataException($"Line {line} is no object. JSON Lines has one object on each line.");
                }

                take(JsonField.MembersOf(document.RootElement, line), line, json.Length);
            }
            catch (JsonException exception)
            {
                throw new InvalidDataException(
                    $"Line {line}, column {exception.BytePositionInLine + 1}: it is not one JSON object. "
                        + $"{exception.Message.Split(" LineNumber:")[0]}",
                    exception
                );
            }
            catch (InvalidOperationException exception)
            {
                throw new InvalidDataException($"Line {line} has a string that cannot be read. {exception.Message}", exception);
            }
        }
    }
}
