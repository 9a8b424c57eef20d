namespace Succinct.Partitioning;

/// <summary>How one of the things that are balanced is spread over the blocks. Immutable, and so thread-safe.</summary>
public sealed class BlockLoad
{
    internal BlockLoad(string name, long[] weights, IReadOnlyList<long> limits)
    {
        Name = name;
        Weights = Array.AsReadOnly(weights);
        Limits = limits;
        for (int block = 1; block < weights.Length; block++)
        {
            FullestBlock =
                (Int128)weights[block] * limits[FullestBlock] > (Int128)weights[FullestBlock] * limits[block]
                    ? block
                    : FullestBlock;
        }
    }

    /// <summary>What is weighed: <c>nodes</c>, <c>edges</c>, or <c>weight 2</c> and so on.</summary>
    public string Name { get; }

    /// <summary>What each block has of it.</summary>
    public IReadOnlyList<long> Weights { get; }

    /// <summary>The most that each block may have: ⌈(1 + ε) · W · share / Σ shares⌉, computed exactly.</summary>
    public IReadOnlyList<long> Limits { get; }

    /// <summary>The block that has the most for its limit.</summary>
    public int FullestBlock { get; }

    /// <summary>Whether every block keeps to its limit.</summary>
    public bool IsBalanced => Weights[FullestBlock] <= Limits[FullestBlock];
}
