using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Nested;

/// <summary>A stored field without the type that wrote it.</summary>
/// <remarks>A value is boxed, a list is an array of objects, and a record or a dictionary is a dictionary of objects.</remarks>
internal static class UntypedType
{
    public static FieldType<object?> Of(Field declared)
    {
        FieldType<object?>[] children = Array.ConvertAll(declared.Children, Of);
        return declared.Kind switch
        {
            FieldKind.String => new Boxing<string?>(declared, FieldType.OfText(null)),
            FieldKind.Binary => new Boxing<byte[]?>(declared, FieldType.OfBytes(null)),
            FieldKind.List => new Boxing<object?[]?>(declared, FieldType.OfArray(children[0], null)),
            FieldKind.Map => new Boxing<Dictionary<string, object?>?>(declared, FieldType.OfDictionary(children[1], null)),
            FieldKind.Record => new NamedValues(declared, children),
            _ => declared.Kind.Accept(new OfStruct(declared)),
        };
    }

    private sealed class OfStruct(Field declared) : IKindVisitor<FieldType<object?>>
    {
        public FieldType<object?> Visit<T>()
            where T : struct =>
            declared.IsNullable
                ? new Boxing<T?>(declared, FieldType.OrNull(FieldType.OfValue<T>()))
                : new Boxing<T>(declared, FieldType.OfValue<T>());
    }

    private sealed class Boxing<T>(Field declared, FieldType<T> inner) : FieldType<object?>(declared)
    {
        internal override IEnumerable<ColumnType> ColumnTypes => inner.ColumnTypes;

        internal override void Write(object? value, NestedWriter row, int column) => inner.Write((T)value!, row, column);

        internal override object? Read(NestedReader row, int column) => inner.Read(row, column);

        internal override bool AreEqual(object? a, object? b, bool exactly) =>
            a is T first && b is T second ? inner.AreEqual(first, second, exactly) : a == b;

        internal override int HashOf(object? value) => value is T own ? inner.HashOf(own) : 0;
    }

    private sealed class NamedValues(Field declared, FieldType<object?>[] children) : FieldType<object?>(declared)
    {
        private readonly int[] _widths = Array.ConvertAll(declared.Children, child => child.ColumnCount);

        internal override IEnumerable<ColumnType> ColumnTypes =>
            children.SelectMany(child => child.ColumnTypes).Prepend(ColumnType.Of<bool?>());

        internal override void Write(object? value, NestedWriter row, int column)
        {
            row.Put(column++, value is null ? default : new Scalar(true, 1));
            for (int i = 0; value is not null && i < children.Length; column += _widths[i++])
            {
                children[i].Write(ValueOf(value, i), row, column);
            }
        }

        internal override object? Read(NestedReader row, int column)
        {
            if (!row.Take(column++).IsPresent)
            {
                return null;
            }

            Dictionary<string, object?> values = new(children.Length);
            for (int i = 0; i < children.Length; column += _widths[i++])
            {
                values[Declared.Children[i].Name] = children[i].Read(row, column);
            }

            return values;
        }

        internal override bool AreEqual(object? a, object? b, bool exactly) =>
            a is null || b is null
                ? a == b
                : Enumerable.Range(0, children.Length).All(i => children[i].AreEqual(ValueOf(a, i), ValueOf(b, i), exactly));

        internal override int HashOf(object? value) =>
            value is null
                ? 0
                : Enumerable
                    .Range(0, children.Length)
                    .Aggregate(1, (hash, i) => HashCode.Combine(hash, children[i].HashOf(ValueOf(value, i))));

        private object? ValueOf(object record, int child) => ((Dictionary<string, object?>)record)[Declared.Children[child].Name];
    }
}
