using Succinct.Partitioning.Multilevel.Internals.Memory;
using Succinct.Partitioning.Multilevel.Internals.Refining;

namespace Succinct.Tests.Multilevel.Memory;

public sealed class TallyTests
{
    [SeededProperty(30)]
    public void Both_tallies_sum_by_label_in_the_order_of_first_appearance(int seed)
    {
        var random = new Random(seed);
        using var arena = new Arena(1 << 20);
        var hashed = new LabelTally(arena, capacity: 512);
        var direct = new BlockTally(arena, k: 5000);
        for (int round = 0; round < 10; round++)
        {
            int bound = random.Pick(1, 20, 5000);
            int[] labels = [.. Enumerable.Range(0, random.Next(513)).Select(_ => random.Next(bound))];
            long[] weights = [.. labels.Select(_ => (long)random.Next(1, 1000))];
            (int, long)[] model =
            [
                .. labels.Zip(weights).GroupBy(arc => arc.First).Select(group => (group.Key, group.Sum(arc => arc.Second))),
            ];
            hashed.Start(labels.Length);
            hashed.AddAll(labels, weights);
            direct.Restart();
            foreach ((int label, long weight) in labels.Zip(weights))
            {
                direct.Add(label, (int)weight);
            }

            Assert.Equal(model, Enumerable.Range(0, hashed.Count).Select(hashed.Take).ToArray());
            Assert.Equal(
                model,
                Enumerable.Range(0, direct.Count).Select(direct.Take).Select(arc => (arc.Target, (long)arc.Weight)).ToArray()
            );
        }
    }
}
