using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Tables;

/// <summary>Collects the runs of one stored field for one part. Unlike a store, it does not compress them meanwhile.</summary>
/// <remarks>The caller adds no more values at a time than <see cref="Room"/> says.</remarks>
internal sealed class RunCollector(FieldKind kind) : IDisposable
{
    private readonly RunBatch _rows = new();
    private readonly List<string> _texts = [];
    private long[] _ends = [];
    private long[] _low = [];
    private long[] _high = [];
    private byte[] _nulls = [];
    private int _count;

    public long End => _count == 0 ? 0 : _ends[_count - 1];

    /// <summary>The further runs that a part has room for.</summary>
    public int Room => RunBatch.MaxRuns - _count;

    /// <summary>The chars of all runs' strings.</summary>
    public long TextLength { get; private set; }

    public void Add(in Scalar value, int count)
    {
        Reserve(1);
        long end = End + count;
        byte isNull = value.IsPresent ? (byte)0 : (byte)1;
        int last = _count - 1;
        bool continues =
            last >= 0
            && _nulls[last] == isNull
            && (
                isNull == 1
                || (kind == FieldKind.String ? _texts[last] == value.Text : _low[last] == value.Low && _high[last] == value.High)
            );
        if (!continues)
        {
            last = _count++;
            _nulls[last] = isNull;
            _low[last] = kind == FieldKind.String ? last : value.Low;
            _high[last] = value.High;
            if (kind == FieldKind.String)
            {
                _texts.Add(value.Text ?? "");
                TextLength += value.Text?.Length ?? 0;
            }
        }

        _ends[last] = end;
    }

    public void AddRange<T>(ReadOnlySpan<T?> values)
        where T : struct
    {
        Add(FieldCodec<T?>.ToScalar(values[0]), count: 1);
        Reserve(values.Length - 1);
        _rows.Reset(0, values.Length, values.Length, kind.LimbCount());
        FieldCodec<T?>.Split(values, _rows);
        _rows.HasNulls = true;
        ReadOnlySpan<byte> nulls = _rows.Nulls;
        ReadOnlySpan<long> low = _rows.Low;
        ReadOnlySpan<long> high = _rows.High;
        long end = End;
        int last = _count - 1;

        // Whether a value starts a run is unpredictable, so each is written, and only some move the place on.
        for (int row = 1; row < low.Length; row++)
        {
            long differences = (low[row] ^ low[row - 1]) | (long)(nulls[row] ^ nulls[row - 1]);
            differences |= high.IsEmpty ? 0 : high[row] ^ high[row - 1];
            last += differences != 0 ? 1 : 0;
            _ends[last] = ++end;
            _nulls[last] = nulls[row];
            _low[last] = low[row];
            _high[last] = high.IsEmpty ? 0 : high[row];
        }

        _count = last + 1;
    }

    /// <summary>Fills a batch with the runs, which are one or more, and starts again.</summary>
    public void MoveTo(RunBatch batch)
    {
        batch.Reset(0, End, _count, kind.LimbCount());
        batch.HasNulls = _nulls.AsSpan(0, _count).Contains((byte)1);
        _ends.AsSpan(0, _count).CopyTo(batch.Ends);
        _low.AsSpan(0, _count).CopyTo(batch.Low);
        _high.AsSpan(0, batch.High.Length).CopyTo(batch.High);
        _nulls.AsSpan(0, batch.Nulls.Length).CopyTo(batch.Nulls);
        batch.Texts.Clear();
        _texts.ForEach(text => batch.Texts.Add(text));
        _texts.Clear();
        _count = 0;
        TextLength = 0;
    }

    public void Dispose() => _rows.Dispose();

    private void Reserve(int count)
    {
        if (_count + count > _ends.Length)
        {
            int length = Math.Min(RunBatch.MaxRuns, 2 * (_count + count));
            Array.Resize(ref _ends, length);
            Array.Resize(ref _low, length);
            Array.Resize(ref _high, length);
            Array.Resize(ref _nulls, length);
        }
    }
}
