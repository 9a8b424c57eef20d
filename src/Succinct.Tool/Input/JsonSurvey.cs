using System.Text.Json;
using Succinct.RunLength;
using Succinct.Tool.Cells;

namespace Succinct.Tool.Input;

/// <summary>Finds the field that holds all the values of one key of JSON objects, at every depth.</summary>
/// <param name="column">The outermost key, for errors.</param>
/// <param name="notation">How numbers and dates are written.</param>
internal sealed class JsonSurvey(string column, Notation notation)
{
    /// <summary>Objects that have more different keys are dictionaries, and not records.</summary>
    private const int MostFields = 256;

    private readonly ColumnSurvey _numbers = new(column, CellParsers.NumberGuesses(notation));
    private readonly ColumnSurvey _times = new(column, CellParsers.TimeGuesses(notation));
    private readonly Dictionary<string, JsonSurvey> _members = [];
    private readonly List<string> _names = [];

    /// <summary>That of a list's items, or of a dictionary's values.</summary>
    private JsonSurvey? _items;
    private JsonValueKind _kind;
    private CellPlace? _otherKind;

    /// <summary>Whether every string is NaN or an infinity, which JSON has no numbers for.</summary>
    private bool _hasOnlyNamedNumbers = true;

    /// <summary>Takes a value, and returns whether it has to see all values once more.</summary>
    public bool Add(JsonElement value, long line)
    {
        JsonValueKind kind = value.ValueKind == JsonValueKind.False ? JsonValueKind.True : value.ValueKind;
        if (kind == JsonValueKind.Null)
        {
            return false;
        }

        if (_kind == JsonValueKind.Undefined)
        {
            _kind = kind;
        }
        else if (kind != _kind && (_otherKind is null || !IsScalar(kind)))
        {
            _otherKind = new CellPlace(line, column, value.GetRawText());
        }

        _hasOnlyNamedNumbers &= IsScalar(kind);
        switch (kind)
        {
            case JsonValueKind.Number:
                _numbers.Add(value.GetRawText(), line);
                return false;
            case JsonValueKind.String:
                string text = value.GetString()!;
                _times.Add(text, line);
                _hasOnlyNamedNumbers &= text is "NaN" or "Infinity" or "-Infinity";
                if (_hasOnlyNamedNumbers)
                {
                    _numbers.Add(text, line);
                }

                return false;
            case JsonValueKind.Array:
                _items ??= new JsonSurvey(column, notation);
                return value.EnumerateArray().Aggregate(false, (needsPass, item) => _items.Add(item, line) || needsPass);
            case JsonValueKind.Object:
                return value.EnumerateObject().Aggregate(false, (needsPass, member) => AddMember(member, line) || needsPass);
            default:
                return false;
        }
    }

    public TableField ToField(string name)
    {
        bool isNumber = _kind == JsonValueKind.Number || _otherKind is not null;
        if (_otherKind is not null && !_hasOnlyNamedNumbers)
        {
            throw _otherKind.Refuse(
                $"is of another kind than the values before it. To keep all as text, give --types {column}:string."
            );
        }

        return _kind switch
        {
            _ when isNumber => new(name, _numbers.Choices is [CellParser number, ..] ? number.Type : typeof(string)),
            JsonValueKind.String when _times.Choices is [CellParser time, ..] => new(name, time.Type),
            JsonValueKind.True => new(name, typeof(bool)),
            JsonValueKind.Array => new(name, typeof(object[]), _items!.ToField(name)),
            JsonValueKind.Object when _names is [] => new(
                name,
                typeof(Dictionary<string, object>),
                _items?.ToField(name) ?? new(name, typeof(string))
            ),
            JsonValueKind.Object => new(name, typeof(object), [.. _names.Select(key => _members[key].ToField(key))]),
            _ => new(name, typeof(string)),
        };
    }

    private static bool IsScalar(JsonValueKind kind) => kind is JsonValueKind.Number or JsonValueKind.String;

    private bool AddMember(JsonProperty member, long line)
    {
        if (_items is not null)
        {
            return _items.Add(member.Value, line);
        }

        if (!_members.TryGetValue(member.Name, out JsonSurvey? survey))
        {
            if (_names.Count == MostFields)
            {
                _items = new JsonSurvey(column, notation);
                _members.Clear();
                _names.Clear();
                return true;
            }

            _members[member.Name] = survey = new JsonSurvey(column, notation);
            _names.Add(member.Name);
        }

        return survey.Add(member.Value, line);
    }
}
