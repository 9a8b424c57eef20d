using Succinct.RunLength.Internals.Parts;
using Succinct.RunLength.Internals.Sources;
using Succinct.RunLength.Internals.Stores;

namespace Succinct.RunLength.Internals.Nested;

/// <summary>Makes the stores and the sources of a stored field, which need the type of its values.</summary>
internal abstract class ColumnType
{
    public static ColumnType Of<T>() => new Typed<T>();

    /// <summary>Those of a list or a dictionary: its count, and packed values for all that it holds.</summary>
    public static IEnumerable<ColumnType> OfCollection(int columnCount) =>
        Enumerable.Repeat(Of<string?>(), columnCount - 1).Prepend(Of<int?>());

    public abstract IRunStore CreateStore(LearnedBitVectorOptions options);

    public abstract RunSource Open(StoredParts parts, int number, RunSource? tail);

    private sealed class Typed<T> : ColumnType
    {
        public override IRunStore CreateStore(LearnedBitVectorOptions options) => new PlainStore<T>(options);

        public override RunSource Open(StoredParts parts, int number, RunSource? tail) =>
            new StoredSource<T>(parts, number, (RunSource<T>?)tail);
    }
}
