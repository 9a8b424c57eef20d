using Succinct.Graphs.Internals.Input;
using Succinct.IO.Internals.Threading;

namespace Succinct.Graphs.Internals.EdgeLists;

/// <summary>A fast path for rows of one plain shape. Two lanes may parse at once, and then one thread keeps their edges.</summary>
internal interface IPlainParser<TEdges>
{
    /// <summary>Parses whole lines up to the first that is not plain, and returns their bytes. It changes no edges.</summary>
    int Parse(ReadOnlySpan<byte> text, TEdges edges, int lane);

    /// <summary>Adds what a lane has parsed from that text, and returns the number of rows.</summary>
    int Keep(ReadOnlySpan<byte> text, TEdges edges, int lane);
}

/// <summary>
/// Gives each half of the buffered rows to a lane. Any row that is not plain is left to the caller, with its faults.
/// </summary>
internal sealed class HalvedRows(RowReader rows, GraphReadOptions options) : IDisposable
{
    /// <summary>The most ends that a lane gets: each takes two bytes or more.</summary>
    public const int MostEnds = HalfBytes / 2;

    private const int HalfBytes = TextBuffer.Capacity / 2;

    /// <summary>
    /// A row that stops the first lane wastes the second's work, which so starts only after this many plain bytes.
    /// </summary>
    private const int BytesForTwoLanes = 4 * TextBuffer.Capacity;

    private readonly TwoLanes _lanes = new(options.UsesThread, CancellationToken.None);
    private readonly Range[] _halves = new Range[2];
    private readonly int[] _parsed = new int[2];
    private long _plainBytes;

    public void Read<TEdges>(IPlainParser<TEdges> parser, TEdges edges)
    {
        ReadOnlySpan<byte> text = rows.Text.Unread;
        bool hasTwoLanes = _plainBytes >= BytesForTwoLanes && text.Length >= HalfBytes;
        int middle = WholeLines(text, hasTwoLanes ? text.Length / 2 : text.Length);
        _halves[0] = ..middle;
        if (hasTwoLanes)
        {
            _halves[1] = middle..(middle + WholeLines(text[middle..], HalfBytes));
            ParseBoth(parser, edges);
        }
        else
        {
            _parsed[0] = parser.Parse(text[..middle], edges, lane: 0);
        }

        for (int lane = 0; lane < (hasTwoLanes ? 2 : 1); lane++)
        {
            ReadOnlySpan<byte> half = text[_halves[lane]];
            rows.Line += _parsed[lane] > 0 ? parser.Keep(half, edges, lane) : 0;
            rows.Text.Consume(_parsed[lane]);
            _plainBytes += _parsed[lane];
            if (_parsed[lane] < half.Length)
            {
                _plainBytes = 0;
                return;
            }
        }
    }

    public void Dispose() => _lanes.Dispose();

    private static int WholeLines(ReadOnlySpan<byte> text, int most) =>
        text[..Math.Min(text.Length, Math.Min(most, HalfBytes))].LastIndexOf((byte)'\n') + 1;

    private void ParseBoth<TEdges>(IPlainParser<TEdges> parser, TEdges edges) =>
        _lanes.Run(lane => _parsed[lane] = parser.Parse(rows.Text.Unread[_halves[lane]], edges, lane));
}
