namespace Succinct.Partitioning.Model.Internals.Evaluation;

/// <summary>The weight of the edges between blocks. Many blocks are gathered into groups of consecutive ones.</summary>
internal sealed class Traffic
{
    private const int MostGroups = 64;

    private readonly long[] _weights;

    public Traffic(int k)
    {
        GroupSize = (k + MostGroups - 1) / MostGroups;
        GroupCount = (k + GroupSize - 1) / GroupSize;
        _weights = new long[GroupCount * GroupCount];
    }

    public int GroupSize { get; }

    public int GroupCount { get; }

    /// <summary>An edge between two blocks of one group has both its ends there.</summary>
    public long this[int group, int other] => _weights[(group * GroupCount) + other] / (group == other ? 2 : 1);

    /// <summary>Counts one end of a cut edge.</summary>
    public void Add(int block, int other, long weight) =>
        _weights[(block / GroupSize * GroupCount) + (other / GroupSize)] += weight;
}
