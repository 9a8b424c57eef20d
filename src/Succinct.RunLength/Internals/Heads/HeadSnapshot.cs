using Succinct.RunLength.Internals.Columns;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Heads;

/// <summary>A vector's heads at one moment, for any thread.</summary>
internal sealed class HeadSnapshot<T>(ColumnSnapshot first, ColumnSnapshot[] others, ValueTable<T> table)
{
    private readonly ValueTable<T> _table = table;
    private ColumnSnapshot _first = first;

    public T this[long run] => HeadReader<T, ColumnSnapshot>.Get(ref _first, others, in _table, run);

    public void CopyTo(long run, Span<T> heads) =>
        HeadReader<T, ColumnSnapshot>.CopyTo(ref _first, others, in _table, run, heads);

    /// <summary>Copies the codes of heads that have references.</summary>
    public void CopyCodes(long run, Span<long> codes) => _first.CopyTo(run, codes);

    /// <inheritdoc cref="ValueTable{T}.TryAddTo"/>
    public bool TryAddTo(TextTable texts, long code) => _table.TryAddTo(texts, code);
}
