using System.Text;
using Apache.Arrow;
using Apache.Arrow.Types;
using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Nested;
using Field = Succinct.RunLength.Internals.Fields.Field;

namespace Succinct.RunLength.Internals;

/// <summary>
/// Reads an array of binary, struct, list or map as a nested field. A struct's fields are found by their names.
/// </summary>
internal sealed class NestedArrayReader : NestedReader
{
    private readonly Queue<Scalar>[] _values;
    private readonly bool _takesAll;

    /// <summary>Queues the values of one row.</summary>
    private readonly Action<int> _readRow;

    /// <param name="declared">The field.</param>
    /// <param name="array">Its column, or null if there is none.</param>
    /// <param name="takesAll">Whether a struct's column that has no field is refused, and not left out.</param>
    public NestedArrayReader(Field declared, IArrowArray? array, bool takesAll = false)
        : base(Flattening.Of([declared]))
    {
        _takesAll = takesAll;
        _values = System.Array.ConvertAll(Fields, _ => new Queue<Scalar>());
        _readRow = Bind(0, array);
    }

    public T Read<T>(FieldType<T> type, int row)
    {
        _readRow(row);
        return type.Read(this, 0);
    }

    protected override Scalar Next(int column) => _values[column].Dequeue();

    protected override int MostValues(int column) => _values[column].Count;

    private static Func<int, Scalar> ScalarsOf<T>(IArrowArray array)
    {
        RunLengthVector<T> values = ArrayReader<T>.ReadField(array);
        return row => FieldCodec<T>.ToScalar(values[row]);
    }

    private static Func<int, Scalar>? BytesOf(IArrowArray array) =>
        array.Data.DataType.TypeId switch
        {
            ArrowTypeId.Binary => row => Of(((BinaryArray)array).GetBytes(row)),
            ArrowTypeId.LargeBinary => row => Of(((LargeBinaryArray)array).GetBytes(row)),
            ArrowTypeId.BinaryView => row => Of(((BinaryViewArray)array).GetBytes(row)),
            ArrowTypeId.FixedSizedBinary => row => Of(((Apache.Arrow.Arrays.FixedSizeBinaryArray)array).GetBytes(row)),
            _ => null,
        };

    private static Scalar Of(ReadOnlySpan<byte> bytes) => Scalar.Of(Encoding.Latin1.GetString(bytes));

    private static bool HoldsText(IArrowArray array) =>
        array switch
        {
            DictionaryArray coded => HoldsText(coded.Dictionary),
            RunEndEncodedArray encoded => HoldsText(encoded.Values),
            _ => Codecs.ReadStrings(array) is not null,
        };

    private Action<int> Bind(int column, IArrowArray? array)
    {
        Field own = Fields[column].Declared;
        if (array is null)
        {
            return own.AcceptsNull || own.Default is not null
                ? _ => _values[column].Enqueue(own.Default ?? default)
                : throw Refuse(column, "is missing. Make the field nullable, or declare a default");
        }

        Func<int, Scalar> valueAt = array is NullArray ? _ => default : BindPresent(column, array);
        return row =>
        {
            Scalar value = array.IsNull(row) ? default : valueAt(row);
            _values[column]
                .Enqueue(
                    value.IsPresent || own.AcceptsNull
                        ? value
                        : throw Refuse(column, $"has a null in row {row}. Make the field nullable")
                );
        };
    }

    /// <summary>Gives the value of a row that is not null, and queues all that it holds.</summary>
    private Func<int, Scalar> BindPresent(int column, IArrowArray array)
    {
        Field own = Fields[column].Declared;
        try
        {
            return (own.Kind, array) switch
            {
                (FieldKind.Record, StructArray record) => BindRecord(column, record),
                (FieldKind.Map, MapArray map) => BindItems(column, row => map.ValueOffsets[row], map.Keys, map.Values),
                (FieldKind.List, ListArray list) => BindItems(column, row => list.ValueOffsets[row], list.Values),
                (FieldKind.List, LargeListArray list) => BindItems(column, row => list.ValueOffsets[row], list.Values),
                (FieldKind.List, FixedSizeListArray { Data.DataType: FixedSizeListType type } list) => BindItems(
                    column,
                    row => (long)(list.Offset + row) * type.ListSize,
                    list.Values
                ),
                (FieldKind.Binary, _) => BytesOf(array),
                (FieldKind.String, _) => ScalarsOf<string?>(array),
                _ when own.Enums is [EnumNames names] && HoldsText(array) => BindEnum(column, names, array),
                _ => own.Kind.IsNested() ? null : own.Kind.Accept(new OfStruct(array)),
            } ?? throw Refuse(column, $"holds {array.Data.DataType.Name}, which is not {own.TypeName}");
        }
        catch (ArgumentException exception)
        {
            throw new InvalidDataException($"The column {Fields[column].Name} cannot be read. {exception.Message}", exception);
        }
    }

    private Func<int, Scalar> BindEnum(int column, EnumNames names, IArrowArray array)
    {
        RunLengthVector<string?> texts = array.ToRunLengthVector<string?>();
        Func<string, long> numberOf = NameLookup.NumbersOf(names.Members);
        return row =>
        {
            try
            {
                return texts[row] is string text ? new Scalar(true, numberOf(text)) : default;
            }
            catch (OverflowException exception)
            {
                throw Refuse(column, $"cannot be read in row {row}. {exception.Message.TrimEnd('.')}");
            }
        };
    }

    private Func<int, Scalar> BindRecord(int column, StructArray array)
    {
        string[] theirs = [.. ((StructType)array.Data.DataType).Fields.Select(field => field.Name)];
        string[] names = System.Array.ConvertAll(Fields[column].Declared.Children, child => child.Name);
        List<Action<int>> children = [];
        List<string> unused = [.. theirs];
        int next = column + 1;
        foreach (Field child in Fields[column].Declared.Children)
        {
            int index = NameLookup.ColumnOf(child.Name, names, theirs);
            children.Add(Bind(next, index < 0 ? null : array.Fields[index]));
            next += child.ColumnCount;
            if (index >= 0)
            {
                unused.Remove(theirs[index]);
            }
        }

        if (_takesAll && unused is [string first, ..])
        {
            throw Refuse(column, $"has {first}, which is no field of {Fields[column].Declared.TypeName}");
        }

        if (unused.Count == theirs.Length)
        {
            throw Refuse(column, $"has none of the fields of {Fields[column].Declared.TypeName}");
        }

        return row =>
        {
            children.ForEach(read => read(row));
            return new Scalar(true, 1);
        };
    }

    private Func<int, Scalar> BindItems(int column, Func<int, long> startOf, params IArrowArray[] arrays)
    {
        Action<int>[] children = [.. arrays.Select((array, index) => Bind(column + 1 + index, array))];
        return row =>
        {
            long start = startOf(row);
            long end = startOf(row + 1);
            if (start < 0 || end < start || System.Array.Exists(arrays, array => end > array.Length))
            {
                throw Refuse(column, $"has offsets outside its items in row {row}");
            }

            for (int item = (int)start; item < end; item++)
            {
                System.Array.ForEach(children, read => read(item));
            }

            return new Scalar(true, end - start);
        };
    }

    private InvalidDataException Refuse(int column, string cause) => new($"The column {Fields[column].Name} {cause}.");

    private sealed class OfStruct(IArrowArray array) : IKindVisitor<Func<int, Scalar>>
    {
        public Func<int, Scalar> Visit<T>()
            where T : struct => ScalarsOf<T?>(array);
    }
}
