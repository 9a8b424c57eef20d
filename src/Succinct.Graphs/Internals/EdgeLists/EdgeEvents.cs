using System.Buffers.Text;
using Succinct.Graphs.Internals.Input;
using Succinct.Graphs.Internals.Sorting;
using Succinct.IO.Internals.Sorting;
using Succinct.IO.Internals.Spilling;

namespace Succinct.Graphs.Internals.EdgeLists;

/// <summary>The additions and removals of a dynamic KONECT file. An edge exists if its latest event adds it.</summary>
internal sealed class EdgeEvents(GraphReadOptions options, bool isDirected) : IDisposable
{
    /// <summary>For each edge of the list, its time and whether it adds.</summary>
    private readonly Spool _events = new(options.TempFolder);

    public void Add(ReadOnlySpan<byte> change, ReadOnlySpan<byte> time, RowReader rows)
    {
        if (!Utf8Parser.TryParse(change, out double sign, out int length) || length < change.Length || Math.Abs(sign) != 1)
        {
            throw rows.Fault($"in a dynamic KONECT file the third column is +1 or -1, not {TextBuffer.Quote(change)}");
        }

        double moment = 0;
        if (
            !time.IsEmpty
            && !(Utf8Parser.TryParse(time, out moment, out length) && length == time.Length && double.IsFinite(moment))
        )
        {
            throw rows.Fault($"the time {TextBuffer.Quote(time)} is not a number");
        }

        _events.Write([BitConverter.DoubleToUInt64Bits(moment), sign > 0 ? 1u : 0]);
    }

    /// <summary>The edges that are left at the end. The ends of the others stay, as nodes.</summary>
    public EdgeSpool Replay(EdgeSpool listed, CancellationToken cancellationToken)
    {
        using var queue = new ExternalQueue<Event>(options.SortBytes, options.TempFolder);
        listed.Rewind();
        _events.Rewind();
        for (
            long row = 0;
            listed.TryRead(out ulong from, out ulong to, out _)
                && _events.TryRead(out ulong time)
                && _events.TryRead(out ulong adds);
            row++
        )
        {
            cancellationToken.ThrowIfCancellationRequested();
            (from, to) = isDirected || from < to ? (from, to) : (to, from);
            queue.Add(new Event(from, to, BitConverter.UInt64BitsToDouble(time), (2 * row) + (long)adds));
        }

        var left = new EdgeSpool(options, listed.IsWeighted);
        Event? latest = null;
        foreach (ReadOnlyMemory<Event> chunk in queue.Drain())
        {
            foreach (Event next in chunk.Span)
            {
                bool isSameEdge = latest?.High == next.High && latest?.Low == next.Low;
                Keep(isSameEdge ? null : latest, left);
                latest =
                    isSameEdge && (latest!.Value.Time, latest.Value.RowAndAdds).CompareTo((next.Time, next.RowAndAdds)) > 0
                        ? latest
                        : next;
            }
        }

        Keep(latest, left);
        return left;
    }

    public void Dispose() => _events.Dispose();

    private static void Keep(Event? last, EdgeSpool edges)
    {
        if (last is not (ulong from, ulong to, _, long rowAndAdds))
        {
            return;
        }

        if ((rowAndAdds & 1) != 0)
        {
            edges.Add(from, to, 1);
        }
        else
        {
            edges.AddNode(from);
            edges.AddNode(to);
        }
    }

    private readonly record struct Event(ulong High, ulong Low, double Time, long RowAndAdds) : ISortKey;
}
