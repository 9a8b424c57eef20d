using System.IO.Compression;
using System.Text;
using Succinct.Graphs;
using Succinct.Partitioning;

namespace Succinct.Tests.Partitioning;

public sealed class CheckpointTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private StreamCpiOptions Options =>
        new()
        {
            CheckpointPath = _folder["state"],
            CheckpointInterval = TimeSpan.Zero,
            Threads = 1,
        };

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("rgg:n=2^16,degree=12", null)]
    [InlineData("rdg:n=2^16", null)]
    [InlineData("rhg:n=2^16,degree=8", 5000L)]
    [InlineData("ba:n=2^16,degree=7", 5000L)]
    public void A_generator_goes_on_from_a_checkpoint_that_is_cut_anywhere(string graph, long? budget) =>
        AssertResumes(() => GraphGenerator.Parse(graph), Options with { MemoryBudget = budget });

    [Theory]
    [InlineData("plain", false)]
    [InlineData("plain", true)]
    [InlineData("marked", false)]
    [InlineData("crlf", false)]
    [InlineData("utf16", false)]
    [InlineData("gzip", true)]
    [InlineData("parhip", false)]
    [InlineData("parhip", true)]
    public void A_file_goes_on_from_a_checkpoint_that_is_cut_anywhere(string form, bool isWeighted)
    {
        using var written = new MemoryStream();
        GraphWriter.Write(
            TestGraph.Random(new Random(3), 30_000, isWeighted, isWeighted).ToNodes(),
            written,
            form == "parhip" ? GraphFormat.Parhip : GraphFormat.Metis
        );
        string text = Encoding.Latin1.GetString(written.ToArray());
        byte[] bytes = form switch
        {
            "marked" => Encoding.UTF8.GetBytes("\uFEFF" + text),
            "crlf" => Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r\n")),
            "utf16" => Encoding.Unicode.GetBytes("\uFEFF" + text),
            "gzip" => Gzip(written.ToArray()),
            _ => written.ToArray(),
        };
        AssertResumes(() => GraphReader.Open(new MemoryStream(bytes)), Options);
    }

    [Fact]
    public void A_run_that_outgrew_its_memory_limit_goes_on_under_its_budget()
    {
        const string Graph = "ba:n=2^17,degree=4";
        var least = Assert.Throws<ArgumentException>(() =>
            StreamCpiPartitioner.Partition(GraphGenerator.Parse(Graph), 9, new StreamCpiOptions { MemoryLimit = 0 })
        );
        AssertResumes(() => GraphGenerator.Parse(Graph), Options with { MemoryLimit = (long)least.Data["MemoryLimit"]! + 9000 });
    }

    [Fact]
    public void Another_graph_other_options_and_a_foreign_file_are_refused_and_left_as_they_are()
    {
        Run("4 2\n2\n1\n4\n3\n", 2, Options);
        byte[] before = File.ReadAllBytes(_folder["state"]);
        Assert.Contains("another graph", Assert.Throws<InvalidDataException>(() => Run("4 2\n3\n4\n1\n2\n", 2, Options)).Message);
        Assert.Contains("for 2 blocks", Assert.Throws<InvalidDataException>(() => Run("4 2\n2\n1\n4\n3\n", 3, Options)).Message);
        Assert.Contains(
            "other options",
            Assert.Throws<InvalidDataException>(() => Run("4 2\n2\n1\n4\n3\n", 2, Options with { Kappa = 2 })).Message
        );
        Assert.Equal(before, File.ReadAllBytes(_folder["state"]));
        File.WriteAllText(_folder["state"], "my thesis");
        Assert.Contains("no checkpoint", Assert.Throws<InvalidDataException>(() => Run("4 2\n2\n1\n4\n3\n", 2, Options)).Message);
        Assert.Equal("my thesis", File.ReadAllText(_folder["state"]));
    }

    [Fact]
    public void What_cannot_be_resumed_is_refused_before_it_is_read()
    {
        Assert.Throws<NotSupportedException>(() => Run("a,b\nb,c\nc,\"", 2, Options));
        Assert.Throws<ArgumentException>(() => Run("", 2, Options with { Passes = 2 }));
        Assert.Throws<ArgumentException>(() => HashingPartitioner.Partition(GraphGenerator.Parse("rdg:n=9"), 2, Options));
        Assert.Throws<ArgumentException>(() =>
            MultilevelPartitioner.Partition(new MemoryStream(), 2, new MultilevelOptions { CheckpointPath = _folder["state"] })
        );
        Assert.Empty(_folder.Names);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_cancelled_run_writes_a_last_checkpoint_and_the_next_says_where_it_goes_on(int threads)
    {
        const string Graph = "rgg:n=2^19,degree=16";
        StreamCpiOptions options = Options with { CheckpointInterval = TimeSpan.FromDays(1), Threads = threads };
        using var cancellation = new CancellationTokenSource();
        var cancelled = new Reports(cancellation.Cancel);
        var thrown = Assert.Throws<OperationCanceledException>(() =>
            StreamCpiPartitioner.Partition(GraphGenerator.Parse(Graph), 4, options, cancelled, cancellation.Token)
        );
        Assert.Equal(cancellation.Token, thrown.CancellationToken);

        var resumed = new Reports(() => { });
        PartitionResult result = StreamCpiPartitioner.Partition(GraphGenerator.Parse(Graph), 4, options, resumed);
        Assert.InRange(result.ResumedNodeCount, cancelled[0].NodesDone, result.NodeCount - 1);
        Assert.InRange(result.ResumedEdgeCount, 1, result.EdgeCount - 1);
        Assert.Equal((result.ResumedNodeCount, result.ResumedNodeCount), (resumed[0].NodesDone, resumed[0].NodesResumed));
        Assert.Equal(StreamCpiPartitioner.Partition(GraphGenerator.Parse(Graph), 4).Blocks(), result.Blocks());
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.999)]
    public void A_damaged_checkpoint_is_named_and_changes_no_block(double place)
    {
        const string Graph = "rgg:n=2^16,degree=12";
        PartitionResult whole = StreamCpiPartitioner.Partition(GraphGenerator.Parse(Graph), 9, Options);
        byte[] bytes = File.ReadAllBytes(_folder["state"]);
        bytes[(int)(place * bytes.Length)] ^= 1;
        File.WriteAllBytes(_folder["state"], bytes);
        PartitionResult again = StreamCpiPartitioner.Partition(GraphGenerator.Parse(Graph), 9, Options);
        Assert.Contains($"'{_folder["state"]}' is damaged at byte", Assert.Single(again.Warnings));
        Assert.Equal(whole.Blocks(), again.Blocks());
    }

    [Fact]
    public void A_golden_checkpoint_is_gone_on_from()
    {
        const string Graph = "rgg:n=20000,degree=8";
        File.Copy(GoldenFiles.PathOf("checkpoint-v4.bin"), _folder["state"]);
        Assert.Equal(
            StreamCpiPartitioner.Partition(GraphGenerator.Parse(Graph), 4, new StreamCpiOptions { Kappa = 20 }).Blocks(),
            StreamCpiPartitioner.Partition(GraphGenerator.Parse(Graph), 4, Options with { Kappa = 20 }).Blocks()
        );
    }

    private static PartitionResult Run(string graph, int k, StreamCpiOptions options) =>
        StreamCpiPartitioner.Partition(new MemoryStream(Encoding.UTF8.GetBytes(graph)), k, options);

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    /// <summary>A run that is killed leaves a start of the file that a whole run leaves.</summary>
    private void AssertResumes(Func<NodeStream> open, StreamCpiOptions options)
    {
        var expected = Outcome(options with { CheckpointPath = null });
        Assert.Equal(expected, Outcome(options));
        foreach (double share in (double[])[1, 0.9, 0.6, 0.3])
        {
            byte[] whole = File.ReadAllBytes(_folder["state"]);
            File.WriteAllBytes(_folder["state"], whole[..(int)(share * whole.Length)]);
            Assert.Equal(expected, Outcome(options with { Threads = share > 0.7 ? 1 : 2 }));
        }

        (string, long, long, long, string) Outcome(StreamCpiOptions own)
        {
            using var output = new MemoryStream();
            using NodeStream nodes = open();
            PartitionResult result = StreamCpiPartitioner.Partition(nodes, 9, own with { Output = output });
            return (
                Encoding.ASCII.GetString(output.ToArray()),
                result.EdgeCut,
                result.EdgeCount,
                result.StoreBytes,
                string.Concat(result.Warnings)
            );
        }
    }

    private sealed class Reports(Action onReport) : List<PartitionProgress>, IProgress<PartitionProgress>
    {
        public void Report(PartitionProgress value)
        {
            Add(value);
            onReport();
        }
    }
}
