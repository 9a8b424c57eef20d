using System.Runtime.CompilerServices;

namespace Succinct.Partitioning.Multilevel.Internals.Memory;

/// <summary>A binary heap of nodes, highest gain first. Among equals it leans to the newest, which keeps a search local.</summary>
/// <param name="entries">Room for every node that may be queued at once.</param>
/// <param name="places">For each node its place in a heap, or -1. Queues of different nodes may share it.</param>
internal sealed class GainQueue(ArenaArray<GainQueue.Entry> entries, ArenaArray<int> places)
{
    public int Count { get; private set; }

    public int Top => entries[0].Node;

    public int TopGain => entries[0].Gain;

    public bool Contains(int node) => places[node] >= 0;

    /// <summary>Adds a node, or changes its gain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int node, int gain)
    {
        int place = places[node];
        if (place >= 0 && gain < entries[place].Gain)
        {
            Sink(place, new Entry(gain, node));
            return;
        }

        ArenaArray<Entry> heap = entries;
        for (place = place < 0 ? Count++ : place; place > 0 && heap[(place - 1) >> 1].Gain <= gain; place = (place - 1) >> 1)
        {
            Put(place, heap[(place - 1) >> 1]);
        }

        Put(place, new Entry(gain, node));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Pop()
    {
        int top = Top;
        Sink(0, entries[--Count]);
        places[top] = -1;
        return top;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Clear()
    {
        foreach (Entry entry in entries.Between(0, Count))
        {
            places[entry.Node] = -1;
        }

        Count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sink(int place, Entry entry)
    {
        ArenaArray<Entry> heap = entries;
        for (int child; (child = (2 * place) + 1) < Count; place = child)
        {
            child += (int)((ulong)((long)heap[child].Gain - heap[Math.Min(child + 1, Count - 1)].Gain) >> 63);
            if (heap[child].Gain <= entry.Gain)
            {
                break;
            }

            Put(place, heap[child]);
        }

        Put(place, entry);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(int place, Entry entry)
    {
        entries[place] = entry;
        places[entry.Node] = place;
    }

    internal readonly record struct Entry(int Gain, int Node);
}
