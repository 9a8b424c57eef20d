namespace Succinct.Partitioning.Internals.Buffered;

/// <summary>An arc of the buffer's model. Its weight guides choices and is never reported, so a float will do.</summary>
internal struct BufferArc(int target, float weight)
{
    public int Target = target;
    public float Weight = weight;
}

/// <summary>The buffer's graph at one grain. Its arrays serve buffer after buffer.</summary>
/// <remarks>
/// A target below <c>k</c> is a block: a fixed node that stands for all the nodes outside the buffer that are in it.
/// Node i of the level is the target <c>k + i</c>. All levels keep their arcs in one array, finest first.
/// </remarks>
internal sealed class BufferLevel
{
    public int Count { get; set; }

    /// <summary>Node i's arcs run from <c>Offsets[i]</c> to <c>Offsets[i + 1]</c>.</summary>
    public int[] Offsets { get; private set; } = [];

    public long[] Weights { get; private set; } = [];

    /// <summary>Each node's node in the next coarser level, which never has a higher number.</summary>
    public int[] Parents { get; private set; } = [];

    public int ArcEnd => Offsets[Count];

    public void Reserve(int count)
    {
        if (Offsets.Length <= count)
        {
            int capacity = count + (count >> 3) + 1;
            (Offsets, Weights, Parents) = (new int[capacity], new long[capacity], new int[capacity]);
        }
    }
}
