using System.Runtime.CompilerServices;

namespace Succinct.Graphs.Internals.Sorting;

/// <summary>All that the input said of one pair of nodes, seen from one of them.</summary>
/// <param name="From">The key of this end.</param>
/// <param name="To">The key of the other end.</param>
/// <param name="Forward">How often the pair was listed in this order.</param>
/// <param name="Backward">How often in the other.</param>
/// <param name="Weight">The largest weight given, or their sum where they add up.</param>
/// <param name="WeightsDiffer">Whether another weight was given too.</param>
internal readonly record struct Pair(ulong From, ulong To, long Forward, long Backward, long Weight, bool WeightsDiffer);

internal interface IPairSink
{
    void Add(in Pair pair);
}

/// <summary>Joins sorted arcs between the same two nodes into pairs, for a sink.</summary>
internal struct Pairing<TArc, TSink>(TSink sink, bool addsWeights)
    where TArc : unmanaged, IArc<TArc>
    where TSink : struct, IPairSink
{
    private TSink _sink = sink;
    private TArc _open;
    private long _count;
    private long _backward;
    private long _weight;
    private bool _weightsDiffer;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(TArc arc)
    {
        if (((arc.From ^ _open.From) | (arc.To ^ _open.To)) == 0 && _count > 0)
        {
            _count++;
            _backward += arc.Reversed;
            _weightsDiffer |= !addsWeights && arc.Weight != _weight;
            _weight = addsWeights ? Math.Min(_weight + arc.Weight, GraphHeader.MaxTotal + 1) : Math.Max(_weight, arc.Weight);
            return;
        }

        Close();
        _open = arc;
        _count = 1;
        _backward = arc.Reversed;
        _weight = arc.Weight;
        _weightsDiffer = false;
    }

    public TSink Finish()
    {
        Close();
        return _sink;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Close()
    {
        if (_count > 0)
        {
            _sink.Add(new Pair(_open.From, _open.To, _count - _backward, _backward, _weight, _weightsDiffer));
        }
    }
}
