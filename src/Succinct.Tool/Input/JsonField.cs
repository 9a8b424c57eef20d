using System.Text.Json;
using Succinct.RunLength;
using Succinct.Tool.Cells;

namespace Succinct.Tool.Input;

/// <summary>Reads JSON values as a field's, at every depth.</summary>
/// <param name="field">The field.</param>
/// <param name="column">Its path, for errors.</param>
/// <param name="notation">How numbers and dates are written.</param>
internal sealed class JsonField(TableField field, string column, Notation notation)
{
    private readonly CellParser? _parser = CellParsers.For(field, notation).FirstOrDefault();
    private readonly JsonField[] _children =
    [
        .. field.Children.Select(own => new JsonField(own, $"{column}.{own.Name}", notation)),
    ];

    public Array CreateColumn(int length) => _parser?.CreateColumn(length) ?? new object?[length];

    /// <summary>The members of an object by their keys. It refuses a key that stands twice.</summary>
    public static Dictionary<string, JsonElement> MembersOf(JsonElement value, long line)
    {
        Dictionary<string, JsonElement> members = [];
        foreach (JsonProperty member in value.EnumerateObject())
        {
            if (!members.TryAdd(member.Name, member.Value))
            {
                throw new InvalidDataException($"Line {line}, column {member.Name}: the key stands twice in one object.");
            }
        }

        return members;
    }

    /// <param name="value">The default stands for a key that is missing.</param>
    /// <param name="line">Its line.</param>
    public object? Read(JsonElement value, long line)
    {
        if (value.ValueKind is JsonValueKind.Null or JsonValueKind.Undefined)
        {
            return field.AcceptsNull
                ? null
                : throw new InvalidDataException($"Line {line}, column {column}: the field needs a value.");
        }

        object? read = value.ValueKind switch
        {
            _ when _parser is not null => _parser.Box(
                value.ValueKind == JsonValueKind.String ? value.GetString() : value.GetRawText()
            ),
            JsonValueKind.Array when field.Type == typeof(object[]) => value
                .EnumerateArray()
                .Select(item => _children[0].Read(item, line))
                .ToArray(),
            JsonValueKind.Object when field.Type == typeof(object) => ReadRecord(value, line),
            JsonValueKind.Object when field.Type != typeof(object[]) => MembersOf(value, line)
                .ToDictionary(member => member.Key, member => _children[0].Read(member.Value, line)),
            _ => null,
        };
        return read
            ?? throw new CellPlace(line, column, value.GetRawText()).Refuse(
                $"is no {field.Type.Name}, or would be rounded as one."
            );
    }

    private Dictionary<string, object?> ReadRecord(JsonElement value, long line)
    {
        Dictionary<string, JsonElement> members = MembersOf(value, line);
        var found = new JsonElement[_children.Length];
        for (int child = 0; child < found.Length; child++)
        {
            members.Remove(field.Children[child].Name, out found[child]);
        }

        // A log's fields may have their names in another letter case.
        foreach ((string key, JsonElement member) in members)
        {
            int[] children =
            [
                .. Enumerable
                    .Range(0, found.Length)
                    .Where(own => key.Equals(field.Children[own].Name, StringComparison.OrdinalIgnoreCase)),
            ];
            if (children is not [int child] || found[child].ValueKind != JsonValueKind.Undefined)
            {
                throw new InvalidDataException($"Line {line}, column {column}: the log has no field for the key {key}.");
            }

            found[child] = member;
        }

        return Enumerable
            .Range(0, found.Length)
            .ToDictionary(child => field.Children[child].Name, child => _children[child].Read(found[child], line));
    }
}
