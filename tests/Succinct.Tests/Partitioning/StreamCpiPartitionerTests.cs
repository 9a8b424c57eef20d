using System.Text;
using Succinct.Graphs;
using Succinct.Partitioning;

namespace Succinct.Tests.Partitioning;

public sealed class StreamCpiPartitionerTests
{
    [SeededProperty(300)]
    public void Equals_the_naive_algorithm(int seed)
    {
        var random = new Random(seed);
        TestGraph graph = TestGraph.Random(random, random.Pick(1, 5, 60, 900), random.Next(3) == 0, random.Next(3) == 0);
        int k = random.Pick(1, 2, 3, 7, 32, 70, 300);
        var options = new StreamCpiOptions
        {
            Kappa = random.Pick(1, 1, 1.5, 20, 1e9),
            RunCost = random.Pick(0, 0, 0.1, 2),
            ImbalancePercent = random.Pick(0, 3, 3, 50, 1000),
            Score = random.Pick(BlockScore.Fennel, BlockScore.Fennel, BlockScore.Ldg),
        };
        PartitionResult result = StreamCpiPartitioner.Partition(graph.ToNodes(), k, options);
        Assert.Equal(NaiveFennel.Partition(graph, k, options), result.Blocks());
        result.AssertFiguresHold(graph);
    }

    [SeededProperty(8)]
    public void Every_store_and_thread_count_gives_the_naive_partition_of_a_large_graph(int seed)
    {
        var random = new Random(seed);
        TestGraph graph = TestGraph.Random(random, 70_000, edgeWeights: random.Next(4) == 0);
        int k = random.Pick(2, 5, 40);
        var options = new StreamCpiOptions { Kappa = random.Pick(1, 20) };
        int[] expected = NaiveFennel.Partition(graph, k, options);
        StreamCpiOptions[] variants =
        [
            .. Enum.GetValues<BlockStore>().Select(store => options with { Store = store }),
            options with
            {
                BatchSize = 1000,
            },
            options with
            {
                Store = BlockStore.External,
                QueueMemory = 1 << 16,
            },
            options with
            {
                Threads = 1,
            },
        ];
        string text = graph.ToMetis();
        long cut = graph.CutOf(expected);
        Assert.All(variants, variant =>
        {
            PartitionResult result = StreamCpiPartitioner.Partition(TestGraph.Text(text), k, variant);
            Assert.True(expected.SequenceEqual(result.Blocks()));
            Assert.Equal(cut, result.EdgeCut);
        });
    }

    [Theory]
    [InlineData(257)]
    [InlineData(65_537)]
    public void The_array_store_widens_with_k(int k)
    {
        TestGraph graph = TestGraph.Random(new Random(k), 70_000);
        Assert.Equal(
            StreamCpiPartitioner.Partition(graph.ToNodes(), k).Blocks(),
            FennelPartitioner.Partition(graph.ToNodes(), k).Blocks()
        );
    }

    [SeededProperty(40)]
    public void Pushing_nodes_gives_the_same_partition(int seed)
    {
        var random = new Random(seed);
        TestGraph graph = TestGraph.Random(random, random.Pick(3, 2000, 2000, 40_000), random.Next(2) == 0, random.Next(2) == 0);
        var options = new StreamCpiOptions { Kappa = random.Pick(1, 20) };
        var partitioner = new IncrementalPartitioner(graph.Header, 6, options);
        int[] blocks =
        [
            .. graph.Lists.Select(
                (list, node) =>
                    partitioner.Assign([.. list.Keys], graph.Weights[node], graph.HasEdgeWeights ? [.. list.Values] : [])
            ),
        ];
        Assert.Equal(StreamCpiPartitioner.Partition(graph.ToNodes(), 6, options).Blocks(), blocks);
        Assert.Equal(blocks[0], partitioner.BlockOf(0));
        partitioner.Complete().AssertFiguresHold(graph);
    }

    [Fact]
    public void Pushing_refuses_nodes_that_disagree_with_the_header()
    {
        var partitioner = new IncrementalPartitioner(new GraphHeader(2, 1), 2);
        Assert.Throws<GraphFormatException>(() => partitioner.Assign([2]));
        Assert.Throws<GraphFormatException>(() => partitioner.Assign([1], weight: 2));
        partitioner.Assign([1]);
        Assert.Throws<GraphFormatException>(partitioner.Complete);
        partitioner.Assign([0]);
        Assert.Throws<GraphFormatException>(() => partitioner.Assign([]));
        Assert.Equal(1, partitioner.Complete().EdgeCut);
    }

    [Fact]
    public void The_baselines_follow_their_formulas()
    {
        TestGraph graph = TestGraph.Random(new Random(3), 1000, edgeWeights: true);
        PartitionResult hashing = HashingPartitioner.Partition(graph.ToNodes(), 7);
        PartitionResult range = RangePartitioner.Partition(TestGraph.Text(graph.ToMetis()), 7);
        Assert.Equal(Enumerable.Range(0, 1000).Select(node => node % 7), hashing.Blocks());
        Assert.Equal(Enumerable.Range(0, 1000).Select(node => node * 7 / 1000), range.Blocks());
        Assert.Equal(
            NaiveFennel.Partition(graph, 7, new() { Score = BlockScore.Ldg }),
            LdgPartitioner.Partition(graph.ToNodes(), 7).Blocks()
        );
        hashing.AssertFiguresHold(graph);
        range.AssertFiguresHold(graph);
    }

    [Fact]
    public void The_limit_is_exact() =>
        Assert.Equal(103, StreamCpiPartitioner.Partition(new TestGraph(400).ToNodes(), 4).BlockLimit);

    [Fact]
    public void Finishes_unbalanced_when_a_node_outweighs_the_limit() =>
        Assert.False(StreamCpiPartitioner.Partition(TestGraph.Text("2 1 10\n100 2\n1 1\n"), 2).IsBalanced);

    [Fact]
    public void A_weighted_pipe_needs_its_totals_and_holds_them_to_the_truth()
    {
        byte[] bytes = "2 1 1\n2 7\n1 7\n"u8.ToArray();
        Assert.Contains("total edge weight", Assert.Throws<NotSupportedException>(() => Partition(null)).Message);
        Assert.Throws<GraphFormatException>(() => Partition(8));
        Assert.Equal(7, Partition(7).EdgeCut);

        PartitionResult Partition(long? total) =>
            StreamCpiPartitioner.Partition(new TrickleStream(bytes), 2, new() { Input = new() { TotalEdgeWeight = total } });
    }

    [Fact]
    public void Refuses_senseless_arguments()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => StreamCpiPartitioner.Partition(Stream.Null, 0));
        Assert.Throws<ArgumentOutOfRangeException>(() => StreamCpiPartitioner.Partition(Stream.Null, int.MaxValue));
        Assert.Throws<ArgumentOutOfRangeException>(() => new StreamCpiOptions { Kappa = 0.5 });
        Assert.Throws<ArgumentOutOfRangeException>(() => new StreamCpiOptions { Kappa = double.NaN });
        Assert.Throws<ArgumentOutOfRangeException>(() => new StreamCpiOptions { ImbalancePercent = -1 });
        Assert.Throws<ArgumentOutOfRangeException>(() => new StreamCpiOptions { BatchSize = 0 });
    }

    [Fact]
    public void Writes_output_reports_progress_and_leaves_the_stream_open()
    {
        using MemoryStream input = TestGraph.Text(TestGraph.Random(new Random(1), 5000).ToMetis());
        using var output = new MemoryStream();
        double fraction = 0;
        PartitionResult result = StreamCpiPartitioner.Partition(
            input,
            12,
            new() { Output = output },
            new Listener(progress => fraction = progress.Fraction)
        );
        Assert.Equal(string.Concat(result.Blocks().Select(block => $"{block}\n")), Encoding.UTF8.GetString(output.ToArray()));
        Assert.Equal(output.ToArray(), Patterns.Bytes(stream => result.WriteText(stream)));
        Assert.True(input.CanRead && fraction == 1);
    }

    [Fact]
    public void Stops_when_cancelled()
    {
        using var source = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() =>
            StreamCpiPartitioner.Partition(new Isolated(1L << 40), 2, null, new Listener(_ => source.Cancel()), source.Token)
        );
    }

    [Fact]
    public void A_cancelled_external_store_leaves_no_file_and_no_handle()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs /proc");
        using var folder = new TempFolder();
        using var source = new CancellationTokenSource();
        using NodeStream nodes = GraphGenerator.BarabasiAlbert(200_000, 8);
        var options = new StreamCpiOptions
        {
            Store = BlockStore.External,
            QueueMemory = 1 << 16,
            Input = new() { TempFolder = folder.Root },
        };
        int openAtCancel = 0;
        var listener = new Listener(_ =>
        {
            openAtCancel = OpenFiles();
            source.Cancel();
        });
        Assert.Throws<OperationCanceledException>(() =>
            StreamCpiPartitioner.Partition(nodes, 4, options, listener, source.Token)
        );
        Assert.Equal((true, 0), (openAtCancel > 2, OpenFiles()));
        Assert.Empty(folder.Names);

        int OpenFiles() =>
            new DirectoryInfo("/proc/self/fd").GetFileSystemInfos().Count(file => file.LinkTarget?.Contains(folder.Root) == true);
    }

    [Fact]
    public void A_fault_on_the_reading_thread_reaches_the_caller()
    {
        string text = TestGraph.Random(new Random(1), 60_000).ToMetis();
        Assert.Equal(
            60_001,
            Assert.Throws<GraphFormatException>(() => StreamCpiPartitioner.Partition(TestGraph.Text(text[..^1] + " x\n"), 2)).Line
        );
    }

    internal sealed class Listener(Action<PartitionProgress> action) : IProgress<PartitionProgress>
    {
        public void Report(PartitionProgress value) => action(value);
    }

    private sealed class Isolated(long count) : NodeStream
    {
        public override GraphHeader Header { get; } = new(count, 0);

        protected override void Fill(NodeBatch batch)
        {
            while (!batch.IsFull)
            {
                batch.Add([]);
            }
        }
    }
}
