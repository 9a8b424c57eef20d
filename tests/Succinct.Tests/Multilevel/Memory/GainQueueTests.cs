using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Tests.Multilevel.Memory;

public sealed class GainQueueTests
{
    [SeededProperty(30)]
    public void Pops_a_highest_gain_as_a_dictionary_has_it(int seed)
    {
        var random = new Random(seed);
        using var arena = new Arena(1 << 16);
        var queue = new GainQueue(arena.Take<GainQueue.Entry>(100), arena.Take(100, -1));
        Dictionary<int, int> model = [];
        for (int step = 0; step < 2000; step++)
        {
            int node = random.Next(100);
            Assert.Equal((model.Count, model.ContainsKey(node)), (queue.Count, queue.Contains(node)));
            if (random.Next(300) == 0)
            {
                queue.Clear();
                model.Clear();
            }
            else if (random.Next(3) > 0 || model.Count == 0)
            {
                queue.Set(node, model[node] = random.Pick(random.Next(-9, 9), random.Next(int.MinValue, int.MaxValue)));
            }
            else
            {
                int highest = model.Values.Max();
                Assert.Equal(highest, queue.TopGain);
                Assert.True(model.Remove(queue.Pop(), out int gain) && gain == highest);
            }
        }
    }
}
