using Apache.Arrow;
using Apache.Arrow.Types;
using Succinct.RunLength.Internals;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Nested;
using Array = System.Array;
using Field = Apache.Arrow.Field;

namespace Succinct.RunLength;

/// <summary>Writes record batches to a saved vector or a log, without a type for their rows.</summary>
public static class ArrowTables
{
    /// <summary>The field that holds a column's values. Timestamps with a named zone become UTC times.</summary>
    /// <exception cref="NotSupportedException">No field does. The message names the column.</exception>
    public static TableField ToTableField(this Field column)
    {
        ArgumentNullException.ThrowIfNull(column);
        return FieldOf(column.Name, column.DataType);

        TableField FieldOf(string name, IArrowType type) =>
            type switch
            {
                DictionaryType coded => FieldOf(name, coded.ValueType),
                RunEndEncodedType encoded => FieldOf(name, encoded.ValuesDataType),
                _ when PlainTypeOf(type) is Type plain => new(name, plain),
                MapType map when FieldOf("", map.KeyField.DataType).Type == typeof(string) => new(
                    name,
                    typeof(Dictionary<string, object>),
                    FieldOf("", map.ValueField.DataType)
                ),
                MapType map => throw Refuse($"a map whose keys are {map.KeyField.DataType.Name}, and not strings"),
                ListType or LargeListType or FixedSizeListType => new(
                    name,
                    typeof(object[]),
                    FieldOf("", ((NestedType)type).Fields[0].DataType)
                ),
                StructType { Fields.Count: > 0 } record => new(
                    name,
                    typeof(object),
                    [.. record.Fields.Select(own => FieldOf(own.Name, own.DataType))]
                ),
                _ => throw Refuse(type.Name),
            };

        NotSupportedException Refuse(string what) => new($"The column {column.Name} holds {what}. No field can store that.");
    }

    /// <summary>Adds a batch's rows. Its columns are those of the writer's fields, in their order. Nothing is rounded.</summary>
    /// <exception cref="InvalidDataException">A field cannot hold a value. The message names the column.</exception>
    public static void AddRange(this RunLengthTableWriter table, RecordBatch batch)
    {
        ArgumentNullException.ThrowIfNull(table);
        ArgumentNullException.ThrowIfNull(batch);
        ArgumentOutOfRangeException.ThrowIfNotEqual(batch.ColumnCount, table.Fields.Count, nameof(batch));
        if (batch.Arrays.Zip(table.Fields).FirstOrDefault(column => column.First.Length != batch.Length).Second is TableField odd)
        {
            throw new InvalidDataException($"The column {odd.Name} has another length than its batch.");
        }

        table.AddRange([.. table.Fields.Select((own, index) => Read(own, batch.Column(index), table.Length))], batch.Length);
    }

    private static Array Read(TableField field, IArrowArray array, long firstRow)
    {
        var column = new ColumnVisitor(array, firstRow, field.Stored.Enums is [] ? null : ReadBoxed);
        try
        {
            return field.Stored.Kind.IsNested() ? ReadBoxed()
                : field.Stored.Kind == FieldKind.String ? column.Read<string?>()
                : field.Stored.Kind.Accept(column);
        }
        catch (Exception exception) when (exception is ArgumentException or IndexOutOfRangeException)
        {
            throw new InvalidDataException($"The column {field.Name} cannot be read. {exception.Message}", exception);
        }

        object?[] ReadBoxed()
        {
            var reader = new NestedArrayReader(field.Stored, array, takesAll: true);
            CompilerServices.FieldType<object?> type = UntypedType.Of(field.Stored.OrNull());
            return [.. Enumerable.Range(0, array.Length).Select(row => reader.Read(type, row))];
        }
    }

    private static Type? PlainTypeOf(IArrowType type) =>
        type.TypeId switch
        {
            ArrowTypeId.Boolean => typeof(bool),
            ArrowTypeId.Int8 => typeof(sbyte),
            ArrowTypeId.UInt8 => typeof(byte),
            ArrowTypeId.Int16 => typeof(short),
            ArrowTypeId.UInt16 => typeof(ushort),
            ArrowTypeId.Int32 => typeof(int),
            ArrowTypeId.UInt32 => typeof(uint),
            ArrowTypeId.Int64 => typeof(long),
            ArrowTypeId.UInt64 => typeof(ulong),
            ArrowTypeId.HalfFloat => typeof(Half),
            ArrowTypeId.Float => typeof(float),
            ArrowTypeId.Double => typeof(double),
            ArrowTypeId.Decimal32 or ArrowTypeId.Decimal64 or ArrowTypeId.Decimal128 or ArrowTypeId.Decimal256 => typeof(decimal),
            ArrowTypeId.String or ArrowTypeId.LargeString or ArrowTypeId.StringView or ArrowTypeId.Null => typeof(string),
            ArrowTypeId.FixedSizedBinary when type is FixedSizeBinaryType { ByteWidth: 16 } => typeof(Guid),
            ArrowTypeId.Binary or ArrowTypeId.LargeBinary or ArrowTypeId.BinaryView or ArrowTypeId.FixedSizedBinary =>
                typeof(byte[]),
            ArrowTypeId.Date32 or ArrowTypeId.Date64 => typeof(DateOnly),
            ArrowTypeId.Time32 or ArrowTypeId.Time64 => typeof(TimeOnly),
            ArrowTypeId.Duration or ArrowTypeId.Interval => typeof(TimeSpan),
            ArrowTypeId.Timestamp => TimeCodec.OffsetOf(type)?.Ticks is null or 0 ? typeof(DateTime) : typeof(DateTimeOffset),
            _ => TimeCodec.HasOffsets(type) ? typeof(DateTimeOffset) : null,
        };

    /// <param name="array">The column.</param>
    /// <param name="firstRow">The number that errors give its first element.</param>
    /// <param name="readEnum">Reads the numbers of an enum, whose type is not known.</param>
    private sealed class ColumnVisitor(IArrowArray array, long firstRow, Func<object?[]>? readEnum) : IKindVisitor<Array>
    {
        public Array Visit<T>()
            where T : struct => readEnum is null ? Read<T?>() : Array.ConvertAll(readEnum(), number => (T?)number);

        public T[] Read<T>() => [.. ArrayReader<T>.ReadField(array, firstRow)];
    }
}
