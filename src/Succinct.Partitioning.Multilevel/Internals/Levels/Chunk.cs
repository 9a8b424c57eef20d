using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Levels;

/// <summary>Some nodes with their lists, unpacked. It is the unit in which levels are stored and swept.</summary>
internal sealed class Chunk(Arena arena, int nodeCapacity, int arcCapacity)
{
    /// <summary>The first node, where the nodes are consecutive.</summary>
    public int First { get; set; }

    public int Count { get; set; }

    /// <summary>Node i's arcs run from <c>Offsets[i]</c> to <c>Offsets[i + 1]</c>.</summary>
    public ArenaArray<int> Offsets { get; } = arena.Take(nodeCapacity + 1, 0);

    public ArenaArray<long> NodeWeights { get; } = arena.Take<long>(nodeCapacity);

    public ArenaArray<int> Targets { get; } = arena.Take<int>(arcCapacity);

    public ArenaArray<long> EdgeWeights { get; } = arena.Take<long>(arcCapacity);

    public int ArcCount
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Offsets[Count];
    }

    public static long ArenaBytesFor(int nodes, int arcs) =>
        Arena.BytesFor<int>(nodes + 1) + Arena.BytesFor<long>(nodes) + Arena.BytesFor<int>(arcs) + Arena.BytesFor<long>(arcs);

    public static int NodesFor(int chunkArcs) => chunkArcs / 8;

    public static int LoadedArcsFor(int chunkArcs) => chunkArcs + (2 * NodesFor(chunkArcs));

    /// <summary>The most that a chunk takes when packed, with room for a column and a header of the caller's.</summary>
    public static int BytesFor(int nodes, int arcs) =>
        (16 * nodes) + (12 * arcs) + (5 * Column.HeaderBytes) + 32 + Column.Padding;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> TargetsOf(int index) => Targets.Between(Offsets[index], Offsets[index + 1]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<long> WeightsOf(int index) => EdgeWeights.Between(Offsets[index], Offsets[index + 1]);

    /// <summary>Closes a node whose arcs were written after the last one's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndNode(long weight, int degree)
    {
        NodeWeights[Count] = weight;
        Offsets[Count + 1] = Offsets[Count] + degree;
        Count++;
    }

    public void Pack(ref Span<byte> bytes)
    {
        MemoryMarshal.Write(bytes, Count);
        bytes = bytes[sizeof(int)..];
        Column.Write<int>(Offsets.Between(1, Count + 1), ref bytes);
        Column.Write<long>(NodeWeights.Between(0, Count), ref bytes);
        Column.Write<int>(Targets.Between(0, ArcCount), ref bytes);
        Column.Write<long>(EdgeWeights.Between(0, ArcCount), ref bytes);
    }

    public void Unpack(ref Span<byte> bytes)
    {
        Count = MemoryMarshal.Read<int>(bytes);
        bytes = bytes[sizeof(int)..];
        Column.Read(ref bytes, Offsets.Between(1, Count + 1));
        Column.Read(ref bytes, NodeWeights.Between(0, Count));
        Column.Read(ref bytes, Targets.Between(0, ArcCount));
        Column.Read(ref bytes, EdgeWeights.Between(0, ArcCount));
    }
}
