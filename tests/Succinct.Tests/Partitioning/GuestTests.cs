using Succinct.Graphs;
using Succinct.Partitioning;
using Succinct.Tests.RunLength;

namespace Succinct.Tests.Partitioning;

/// <summary>What a library owes the process that it runs in. The collector is watched, so no other test runs meanwhile.</summary>
[Collection<Alone>]
public sealed class GuestTests
{
    private const string Edges = "a,b\nb,c\nc,d\nd,a\n";

    [Fact]
    public void A_memory_limit_forces_no_collection_and_tells_the_host_instead()
    {
        int releases = 0;
        var input = new GraphReadOptions { OnMemoryReleased = () => releases++ };
        GC.Collect();
        int collections = GC.CollectionCount(GC.MaxGeneration);
        Assert.True(GC.TryStartNoGCRegion(200 << 20));
        StreamCpiPartitioner.Partition(
            TestGraph.Text(Edges),
            2,
            new()
            {
                MemoryLimit = 64 << 20,
                Passes = 2,
                Input = input,
            }
        );
        MultilevelPartitioner.Partition(TestGraph.Text(Edges), 2, new() { MemoryLimit = 64 << 20, Input = input });
        Assert.InRange(GC.CollectionCount(GC.MaxGeneration) - collections, 0, 1);
        GC.EndNoGCRegion();
        Assert.NotEqual(0, releases);
    }
}
