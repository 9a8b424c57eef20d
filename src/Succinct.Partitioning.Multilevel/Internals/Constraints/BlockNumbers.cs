using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>Renumbers equal blocks, so that as much as possible is in its given block.</summary>
internal static class BlockNumbers
{
    /// <summary>The largest overlap chooses first.</summary>
    public static void MatchGiven(NodeAttributes attributes, Labels blocks, int k, Func<int, long> weightOf)
    {
        Dictionary<(int Block, int Given), long> overlaps = [];
        for (int node = 0; node < attributes.Count; node++)
        {
            // A start that has nothing in common with the blocks would fill the table with every pair.
            (int, int Given) pair = (blocks[node], attributes.GivenBlockOf(node));
            if (pair.Given >= 0 && (overlaps.TryGetValue(pair, out long sum) || overlaps.Count < 8192 + (8 * k)))
            {
                overlaps[pair] = sum + weightOf(node);
            }
        }

        int[] numbers = [.. Enumerable.Repeat(-1, k)];
        SortedSet<int> free = [.. Enumerable.Range(0, k)];
        foreach (
            ((int block, int given), _) in overlaps.OrderByDescending(overlap => overlap.Value).ThenBy(overlap => overlap.Key)
        )
        {
            numbers[block] = numbers[block] < 0 && free.Remove(given) ? given : numbers[block];
        }

        Queue<int> rest = new(free);
        numbers = Array.ConvertAll(numbers, number => number >= 0 ? number : rest.Dequeue());
        for (int node = 0; node < attributes.Count; node++)
        {
            blocks[node] = numbers[blocks[node]];
        }
    }
}
