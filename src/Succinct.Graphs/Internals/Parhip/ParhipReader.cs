using System.Buffers.Binary;
using Succinct.Graphs.Internals.Detection;
using Succinct.Graphs.Internals.Input;
using Succinct.Internals.Serialization;
using Succinct.IO.Internals.Spilling;

namespace Succinct.Graphs.Internals.Parhip;

/// <summary>
/// Streams a ParHIP binary file. Its four arrays are read side by side, so a pipe is copied to a temporary file first.
/// </summary>
internal sealed class ParhipReader : NodeStream
{
    private readonly ByteSource _source;
    private readonly SpillFile? _copy;
    private readonly ParhipHeader _layout;
    private readonly bool _trustsLists;
    private Column _offsets = null!,
        _targets = null!,
        _nodeWeights = null!,
        _edgeWeights = null!;
    private ArcChecker _checker = null!;
    private long _offset;

    public ParhipReader(ByteSource source, PeekStream bytes, GraphReadOptions options, CancellationToken cancellationToken)
    {
        (_source, _layout, _trustsLists) = (source, ParhipHeader.Parse(bytes.Start), options.TrustsLists);

        // Loops make the arcs odd, and the checker allows for them.
        Header = new GraphHeader(_layout.NodeCount, _layout.ArcCount / 2)
        {
            HasNodeWeights = _layout.NodeWeightBytes > 0,
            HasEdgeWeights = _layout.EdgeWeightBytes > 0,
        };
        _copy = source.Length is null ? new SpillFile(options.TempFolder) : null;
        try
        {
            long length = source.Length ?? Copy(bytes, cancellationToken);
            if (length != _layout.FileLength)
            {
                throw new GraphFormatException(
                    0,
                    $"the ParHIP header says {_layout.NodeCount} nodes and {_layout.ArcCount} arcs, which take "
                        + $"{_layout.FileLength} bytes, but the file has {(length > _layout.FileLength ? "more" : $"only {length}")}"
                );
            }

            Rewind();
        }
        catch
        {
            _copy?.Dispose();
            throw;
        }
    }

    public static KnownFormat Format { get; } =
        new(GraphFormat.Parhip, (input, token) => new ParhipReader(input.Source, input.Bytes, input.Options, token))
        {
            HasSignature = input =>
                ParhipHeader.Starts(input.Start)
                || (input.Extension is ".parhip" or ".bgf" && !input.Start.AsSpan().StartsWith("% METIS graph\n"u8)),
        };

    public override GraphHeader Header { get; }

    public override bool CanRestart => true;

    internal override bool IsKnownSymmetric => true;

    internal override ByteSource Source => _source;

    protected override void Fill(NodeBatch batch)
    {
        while (batch.NextNode < _layout.NodeCount && !batch.IsFull)
        {
            long end = _offsets.Next();
            bool isLast = batch.NextNode == _layout.NodeCount - 1;
            if (
                end < _offset
                || end > _layout.NodeWeightsStart
                || (end - _offset) % _layout.IdBytes != 0
                || (isLast && end != _layout.NodeWeightsStart)
            )
            {
                throw _offsets.Fault(
                    $"node {batch.NextNode}'s list runs from byte {_offset} to {end}, which does not fit the targets"
                );
            }

            long arcEnd = batch.ArcCount + ((end - _offset) / _layout.IdBytes);
            batch.Reserve(batch.Count + 1, arcEnd);
            for (int arc = batch.ArcCount; arc < arcEnd; arc++)
            {
                batch.Targets[arc] = _targets.Next();
                if (Header.HasEdgeWeights)
                {
                    batch.EdgeWeights[arc] = _edgeWeights.NextWeight(least: 1);
                }
            }

            batch.EndNode((int)arcEnd, Header.HasNodeWeights ? _nodeWeights.NextWeight(least: 0) : 1);
            _offset = end;
        }

        if (batch.Count > 0)
        {
            _checker.Check(batch);
        }
        else
        {
            _checker.Finish(0, this);
        }
    }

    protected override void Rewind()
    {
        GoTo(0);
        if (_offset != _layout.TargetsStart)
        {
            throw _offsets.Fault($"the first offset is {_offset}, but the targets start at byte {_layout.TargetsStart}");
        }
    }

    private protected override void WriteBookmark(FrameWriter bookmark) => _checker.Save(bookmark);

    private protected override void Seek(FrameReader bookmark, long position, CancellationToken cancellationToken)
    {
        GoTo(position);
        _checker.Restore(bookmark);
    }

    protected override void Dispose(bool disposing)
    {
        _copy?.Dispose();
        _source.Dispose();
        base.Dispose(disposing);
    }

    private void GoTo(long node)
    {
        _offsets = new Column(this, ParhipHeader.Size + (node * _layout.OffsetBytes), _layout.TargetsStart, _layout.OffsetBytes);
        _offset = _offsets.Next();
        long arc = Math.Clamp((_offset - _layout.TargetsStart) / _layout.IdBytes, 0, _layout.ArcCount);
        _targets = new Column(this, _layout.TargetsStart + (arc * _layout.IdBytes), _layout.NodeWeightsStart, _layout.IdBytes);
        _nodeWeights = new Column(
            this,
            _layout.NodeWeightsStart + (node * _layout.NodeWeightBytes),
            _layout.EdgeWeightsStart,
            _layout.NodeWeightBytes
        );
        _edgeWeights = new Column(
            this,
            _layout.EdgeWeightsStart + (arc * _layout.EdgeWeightBytes),
            _layout.FileLength,
            _layout.EdgeWeightBytes
        );
        _checker = new ArcChecker(Header, firstId: 0, _ => 0, _trustsLists);
    }

    private long Copy(Stream bytes, CancellationToken cancellationToken)
    {
        byte[] buffer = new byte[1 << 16];
        while (_copy!.Length <= _layout.FileLength && bytes.Read(buffer) is > 0 and int count)
        {
            cancellationToken.ThrowIfCancellationRequested();
            _copy.Append(buffer.AsSpan(0, count));
        }

        return _copy.Length;
    }

    /// <summary>One of the file's arrays, read front to back.</summary>
    private sealed class Column(ParhipReader reader, long offset, long end, int width)
    {
        private byte[] _buffer = [];
        private int _next;

        public long Next()
        {
            if (_next == _buffer.Length)
            {
                offset += _next;
                _next = 0;
                Array.Resize(ref _buffer, (int)Math.Min(1 << 16, end - offset));
                if (
                    (reader._copy?.Read(offset, _buffer) ?? reader._source.ReadAt(offset, _buffer))
                    < Math.Max(width, _buffer.Length)
                )
                {
                    throw new GraphFormatException(0, $"byte {offset}: the file has become shorter while it was read");
                }
            }

            ReadOnlySpan<byte> bytes = _buffer.AsSpan(_next);
            _next += width;
            return width == 4 ? BinaryPrimitives.ReadUInt32LittleEndian(bytes) : BinaryPrimitives.ReadInt64LittleEndian(bytes);
        }

        /// <summary>Weights are signed in either width.</summary>
        public long NextWeight(long least) =>
            (width == 4 ? (int)Next() : Next()) is long weight && weight >= least && weight <= GraphHeader.MaxTotal
                ? weight
                : throw Fault($"the weight is not from {least} to 2^61");

        public GraphFormatException Fault(string cause) => new(0, $"byte {offset + _next - width}: {cause}");
    }
}
