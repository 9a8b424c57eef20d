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

    /// <summary>Copies the codes of heads that have references.</summary>
    public void CopyCodes(long run, Span<long> codes) => _first.CopyTo(run, codes);

    /// <summary>The head that has a code.</summary>
    public T Named(long code) => _table[code];
}
