using System.Collections.Immutable;
using System.ComponentModel;
using System.Runtime.InteropServices;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Nested;
using Succinct.RunLength.Internals.Records;

namespace Succinct.RunLength.CompilerServices;

/// <summary>For generated code only: how a value is taken apart into stored fields, at any depth. Immutable.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class FieldType<T>
{
    private protected FieldType(Field declared) => Declared = declared;

    /// <summary>It has no name yet.</summary>
    internal Field Declared { get; }

    /// <summary>Compares what two values hold, as <c>Equals</c> compares numbers.</summary>
    internal IEqualityComparer<T> Comparer =>
        field ??= EqualityComparer<T>.Create((a, b) => AreEqual(a!, b!, exactly: false), HashOf);

    /// <summary>Puts a value into the stored field with that number, and what it holds into the next ones.</summary>
    internal abstract void Write(T value, NestedWriter row, int column);

    internal abstract T Read(NestedReader row, int column);

    /// <param name="a">One value.</param>
    /// <param name="b">The other.</param>
    /// <param name="exactly">Whether one has to be able to stand for the other with nothing lost.</param>
    internal abstract bool AreEqual(T a, T b, bool exactly);

    internal abstract int HashOf(T value);

    /// <summary>The types of its stored fields, where it lies within no list.</summary>
    internal abstract IEnumerable<ColumnType> ColumnTypes { get; }
}

/// <summary>For generated code only: the types of fields. Whether one is nullable is null for code without annotations.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class FieldType
{
    /// <summary>A number, a time, an enum or the like.</summary>
    public static FieldType<T> OfValue<T>()
        where T : struct => new StructType<T>();

    /// <summary>A struct or null.</summary>
    public static FieldType<T?> OrNull<T>(FieldType<T> type)
        where T : struct => new NullableType<T>(type ?? throw new ArgumentNullException(nameof(type)));

    /// <summary>A string.</summary>
    public static FieldType<string?> OfText(bool? isNullable) => new TextType(Declare(FieldKind.String, isNullable));

    /// <summary>Binary data.</summary>
    public static FieldType<byte[]?> OfBytes(bool? isNullable) => new BinaryType(Declare(FieldKind.Binary, isNullable));

    /// <summary>Another record.</summary>
    public static FieldType<T> OfRecord<T>(bool? isNullable) => RecordType<T>.Create(Declare(FieldKind.Record, isNullable));

    /// <summary>An array.</summary>
    public static FieldType<T[]?> OfArray<T>(FieldType<T> item, bool? isNullable) =>
        new ListType<T[]?, T>(item, isNullable, list => list, items => items);

    /// <summary>A list.</summary>
    public static FieldType<List<T>?> OfList<T>(FieldType<T> item, bool? isNullable) =>
        new ListType<List<T>?, T>(item, isNullable, list => list, items => [.. items]);

    /// <summary>Any list, which comes back as an array.</summary>
    public static FieldType<IReadOnlyList<T>?> OfReadOnlyList<T>(FieldType<T> item, bool? isNullable) =>
        new ListType<IReadOnlyList<T>?, T>(
            item,
            isNullable,
            list => list is ImmutableArray<T> { IsDefault: true } ? null : list,
            items => items
        );

    /// <summary>An immutable array. Its default is stored as null.</summary>
    public static FieldType<ImmutableArray<T>> OfImmutableArray<T>(FieldType<T> item, bool? isNullable) =>
        new ListType<ImmutableArray<T>, T>(
            item,
            isNullable,
            ImmutableCollectionsMarshal.AsArray,
            ImmutableCollectionsMarshal.AsImmutableArray
        );

    /// <summary>A dictionary.</summary>
    public static FieldType<Dictionary<string, T>?> OfDictionary<T>(FieldType<T> value, bool? isNullable) =>
        new MapType<Dictionary<string, T>, T>(value, isNullable);

    /// <summary>Any dictionary, which comes back as an ordinary one.</summary>
    public static FieldType<IReadOnlyDictionary<string, T>?> OfReadOnlyDictionary<T>(FieldType<T> value, bool? isNullable) =>
        new MapType<IReadOnlyDictionary<string, T>, T>(value, isNullable);

    internal static Field Declare(FieldKind kind, bool? isNullable, params Field[] children) =>
        new("", kind, isNullable == true) { AcceptsNull = isNullable != false, Children = children };
}
