using System.Text;
using Apache.Arrow;
using Apache.Arrow.Types;
using Succinct.RunLength.Internals.Fields;
using ArrowField = Apache.Arrow.Field;
using Field = Succinct.RunLength.Internals.Fields.Field;

namespace Succinct.RunLength.Internals;

/// <summary>Collects the values of one field at any depth, and makes an array of them and of all that they hold.</summary>
internal abstract class NestedArray
{
    public List<Scalar> Values { get; } = [];

    /// <summary>Makes the array for a field and those within it, and lists them in the order of their stored fields.</summary>
    public static NestedArray Create(Field declared, List<NestedArray> all)
    {
        List<NestedArray> children = [];
        NestedArray own = declared.Kind switch
        {
            FieldKind.String => new ValueArray<string?>(),
            FieldKind.Binary => new ByteArrays(),
            FieldKind.Record or FieldKind.List or FieldKind.Map => new ParentArray(declared, children),
            _ => declared.Kind.Accept(new OfStruct()),
        };
        all.Add(own);
        children.AddRange(declared.Children.Select(child => Create(child, all)));
        return own;
    }

    public virtual void Add(in Scalar value) => Values.Add(value);

    /// <param name="batches">Fills the values with those of one batch after another.</param>
    /// <param name="rules">What is settled.</param>
    public virtual void ChooseType(IEnumerable<int> batches, ColumnRules rules) { }

    public abstract ArrowField FieldOf(string name, bool isNullable);

    public abstract IArrowArray Build();

    private sealed class OfStruct : IKindVisitor<NestedArray>
    {
        public NestedArray Visit<T>()
            where T : struct => new ValueArray<T?>();
    }

    private sealed class ValueArray<T> : NestedArray
    {
        private readonly ArrayMaker<T> _maker = new();

        public override void ChooseType(IEnumerable<int> batches, ColumnRules rules) =>
            _maker.ChooseType(batches.Select(_ => Typed()), rules);

        public override ArrowField FieldOf(string name, bool isNullable) => _maker.FieldOf(name, isNullable);

        public override IArrowArray Build() => _maker.Build(Typed());

        private ArraySegment<T> Typed() => Values.Select(FieldCodec<T>.FromScalar).ToArray();
    }

    private sealed class ByteArrays : NestedArray
    {
        public override ArrowField FieldOf(string name, bool isNullable) => new(name, BinaryType.Default, isNullable);

        public override IArrowArray Build() =>
            Values
                .Aggregate(new BinaryArray.Builder(), (builder, value) =>
                    value.Text is string text ? builder.Append(Encoding.Latin1.GetBytes(text).AsSpan()) : builder.AppendNull()
                )
                .Build();
    }

    /// <summary>A struct, a list or a map.</summary>
    private sealed class ParentArray(Field declared, List<NestedArray> children) : NestedArray
    {
        private bool IsRecord => declared.Kind == FieldKind.Record;

        private IArrowType Type =>
            declared.Kind switch
            {
                FieldKind.Record => new StructType([
                    .. children.Zip(declared.Children, (own, child) => own.FieldOf(child.Name, true)),
                ]),
                FieldKind.List => new ListType(children[0].FieldOf("item", isNullable: true)),
                _ => new MapType(children[0].FieldOf("key", isNullable: false), children[1].FieldOf("value", isNullable: true)),
            };

        /// <remarks>The fields of a struct have a row also where it is null.</remarks>
        public override void Add(in Scalar value)
        {
            base.Add(value);
            if (IsRecord && !value.IsPresent)
            {
                children.ForEach(child => child.Add(default));
            }
        }

        public override void ChooseType(IEnumerable<int> batches, ColumnRules rules) =>
            children.ForEach(child => child.ChooseType(batches, rules));

        public override ArrowField FieldOf(string name, bool isNullable) => new(name, Type, isNullable);

        public override IArrowArray Build()
        {
            IArrowType type = Type;
            ArrayData[] inner = [.. children.Select(child => child.Build().Data)];
            int[] present = [.. Values.Select(value => value.IsPresent ? 1 : 0)];
            int nullCount = present.AsSpan().Count(0);
            List<ArrowBuffer> buffers = [nullCount == 0 ? ArrowBuffer.Empty : LimbArrays.BitsOf<int>(present, 1)];
            if (!IsRecord)
            {
                int end = 0;
                buffers.Add(
                    new ArrowBuffer.Builder<int>().Append(0).AppendRange(Values.Select(count => end += (int)count.Low)).Build()
                );
            }

            if (type is MapType map)
            {
                inner = [new ArrayData(map.KeyValueType, inner[0].Length, 0, 0, [ArrowBuffer.Empty], inner)];
            }

            return ArrowArrayFactory.BuildArray(new ArrayData(type, Values.Count, nullCount, 0, buffers, inner));
        }
    }
}
