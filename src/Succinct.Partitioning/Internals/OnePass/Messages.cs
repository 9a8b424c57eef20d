using Succinct.IO.Internals.Sorting;

namespace Succinct.Partitioning.Internals.OnePass;

/// <summary>Tells a later node the block of a neighbour. Its <see cref="ISortKey.High"/> is that node.</summary>
internal interface IMessage<TSelf> : ISortKey
{
    int Block { get; }

    long Weight { get; }

    static abstract TSelf Create(long target, int block, long weight);
}

/// <summary>An unweighted message: <c>| target (42) | block (22) |</c>.</summary>
internal readonly record struct NarrowMessage(ulong Bits) : IMessage<NarrowMessage>
{
    public const long MaxNodes = 1L << 41;

    private const int BlockBits = 22;

    public ulong High => Bits >> BlockBits;

    public ulong Low => 0;

    public int Block => (int)Bits & ((1 << BlockBits) - 1);

    public long Weight => 1;

    public static NarrowMessage Create(long target, int block, long weight) => new(((ulong)target << BlockBits) | (uint)block);
}

internal readonly record struct WideMessage(ulong High, int Block, long Weight) : IMessage<WideMessage>
{
    public ulong Low => 0;

    public static WideMessage Create(long target, int block, long weight) => new((ulong)target, block, weight);
}
