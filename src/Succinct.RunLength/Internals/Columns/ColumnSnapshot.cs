using System.Runtime.CompilerServices;
using Succinct.Internals.Storage;

namespace Succinct.RunLength.Internals.Columns;

/// <summary>A column at one moment. It reads nothing that the column goes on writing.</summary>
/// <remarks>It shares the sealed pages. It has its own entry for the last, and its own copy of that page's last words.</remarks>
internal readonly struct ColumnSnapshot : IColumn
{
    /// <summary>Reading a field that ends this many bits before the last touches neither word that the next ones go to.</summary>
    private const int SafeBits = 192;

    private readonly IntColumn _shared;
    private readonly IntPage _last;
    private readonly IntPage _newest;
    private readonly long _lastStart;
    private readonly long _newestStart;

    /// <param name="column">One or more numbers.</param>
    public ColumnSnapshot(in IntColumn column)
    {
        _shared = column;
        _newest = _last = column.LastPage;
        _newestStart = _lastStart = (column.Length - 1) & -PackedPage.Capacity;
        if (_last.Room > 0)
        {
            // Every 64th field starts a word.
            int count = (int)(column.Length - _lastStart);
            int slot = Math.Max(0, count - 1 - (SafeBits / _last.Width)) & -64;
            _newest.Words = _last.Words[(slot / 64 * _last.Width)..PackedPage.Words(count, _last.Width)];
            _newestStart += slot;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Get(long index, bool narrow = false) =>
        index < _lastStart ? _shared.Get(index, narrow)
        : index < _newestStart ? _last.Get(index - _lastStart)
        : _newest.Get(index - _newestStart);

    public void CopyTo(long index, Span<long> values)
    {
        int last = (int)Math.Clamp(_lastStart - index, 0, values.Length);
        int newest = (int)Math.Clamp(_newestStart - index, 0, values.Length);
        _shared.CopyTo(index, values[..last]);
        if (last < newest)
        {
            _last.CopyTo((int)(index + last - _lastStart), values[last..newest]);
        }

        if (newest < values.Length)
        {
            _newest.CopyTo((int)(index + newest - _newestStart), values[newest..]);
        }
    }
}
