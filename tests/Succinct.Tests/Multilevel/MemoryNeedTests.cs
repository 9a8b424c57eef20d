using Succinct.Partitioning.Multilevel.Internals;
using Succinct.Partitioning.Multilevel.Internals.Coarsening;
using Succinct.Partitioning.Multilevel.Internals.Initial;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;
using Succinct.Partitioning.Multilevel.Internals.Refining;

namespace Succinct.Tests.Multilevel;

/// <summary>The memory plan adds up what each structure says that it needs, so each is held to its word.</summary>
public sealed class MemoryNeedTests
{
    private const int K = 100;

    [Fact]
    public void No_structure_takes_more_of_the_arena_than_it_says()
    {
        using var graph = new ImportedGraph(TestGraph.Grid(64, 64), K);
        (Context context, Level level, Arena arena) = (graph.Context, graph.Level, graph.Context.Arena);
        (int arcs, int n) = (context.ChunkArcs, level.NodeCount);
        var clusters = new Labels(arena, n, n);
        Check("Lane", Lane.BytesFor(arcs), () => new Lane(0, arena, arcs));
        Check("LabelTally", LabelTally.BytesFor(arcs), () => new LabelTally(arena, arcs));
        Check("NodeSet", n * NodeSet.BitsPerNode / 8, () => new NodeSet(arena, n));
        Check("LabelPropagation", LabelPropagation.BytesFor(arcs) + (n * LabelPropagation.BitsPerNode / 8), () =>
            new LabelPropagation(context, level, clusters, 9)
        );
        Check("BucketMerger", BucketMerger.BytesFor(arcs), () =>
            new BucketMerger(context, context[0], arena, [], keepsCutOff: false)
        );
        Check("Refiner", Refiner.BytesFor(n, K), () => new Refiner(context, graph.Problem, n, 0));
        Check("TwoWayFm", n * TwoWayFm.BytesPerNode, () => new TwoWayFm(arena, n, context.Random));

        void Check(string name, long said, Func<object> create)
        {
            using Arena.Scope scope = arena.Open();
            long free = arena.Free;
            create();
            Assert.True(free - arena.Free <= said, $"{name} takes {free - arena.Free} bytes, and says {said}.");
        }
    }

    [Fact]
    public void A_window_and_its_search_work_in_the_least_that_they_ask_for()
    {
        using var graph = new ImportedGraph(TestGraph.Grid(100, 100), K);
        Arena arena = graph.Context.Arena;
        var refiner = new Refiner(graph.Context, graph.Problem, graph.Level.NodeCount, 0);
        Labels blocks = refiner.Blocks;
        for (int node = 0; node < blocks.Count; node++)
        {
            blocks[node] = node % K;
        }

        refiner.Start(graph.Level);
        arena.Take<byte>(
            (int)(arena.Free - BoundaryWindow.BytesFor(graph.Context.ChunkArcs) - (blocks.Count * NodeSet.BitsPerNode / 8))
        );
        refiner.Refine(graph.Level, isFinest: true);
        Assert.True(refiner.IsBalanced);
    }
}
