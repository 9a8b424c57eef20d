using System.Text;
using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Nested;

internal sealed class StructType<T>()
    : FieldType<T>(FieldType.Declare(FieldCodec<T>.Kind, isNullable: false) with { Enums = EnumNames.Of("", typeof(T)) })
    where T : struct
{
    internal override IEnumerable<ColumnType> ColumnTypes => [ColumnType.Of<T?>()];

    internal override void Write(T value, NestedWriter row, int column) => row.Put(column, FieldCodec<T>.ToScalar(value));

    internal override T Read(NestedReader row, int column) =>
        row.Take(column) is { IsPresent: true } value
            ? FieldCodec<T>.FromScalar(value)
            : throw row.Damaged(column, "has no value. The record that holds it is null, or the data is damaged");

    internal override bool AreEqual(T a, T b, bool exactly) =>
        exactly ? Element<T>.AreIdentical(a, b) : EqualityComparer<T>.Default.Equals(a, b);

    internal override int HashOf(T value) => value.GetHashCode();
}

internal sealed class NullableType<T>(FieldType<T> inner)
    : FieldType<T?>(inner.Declared with { IsNullable = true, AcceptsNull = true })
    where T : struct
{
    public FieldType<T> Inner => inner;

    internal override IEnumerable<ColumnType> ColumnTypes => inner.ColumnTypes;

    internal override void Write(T? value, NestedWriter row, int column)
    {
        if (value is T present)
        {
            inner.Write(present, row, column);
        }
        else
        {
            row.Put(column, default);
        }
    }

    internal override T? Read(NestedReader row, int column) => row.TryTakeNull(column) ? null : inner.Read(row, column);

    internal override bool AreEqual(T? a, T? b, bool exactly) =>
        a is T first && b is T second ? inner.AreEqual(first, second, exactly) : a is null && b is null;

    internal override int HashOf(T? value) => value is T present ? inner.HashOf(present) : 0;
}

internal sealed class TextType(Field declared) : FieldType<string?>(declared)
{
    internal override IEnumerable<ColumnType> ColumnTypes => [ColumnType.Of<string?>()];

    internal override void Write(string? value, NestedWriter row, int column) => row.Put(column, Scalar.Of(value));

    internal override string? Read(NestedReader row, int column) => row.Take(column).Text;

    internal override bool AreEqual(string? a, string? b, bool exactly) => a == b;

    internal override int HashOf(string? value) => value?.GetHashCode(StringComparison.Ordinal) ?? 0;
}

/// <summary>Bytes, as a string with a char for each. So they are copied, shared and compressed as text is.</summary>
internal sealed class BinaryType(Field declared) : FieldType<byte[]?>(declared)
{
    internal override IEnumerable<ColumnType> ColumnTypes => [ColumnType.Of<string?>()];

    public static string? ToText(byte[]? bytes) => bytes is null ? null : Encoding.Latin1.GetString(bytes);

    internal override void Write(byte[]? value, NestedWriter row, int column)
    {
        row.RequireRoom(column, value?.Length ?? 0);
        row.Put(column, Scalar.Of(ToText(value)));
    }

    internal override byte[]? Read(NestedReader row, int column) =>
        row.Take(column).Text is string text ? Encoding.Latin1.GetBytes(text) : null;

    internal override bool AreEqual(byte[]? a, byte[]? b, bool exactly) => a is null == b is null && a.AsSpan().SequenceEqual(b);

    internal override int HashOf(byte[]? value)
    {
        var hash = default(HashCode);
        hash.AddBytes(value);
        return hash.ToHashCode();
    }
}
