using Succinct.Partitioning.Model.Internals;

namespace Succinct.Partitioning.Multilevel.Internals.Initial;

/// <summary>Consecutive blocks of a problem, taken together as the blocks of a smaller one.</summary>
internal sealed class BlockGroups
{
    /// <summary>The share of its blocks' slack that a group may use. The rest is for splitting it.</summary>
    private const double SlackShare = 0.25;

    public BlockGroups(Problem whole, int count)
    {
        Whole = whole;
        Count = count;
        long[] limits = new long[count];
        long[] leasts = new long[count];
        double fairShare = whole.NodeWeight / Math.Max(1, whole.Limits.SumOf(0, whole.BlockCount));
        for (int group = 0; group < count; group++)
        {
            double most = whole.Limits.SumOf(FirstOf(group), FirstOf(group + 1));
            long least = whole.Limits.LeastOf(FirstOf(group), FirstOf(group + 1));
            double fair = most * fairShare;
            limits[group] = (long)Math.Min(whole.NodeWeight, Math.Ceiling(fair + (SlackShare * (most - fair))));
            leasts[group] = least == 0 ? 0 : (long)(fair - (SlackShare * (fair - least)));
        }

        Grouped = new Problem(whole.Header, new BlockLimits(limits, leasts), whole.Options);
    }

    public int Count { get; }

    public Problem Whole { get; }

    public Problem Grouped { get; }

    /// <summary>The first block of a group, which is never less than the group's own number.</summary>
    public int FirstOf(int group) => (int)((long)group * Whole.BlockCount / Count);
}
