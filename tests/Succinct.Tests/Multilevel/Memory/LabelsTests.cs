using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Tests.Multilevel.Memory;

public sealed class LabelsTests
{
    [SeededProperty(40)]
    public void Labels_of_any_width_act_as_an_array(int seed)
    {
        var random = new Random(seed);
        using var arena = new Arena(1 << 16);
        int bound = random.Next(1, 1 << random.Next(1, 31));
        int[] model = new int[random.Next(1, 700)];
        var labels = new Labels(arena, model.Length, bound);
        for (int step = 0; step < 2000; step++)
        {
            int node = random.Next(model.Length);
            labels[node] = model[node] = random.Pick(bound - 1, random.Next(bound));
        }

        int[] read = new int[model.Length];
        labels.Copy(arena, model.Length).Gather([.. Enumerable.Range(0, model.Length)], read);
        Assert.Equal(model, read);
    }

    [SeededProperty(20)]
    public void A_node_set_ranks_its_members(int seed)
    {
        var random = new Random(seed);
        using var arena = new Arena(1 << 16);
        bool[] model = [.. Enumerable.Range(0, random.Pick(1, 64, 300)).Select(_ => random.Next(3) == 0)];
        var set = new NodeSet(arena, model.Length);
        for (int node = 0; node < model.Length; node++)
        {
            set.Add(node, model[node] ? 1 : 0);
        }

        Assert.Equal(model.Count(isMember => isMember), set.Number());
        Assert.All(Enumerable.Range(0, model.Length), node =>
            Assert.Equal((model[node], model[..node].Count(isMember => isMember)), (set.Contains(node), set.Rank(node)))
        );
    }
}
