using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Tables;

/// <summary>Checks a field's values against its type, and notes at every depth whether there has been a null.</summary>
internal sealed class NullSurvey(Field declared, string path)
{
    private readonly NullSurvey[] _children = Array.ConvertAll(declared.Children, own => new NullSurvey(
        own,
        $"{path}.{own.Name}"
    ));
    private bool _hasNulls;

    /// <summary>The field, nullable where it was declared so or has had a null.</summary>
    public Field Result =>
        declared with
        {
            IsNullable = declared.IsNullable || _hasNulls,
            Children = Array.ConvertAll(_children, child => child.Result),
        };

    /// <param name="values">A column.</param>
    /// <param name="count">Its rows.</param>
    /// <param name="firstRow">The number of its first row, for errors.</param>
    public void AddRange(Array values, int count, long firstRow)
    {
        if (declared.Kind < FieldKind.String)
        {
            int row = declared.Kind.Accept(new FirstNull(values, count, path));
            if (row >= 0)
            {
                Add(null, firstRow + row);
            }

            return;
        }

        object?[] objects = values as object?[] ?? throw WrongColumn(path, values);
        for (int row = 0; row < count; row++)
        {
            // A string needs no closer look, and most values are strings.
            if (declared.Kind != FieldKind.String || objects[row] is not string)
            {
                Add(objects[row], firstRow + row);
            }
        }
    }

    private static ArgumentException WrongColumn(string path, Array values) =>
        new($"The field {path} cannot take its values from a {values.GetType()}.");

    private void Add(object? value, long row)
    {
        switch (declared.Kind, value)
        {
            case (_, null) when declared.AcceptsNull:
                _hasNulls = true;
                break;
            case (FieldKind.String, string) or (FieldKind.Binary, byte[]):
                break;
            case (FieldKind.List, object?[] items):
                _children[0].AddAll(items, row);
                break;
            case (FieldKind.Map, Dictionary<string, object?> map):
                _children[1].AddAll(map.Values, row);
                break;
            case (FieldKind.Record, Dictionary<string, object?> record) when HasSameNames(record):
                for (int child = 0; child < _children.Length; child++)
                {
                    _children[child].Add(record[declared.Children[child].Name], row);
                }

                break;
            case ( < FieldKind.String, not null) when value.GetType() == declared.Kind.ToType():
                break;
            default:
                throw new InvalidDataException(
                    $"The field {path} is {declared.TypeName}, and row {row} has "
                        + $"{(value is null ? "null" : $"another {value.GetType().Name}")}."
                );
        }
    }

    private void AddAll(IEnumerable<object?> values, long row)
    {
        foreach (object? value in values)
        {
            Add(value, row);
        }
    }

    private bool HasSameNames(Dictionary<string, object?> record) =>
        record.Count == _children.Length && Array.TrueForAll(declared.Children, own => record.ContainsKey(own.Name));

    private sealed class FirstNull(Array values, int count, string path) : IKindVisitor<int>
    {
        public int Visit<T>()
            where T : struct
        {
            T?[] column = values as T?[] ?? throw WrongColumn(path, values);
            for (int row = 0; row < count; row++)
            {
                if (!column[row].HasValue)
                {
                    return row;
                }
            }

            return -1;
        }
    }
}
