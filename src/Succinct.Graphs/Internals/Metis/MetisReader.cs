using Succinct.Graphs.Internals.Input;
using Succinct.Internals.Serialization;

namespace Succinct.Graphs.Internals.Metis;

/// <summary>Streams a METIS file, checking it in the same pass.</summary>
internal sealed class MetisReader : NodeStream
{
    private readonly ByteSource _source;
    private readonly GraphReadOptions _options;
    private readonly MetisHeader _header;
    private readonly long _headerLine;
    private readonly bool _isGuessed;
    private NumberLineReader _lines;
    private ArcChecker _checker;

    /// <summary>The first node that has no line, once the file has ended early.</summary>
    private long? _paddedFrom;

    public MetisReader(ByteSource source, TextBuffer text, GraphReadOptions options, bool isGuessed)
    {
        (_source, _options, _isGuessed) = (source, options, isGuessed);
        _lines = new NumberLineReader(text);
        _header = ReadHeader(_lines);
        _headerLine = _lines.LastLine;
        RequireRoomForCounts();
        Header = new GraphHeader(_header.NodeCount, _header.EdgeCount)
        {
            HasNodeWeights = _header.WeightsPerNode > 0,
            HasEdgeWeights = _header.HasEdgeWeights,
            HasNodeSizes = _header.HasSizes,
            FurtherWeightCount = Math.Max(0, _header.WeightsPerNode - 1),
            TotalNodeWeight = options.TotalNodeWeight,
            TotalEdgeWeight = options.TotalEdgeWeight,
        };
        _checker = StartBody();
    }

    public override GraphHeader Header { get; }

    public override bool CanRestart => _source.CanRestart;

    internal override bool IsKnownSymmetric => true;

    internal override ByteSource Source => _source;

    /// <summary>Lets a benchmark measure what the checks cost.</summary>
    internal bool SkipsChecks { get; set; }

    protected override void Fill(NodeBatch batch)
    {
        try
        {
            FillAndCheck(batch);
        }
        catch (GraphFormatException exception) when (_isGuessed && exception.Line > 0 && batch.FirstNode == 0)
        {
            throw new GraphFormatException(
                exception.Line,
                exception.Cause + ". The file was taken for METIS; GraphReadOptions.Format names another format",
                exception
            );
        }
    }

    private void FillAndCheck(NodeBatch batch)
    {
        long nodesLeft = _header.NodeCount - batch.FirstNode;
        do
        {
            _lines.Read(batch);
            DropSpareLines(batch, nodesLeft);
        } while (nodesLeft == 0 && batch.Count == 0 && _lines.HasLines);

        if (batch.Count == 0)
        {
            Finish(batch, nodesLeft);
            return;
        }

        if (_header.LeadingNumbers > 0 || _header.HasEdgeWeights)
        {
            SeparateWeights(batch);
        }

        if (!SkipsChecks)
        {
            _checker.Check(batch);
        }
    }

    protected override void Rewind()
    {
        _lines = new NumberLineReader(_source.Decode(_source.Open()));
        if (ReadHeader(_lines) != _header)
        {
            throw new GraphFormatException(_lines.LastLine, "the header has changed since the graph was first read");
        }

        _checker = StartBody();
    }

    protected override void Dispose(bool disposing)
    {
        _source.Dispose();
        base.Dispose(disposing);
    }

    private protected override void WriteBookmark(FrameWriter bookmark)
    {
        bookmark.WriteNumber(_lines.Text.Position);
        bookmark.WriteNumber(_lines.Text.IsVerbatim ? 1 : 0);
        bookmark.WriteNumber(_lines.LastLine);
        bookmark.WriteNumber(_paddedFrom + 1 ?? 0);
        _checker.Save(bookmark);
    }

    private protected override void Seek(FrameReader bookmark, long position, CancellationToken cancellationToken)
    {
        TextBuffer text = _source.DecodeFrom(
            bookmark.ReadNumber(0, GraphHeader.MaxTotal, "the offset"),
            bookmark.ReadNumber(0, 1, "a flag") == 1,
            cancellationToken
        );
        _lines = new NumberLineReader(text, bookmark.ReadNumber(0, GraphHeader.MaxTotal, "the line"));
        _checker = StartBody();
        if (bookmark.ReadNumber(0, position + 1, "the nodes in the file") is > 0 and long count)
        {
            PadAfter(count - 1);
        }

        _checker.Restore(bookmark);
    }

    private static MetisHeader ReadHeader(NumberLineReader lines)
    {
        var line = new NodeBatch();
        do
        {
            line.Count = 0;
            lines.Read(line, oneLine: true);
        } while (line.Count > 0 && line.ArcCount == 0);

        if (line.Count == 0)
        {
            throw new GraphFormatException(Math.Max(1, lines.LastLine), "the input is empty: it has no header");
        }

        long[] numbers = [.. line.Targets.Take(line.ArcCount).Select(number => number + 1)];
        return MetisHeader.TryParse(numbers, out MetisHeader header) is string fault
            ? throw new GraphFormatException(lines.LastLine, fault)
            : header;
    }

    /// <summary>Refuses at once a large file that is too short for its header. A small one is read, which tells more.</summary>
    private void RequireRoomForCounts()
    {
        if (
            _source.Length is > 1 << 24 and long bytes
            && (_header.NodeCount / 2 > bytes || (_header.EdgeCount / 2 > bytes / 4 && !_options.TrustsLists))
        )
        {
            throw new GraphFormatException(
                _headerLine,
                $"the header says {_header.NodeCount} nodes and {_header.EdgeCount} edges, more than a file of {bytes} bytes can hold"
            );
        }
    }

    private ArcChecker StartBody()
    {
        long mostNeighbors = _options.TrustsLists ? Math.Max(_header.EdgeCount, _header.NodeCount) : _header.EdgeCount;
        _lines.MaxNumbers = (_header.NumbersPerNeighbor * mostNeighbors) + TextBuffer.Capacity;
        _paddedFrom = null;
        return new ArcChecker(Header, firstId: 1, _lines.LineOf, _options.TrustsLists);
    }

    private void DropSpareLines(NodeBatch batch, long nodesLeft)
    {
        for (int index = (int)Math.Min(nodesLeft, batch.Count); index < batch.Count; index++)
        {
            if (batch.Offsets[index + 1] > batch.Offsets[index])
            {
                throw new GraphFormatException(
                    _lines.LineOf(index),
                    $"the header says {_header.NodeCount} nodes, but more lines follow (an empty line is a node too)"
                );
            }
        }

        batch.Count = (int)Math.Min(nodesLeft, batch.Count);
    }

    private void Finish(NodeBatch batch, long nodesLeft)
    {
        if (nodesLeft > 0 && _paddedFrom is null)
        {
            if (
                !(_checker.CountsAgree || (_options.Repair && _checker.ArcCount == _header.EdgeCount))
                || !_header.MayEndAfter(batch.FirstNode)
            )
            {
                throw new GraphFormatException(
                    _lines.LastLine,
                    $"the file ends after {batch.FirstNode} of {_header.NodeCount} nodes"
                );
            }

            PadAfter(batch.FirstNode);
        }

        while (batch.Count < nodesLeft && !batch.IsFull)
        {
            batch.Add([]);
        }

        if (!SkipsChecks)
        {
            _checker.Finish(_headerLine, this);
        }
    }

    private void PadAfter(long count)
    {
        _paddedFrom = count;
        Warn(
            $"the file ends after {count} of {_header.NodeCount} nodes; the edge count adds up, so the rest are taken as isolated"
        );
    }

    /// <summary>Moves the weights out of the lines, in place, and closes up the neighbours.</summary>
    private void SeparateWeights(NodeBatch batch)
    {
        long[] numbers = batch.Targets;
        int kept = 0;
        for (int index = 0, at = 0; index < batch.Count; index++)
        {
            int end = batch.Offsets[index + 1];
            if (end - at < _header.LeadingNumbers)
            {
                throw new GraphFormatException(
                    _lines.LineOf(index),
                    $"the header's fmt puts {_header.LeadingNumbers} size and weight numbers on every line, "
                        + $"but this one has {end - at}"
                );
            }

            if (_header.WeightsPerNode > 0)
            {
                batch.NodeWeights[index] = RequireWeight(numbers[at + (_header.HasSizes ? 1 : 0)] + 1, 0, index);
            }

            Span<long> extras = batch.ExtrasOf(index);
            for (int extra = 0; extra < extras.Length; extra++)
            {
                extras[extra] = RequireWeight(
                    numbers[extra < Header.FurtherWeightCount ? at + (_header.HasSizes ? 2 : 1) + extra : at] + 1,
                    0,
                    index
                );
            }

            for (at += _header.LeadingNumbers; at < end; at++, kept++)
            {
                numbers[kept] = numbers[at];
                if (_header.HasEdgeWeights)
                {
                    batch.EdgeWeights[kept] =
                        ++at < end
                            ? RequireWeight(numbers[at] + 1, 1, index)
                            : throw new GraphFormatException(_lines.LineOf(index), "the last neighbour has no edge weight");
                }
            }

            batch.Offsets[index + 1] = kept;
        }
    }

    private long RequireWeight(long weight, long least, int index) =>
        weight >= least && weight <= GraphHeader.MaxTotal
            ? weight
            : throw new GraphFormatException(
                _lines.LineOf(index),
                weight < least
                    ? "an edge weighs 0, but edge weights are positive"
                    : $"the weight {weight} is above the limit of 2^61"
            );
}
