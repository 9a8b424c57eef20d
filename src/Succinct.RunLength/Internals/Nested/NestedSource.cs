using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Nested;

/// <summary>The stored fields of some records, and the place of one declared field among them.</summary>
/// <param name="Fields">All stored fields.</param>
/// <param name="Sources">A source for each.</param>
/// <param name="First">The number of the declared field's first.</param>
/// <param name="Options">Those of the run starts.</param>
internal sealed record ColumnRange(Field[] Fields, RunSource[] Sources, int First, LearnedBitVectorOptions Options)
{
    /// <summary>The field of a record whose stored fields start so many after those of its first field.</summary>
    public ColumnRange Inner(int offset) => this with { First = First + 1 + offset };
}

/// <summary>The type of a record within another.</summary>
internal interface IRecordType
{
    /// <summary>A source for each of its fields.</summary>
    RunSource[] SourcesOver(ColumnRange range);
}

/// <summary>Bytes, lists, dictionaries or records within others. Each value that it hands out is a new object.</summary>
internal sealed class NestedSource<T>(FieldType<T> type, ColumnRange range)
    : JoinedSource<T>(range.Sources.AsSpan(range.First, type.Declared.ColumnCount).ToArray())
{
    /// <summary>The values that are put together at once.</summary>
    private const int BatchLength = 256;

    private readonly int _count = type.Declared.ColumnCount;

    public FieldType<T> Type => type;

    public ColumnRange Range => range;

    /// <summary>The first stored field, which is null where the value is.</summary>
    public RunSource Own => range.Sources[range.First];

    public override RunSource[] Fields => field ??= (type as IRecordType)?.SourcesOver(range) ?? base.Fields;

    public override LearnedBitVectorOptions Options => range.Options;

    public override IEqualityComparer<T>? Comparer => ByContent;

    public override IEqualityComparer<T>? ByContent => type.Declared.Kind.IsNested() ? type.Comparer : null;

    public override bool AreIdentical(T a, T b) => type.AreEqual(a, b, exactly: true);

    public override T ValueAt(long position)
    {
        T value = default!;
        CopyTo(position, new Span<T>(ref value));
        return value;
    }

    public override void CopyTo(long position, Span<T> destination)
    {
        var row = new RowUnpacker(range.Fields);
        using var room = new PooledArray<Scalar>();
        for (int length; !destination.IsEmpty; destination = destination[length..], position += length)
        {
            length = Math.Min(destination.Length, BatchLength);
            Span<Scalar> cells = room.Take(length * _count);
            for (int column = 0; column < _count; column++)
            {
                range.Sources[range.First + column].CopyScalars(position, cells.Slice(column * length, length));
            }

            for (int i = 0; i < length; i++)
            {
                for (int column = 0; column < _count; column++)
                {
                    row.Set(range.First + column, cells[(column * length) + i]);
                }

                destination[i] = row.Join(type, range.First, _count);
            }
        }
    }
}
