using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Parts;
using Succinct.RunLength.Internals.Records;
using Succinct.RunLength.Internals.Saving;

namespace Succinct.RunLength.Internals.Tables;

/// <summary>A saved vector as a table. Thread-safe.</summary>
internal sealed class VectorTable(string path) : StoredTable
{
    private readonly SavedVector _saved = SavedVector.Open(path);

    public override int Version => _saved.Version;

    public override Schema Schema => _saved.Header.Schema;

    public override long Start => 0;

    public override long End => _saved.Header.Length;

    protected override FilledFile[] Files => [_saved.Parts];

    public override RunLengthView<T> View<T>(Shape<T> shape) => _saved.View(shape, shape.CreateBinder());

    public override void Dispose() => _saved.Dispose();
}
