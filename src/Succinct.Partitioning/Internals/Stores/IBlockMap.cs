namespace Succinct.Partitioning.Internals.Stores;

/// <summary>Tells a node's block. Implemented by structs, so that generic loops read them without a virtual call.</summary>
internal interface IBlockMap
{
    int this[long node] { get; }

    void CopyTo(long firstNode, Span<int> blocks)
    {
        for (int i = 0; i < blocks.Length; i++)
        {
            blocks[i] = this[firstNode + i];
        }
    }
}

/// <summary>A map that grows as nodes are assigned. The structs only point to their state, so copies and boxes share it.</summary>
internal interface IBlockStore : IBlockMap
{
    long SizeInBytes { get; }

    void Append(ReadOnlySpan<int> blocks);
}
