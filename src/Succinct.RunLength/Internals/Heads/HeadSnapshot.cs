using Succinct.RunLength.Internals.Columns;

namespace Succinct.RunLength.Internals.Heads;

/// <summary>A vector's heads at one moment, for any thread.</summary>
internal sealed class HeadSnapshot<T>(ColumnSnapshot first, ColumnSnapshot[] others, ValueTable<T> table)
{
    private readonly ValueTable<T> _table = table;
    private ColumnSnapshot _first = first;

    public T this[long run] => HeadReader<T, ColumnSnapshot>.Get(ref _first, others, in _table, run);

    public void CopyTo(long run, Span<T> heads) =>
        HeadReader<T, ColumnSnapshot>.CopyTo(ref _first, others, in _table, run, heads);
}
