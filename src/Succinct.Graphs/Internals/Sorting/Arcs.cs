using Succinct.IO.Internals.Sorting;

namespace Succinct.Graphs.Internals.Sorting;

/// <summary>One end's view of an edge, sorted by <see cref="From"/> and then <see cref="To"/>.</summary>
internal interface IArc<TSelf> : ISortKey
{
    ulong From { get; }

    ulong To { get; }

    long Weight { get; }

    /// <summary>1 if the input named the ends the other way round, else 0.</summary>
    int Reversed { get; }

    static abstract TSelf Create(ulong from, ulong to, long weight, int reversed);
}

/// <summary>An unweighted arc between keys below 2^31: <c>| from (32) | to (31) | reversed (1) |</c>.</summary>
internal readonly record struct NarrowArc(ulong High) : IArc<NarrowArc>
{
    public const ulong MaxKey = int.MaxValue;

    public ulong Low => 0;

    public ulong From => High >> 32;

    public ulong To => (uint)High >> 1;

    public long Weight => 1;

    public int Reversed => (int)High & 1;

    public static NarrowArc Create(ulong from, ulong to, long weight, int reversed) =>
        new((from << 32) | (to << 1) | (uint)reversed);
}

internal readonly record struct WideArc(ulong From, ulong To, long WeightAndReversed) : IArc<WideArc>
{
    public ulong High => From;

    public ulong Low => To;

    public long Weight => WeightAndReversed >> 1;

    public int Reversed => (int)WeightAndReversed & 1;

    public static WideArc Create(ulong from, ulong to, long weight, int reversed) => new(from, to, (weight << 1) + reversed);
}
