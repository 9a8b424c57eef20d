namespace Succinct.RunLength.Internals.Fields;

/// <summary>Finds columns and enum members by name. The exact spelling comes first, and then any letter case.</summary>
internal static class NameLookup
{
    /// <summary>
    /// The index of a field's column, or -1. A column that has the exact name of another field is that field's.
    /// </summary>
    /// <param name="field">The field's name.</param>
    /// <param name="fields">The names of all fields of its record.</param>
    /// <param name="names">The names of the columns.</param>
    /// <exception cref="InvalidDataException">Several columns fit the field, or its column fits several fields.</exception>
    public static int ColumnOf(string field, string[] fields, string[] names)
    {
        bool isExact = names.Contains(field);
        string[] found = Array.FindAll(names, name =>
            isExact ? name == field : IsSpelling(name, field) && !fields.Contains(name)
        );
        if (found.Length > 1)
        {
            throw new InvalidDataException($"The field {field} has several columns: {string.Join(", ", found)}.");
        }

        if (found.Length == 0)
        {
            return -1;
        }

        string? rival = Array.Find(fields, other => other != field && IsSpelling(other, field) && !names.Contains(other));
        return isExact || rival is null
            ? Array.IndexOf(names, found[0])
            : throw new InvalidDataException($"The column {found[0]} could be the field {field} or {rival}. Rename it.");
    }

    /// <summary>Gives the number of an enum's member, or throws an OverflowException as a codec does.</summary>
    public static Func<string, long> NumbersOf((string Name, long Number)[] members)
    {
        Dictionary<string, long> exact = members.ToDictionary();
        ILookup<string, long> anyCase = members.ToLookup(own => own.Name, own => own.Number, StringComparer.OrdinalIgnoreCase);
        return text =>
            exact.TryGetValue(text, out long number) ? number
            : anyCase[text].ToArray() is [long only] ? only
            : throw new OverflowException($"'{text}' is not one of {string.Join(", ", exact.Keys)}.");
    }

    public static bool IsSpelling(string first, string second) => first.Equals(second, StringComparison.OrdinalIgnoreCase);
}
