using Succinct.Graphs.Internals.Sorting;
using Succinct.IO.Internals.Sorting;

namespace Succinct.Tests.IO;

public sealed class ExternalQueueTests
{
    [SeededProperty(30)]
    public void Sorts_keys_of_any_spread_through_any_number_of_merges(int seed)
    {
        var random = new Random(seed);
        int highBits = random.Pick(0, 3, 20, 62),
            lowBits = random.Pick(0, 8, 62);
        WideArc[] records =
        [
            .. Enumerable.Range(0, random.Pick(0, 30, 5000, 150_000)).Select(_ => new WideArc(Draw(highBits), Draw(lowBits), 0)),
        ];
        using var queue = new ExternalQueue<WideArc>(random.Pick(1 << 16, 1 << 20, 1 << 26), null);
        Array.ForEach(records, queue.Add);
        Assert.True(
            records.OrderBy(record => (record.From, record.To)).SequenceEqual(queue.Drain().SelectMany(chunk => chunk.ToArray()))
        );

        ulong Draw(int bits) => (ulong)random.NextInt64(1L << random.Pick(bits, bits / 2));
    }

    [SeededProperty(10)]
    public void Behaves_as_a_priority_queue(int seed)
    {
        var random = new Random(seed);
        using var queue = new ExternalQueue<NarrowArc>(1 << 16, null);
        List<ulong> model = [];
        for (ulong now = 0; now < 100_000; now += 1000)
        {
            for (int count = random.Pick(0, 5, 4000); count > 0; count--)
            {
                model.Add(now + (ulong)random.Next(random.Pick(10, 100_000)));
                queue.Add(new NarrowArc(model[^1]));
            }

            List<ulong> taken = [];
            while (queue.Take(new NarrowArc(now)) is { IsEmpty: false } chunk)
            {
                taken.AddRange(chunk.ToArray().Select(record => record.High));
            }

            Assert.True(model.Where(key => key <= now).Order().SequenceEqual(taken));
            model.RemoveAll(key => key <= now);
            Assert.InRange(queue.SizeInBytes, 0, 1 << 16);
        }
    }
}
