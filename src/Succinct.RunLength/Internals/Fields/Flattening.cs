namespace Succinct.RunLength.Internals.Fields;

/// <summary>Makes a stored field for each declared one at every depth, a parent before its children.</summary>
/// <remarks>
/// <code>
/// From         true, or null      Words        the count, or null     Tags         the count, or null
/// From.Port    null under a null  Words[]      packed values          Tags[key]    packed values, as Tags[] has
/// </code>
/// All that has a length is stored as strings are.
/// </remarks>
internal static class Flattening
{
    public const int MostDepth = 32;

    private const int LongestPath = 1024;

    /// <exception cref="NotSupportedException">The fields are past a limit, or two have one path.</exception>
    public static Field[] Of(Field[] declared)
    {
        List<Field> fields = [];
        foreach (Field field in declared)
        {
            Add(fields, field, field.Name, parent: -1, depth: 0);
        }

        HashSet<string> names = [];
        return fields.Find(field => !names.Add(field.Name)) is Field twice
            ? throw new NotSupportedException($"Two fields are stored as {twice.Name}.")
            : [.. fields];
    }

    private static void Add(List<Field> fields, Field declared, string path, int parent, int depth)
    {
        if (parent < 0 && !declared.Kind.IsNested())
        {
            fields.Add(declared);
            return;
        }

        if (depth > MostDepth || path.Length > LongestPath)
        {
            throw new NotSupportedException(
                $"The field {path} is nested more than {MostDepth} deep, or its path has more than {LongestPath} chars."
            );
        }

        int number = fields.Count;
        bool isPacked = parent >= 0 && (fields[parent].IsPacked || fields[parent].Declared.Kind != FieldKind.Record);
        fields.Add(
            new Field(path, isPacked ? FieldKind.String : ColumnKindOf(declared.Kind), IsNullable: true)
            {
                Origin = declared,
                Parent = parent,
                IsPacked = isPacked,
                IsIndexed = declared.IsIndexed && !isPacked,
                Enums = declared.Named(path).Enums,
            }
        );
        for (int i = 0; i < declared.Children.Length; i++)
        {
            string step =
                declared.Kind == FieldKind.Record ? "." + declared.Children[i].Name
                : i < declared.Children.Length - 1 ? "[key]"
                : "[]";
            Add(fields, declared.Children[i], path + step, number, depth + 1);
        }
    }

    private static FieldKind ColumnKindOf(FieldKind kind) =>
        kind switch
        {
            FieldKind.Binary => FieldKind.String,
            FieldKind.Record => FieldKind.Boolean,
            FieldKind.List or FieldKind.Map => FieldKind.Int32,
            _ => kind,
        };
}
