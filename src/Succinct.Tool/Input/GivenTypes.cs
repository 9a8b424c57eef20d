using Succinct.RunLength;

namespace Succinct.Tool.Input;

/// <summary>The types that <c>--types</c> gives some columns.</summary>
internal sealed class GivenTypes(List<(string Name, Type Type, bool IsNullable)> fields)
{
    private static readonly (string Name, Type Type)[] Known =
    [
        ("string", typeof(string)),
        ("bool", typeof(bool)),
        ("sbyte", typeof(sbyte)),
        ("byte", typeof(byte)),
        ("short", typeof(short)),
        ("ushort", typeof(ushort)),
        ("int", typeof(int)),
        ("uint", typeof(uint)),
        ("long", typeof(long)),
        ("ulong", typeof(ulong)),
        ("Int128", typeof(Int128)),
        ("UInt128", typeof(UInt128)),
        ("Half", typeof(Half)),
        ("float", typeof(float)),
        ("double", typeof(double)),
        ("decimal", typeof(decimal)),
        ("char", typeof(char)),
        ("Guid", typeof(Guid)),
        ("DateTime", typeof(DateTime)),
        ("DateTimeOffset", typeof(DateTimeOffset)),
        ("DateOnly", typeof(DateOnly)),
        ("TimeOnly", typeof(TimeOnly)),
        ("TimeSpan", typeof(TimeSpan)),
        ("byte[]", typeof(byte[])),
    ];

    public static GivenTypes Parse(string? flag) => new([.. (flag?.Split(',') ?? []).Select(ParseOne)]);

    /// <summary>Whether a column has been given a type.</summary>
    public bool Has(string column) => fields.Exists(own => IsSame(own.Name, column));

    /// <summary>The field of each column, or null. A name in another letter case will do if it fits only one column.</summary>
    public TableField?[] FieldsOf(string[] columns)
    {
        var given = new TableField?[columns.Length];
        foreach ((string Name, Type Type, bool IsNullable) own in fields)
        {
            string[] found = columns.Contains(own.Name) ? [own.Name] : Array.FindAll(columns, name => IsSame(name, own.Name));
            int column = found is [string only]
                ? Array.IndexOf(columns, only)
                : throw new ArgumentException($"--types names {own.Name}, and the columns are {string.Join(", ", columns)}.");
            if (given[column] is not null)
            {
                throw new ArgumentException($"--types names {own.Name} twice.");
            }

            var field = new TableField(columns[column], own.Type);
            given[column] = own.IsNullable ? field.OrNull() : field;
        }

        return given;
    }

    private static bool IsSame(string first, string second) => first.Equals(second, StringComparison.OrdinalIgnoreCase);

    private static (string Name, Type Type, bool IsNullable) ParseOne(string text)
    {
        int colon = text.LastIndexOf(':');
        string typeName = text[(colon + 1)..].Trim();
        string plainName = typeName.TrimEnd('?');
        Type? type = Array.Find(Known, known => IsSame(known.Name, plainName) || IsSame(known.Type.Name, plainName)).Type;
        if (colon <= 0 || type is null)
        {
            throw new ArgumentException(
                $"--types takes Name:type, and not '{text}'. The types are "
                    + $"{string.Join(", ", Known.Select(known => known.Name))}."
            );
        }

        return (text[..colon].Trim(), type, typeName != plainName);
    }
}
