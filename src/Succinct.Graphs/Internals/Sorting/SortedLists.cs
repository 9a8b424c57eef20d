using System.Runtime.CompilerServices;
using Succinct.IO.Internals.Spilling;

namespace Succinct.Graphs.Internals.Sorting;

/// <summary>The sorted lists of a stretch of nodes, in temporary files, and what was dropped from them.</summary>
/// <remarks>It is given every edge twice, and every loop once.</remarks>
internal sealed class SortedLists(GraphReadOptions options, bool hasKeys, bool isWeighted) : IDisposable
{
    /// <summary>
    /// For each node that has a list, its step from the one before, then how many neighbours are earlier and later.
    /// </summary>
    private readonly Spool _nodes = new(options.TempFolder, blockSize: 1 << 11);
    private readonly Spool _targets = new(options.TempFolder);
    private readonly Spool? _weights = isWeighted ? new(options.TempFolder) : null;
    private bool _isOpen;
    private ulong _key;
    private long _firstArc;
    private long _earlier;
    private long _later;

    /// <summary>The key of each node, unless keys are nodes.</summary>
    public KeySet? Keys { get; } = hasKeys ? new KeySet(options.MemoryLimit) : null;

    public bool IsWeighted => isWeighted;

    /// <summary>The nodes before this stretch, where it numbers its own by their keys.</summary>
    public long FirstNode { get; set; }

    /// <summary>While reading, the next node that has a list, or <see cref="long.MaxValue"/>.</summary>
    public long NextNode { get; private set; }

    public long ArcCount { get; private set; }

    public long Loops { get; set; }

    public long Reversed { get; private set; }

    public long Repeats { get; private set; }

    public long WeightConflicts { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Pair pair)
    {
        if (pair.From != _key || !_isOpen)
        {
            Open(pair.From);
        }

        if (pair.From == pair.To)
        {
            Loops += pair.Forward;
            return;
        }

        _targets.Write(pair.To);
        _weights?.Write((ulong)pair.Weight);
        _earlier += Unsafe.BitCast<bool, byte>(pair.To < pair.From);
        ArcCount++;
        if (pair.Forward + pair.Backward > 1)
        {
            int bothWays = pair.Forward > 0 && pair.Backward > 0 ? 1 : 0;
            Reversed += bothWays;
            Repeats += pair.Forward + pair.Backward - 1 - bothWays;
            WeightConflicts += pair.WeightsDiffer ? 1 : 0;
        }
    }

    /// <summary>Ends the writing, and goes to the first list.</summary>
    public void Rewind()
    {
        Close();
        _nodes.Rewind();
        _targets.Rewind();
        _weights?.Rewind();
        NextNode = FirstNode;
        Advance();
    }

    /// <summary>Appends the list of <see cref="NextNode"/> to a batch's arcs, as keys, and returns where they end.</summary>
    public int Read(NodeBatch batch)
    {
        long skipped = batch.WantsEarlierOnly ? _later : 0;
        long count = _earlier + _later - skipped;
        int start = batch.ArcCount;
        batch.Reserve(batch.Count + 1, start + count);
        _targets.Read(batch.Targets.AsSpan(start, (int)count), skipped);
        _weights?.Read(batch.EdgeWeights.AsSpan(start, (int)count), skipped);
        Advance();
        return start + (int)count;
    }

    public void Dispose()
    {
        _nodes.Dispose();
        _targets.Dispose();
        _weights?.Dispose();
    }

    private void Open(ulong key)
    {
        Close();
        _nodes.Write(
            Keys is null ? key - _key
            : Keys.Count == 0 ? 0u
            : 1
        );
        Keys?.Append(key);
        _key = key;
        _firstArc = ArcCount;
        _earlier = 0;
        _isOpen = true;
    }

    private void Close()
    {
        if (_isOpen)
        {
            _nodes.Write([(ulong)_earlier, (ulong)(ArcCount - _firstArc - _earlier)]);
            _isOpen = false;
        }
    }

    private void Advance()
    {
        NextNode = _nodes.TryRead(out ulong step) ? NextNode + (long)step : long.MaxValue;
        _nodes.TryRead(out ulong earlier);
        _nodes.TryRead(out ulong later);
        (_earlier, _later) = ((long)earlier, (long)later);
    }

    /// <summary>The lists as a struct, which the sorter's loop calls directly.</summary>
    public readonly record struct Sink(SortedLists Lists) : IPairSink
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(in Pair pair) => Lists.Add(in pair);
    }
}
