using Succinct.Graphs;

namespace Succinct.Tests.Graphs;

public sealed class ParhipTests
{
    [SeededProperty]
    public void Reads_every_version_from_a_file_or_a_pipe(int seed)
    {
        var random = new Random(seed);
        int version = random.Next(64);
        TestGraph graph = TestGraph.Random(random, random.Next(10) == 0 ? 6000 : random.Pick(1, 20, 200), (version & 2) == 0, (version & 1) == 0);
        byte[] bytes = Encode(graph, version);
        using Stream stream = random.Pick<Stream>(
            new MemoryStream(bytes),
            new TrickleStream(bytes),
            new MemoryStream(MetisReaderTests.Gzip(bytes))
        );
        Assert.Equal(graph.ToMetis(), TestGraph.Read(stream).ToMetis());
    }

    [SeededProperty(40)]
    public void What_is_written_is_the_plain_encoding(int seed)
    {
        var random = new Random(seed);
        int version = random.Next(4);
        TestGraph graph = TestGraph.Random(random, random.Next(10) == 0 ? 30_000 : random.Pick(1, 20, 200), (version & 2) == 0, (version & 1) == 0);
        Assert.True(
            Encode(graph, version)
                .SequenceEqual(Patterns.Bytes(stream => GraphWriter.Write(graph.ToNodes(), stream, GraphFormat.Parhip)))
        );
        byte[] metis = Patterns.Bytes(stream => GraphWriter.Write(graph.ToNodes(), stream, GraphFormat.Metis));
        Assert.Equal(graph.ToMetis(), TestGraph.Read(new MemoryStream(metis), new() { Format = GraphFormat.Metis }).ToMetis());
    }

    [Fact]
    public void Every_truncation_and_every_changed_byte_is_refused()
    {
        byte[] whole = Encode(TestGraph.Random(new Random(4), 9), 3);
        var options = new GraphReadOptions { Format = GraphFormat.Parhip };
        for (int index = 0; index < whole.Length; index++)
        {
            Assert.Contains("ParHIP", Faults.Of(new MemoryStream(whole[..index]), options).Cause);
            byte[] changed = [.. whole];
            changed[index] ^= 4;
            Faults.Of(new TrickleStream(changed, 64), options);
        }
    }

    private static byte[] Encode(TestGraph graph, int version) =>
        Patterns.Bytes(stream =>
        {
            long arcs = 2L * graph.Edges.Count(),
                offset = 24 + ((graph.NodeCount + 1) * Width(4));
            Write(0, [version, graph.NodeCount, arcs]);
            Write(4, [offset, .. graph.Lists.Select(list => offset += list.Count * Width(8))]);
            Write(8, graph.Lists.SelectMany(list => list.Keys));
            Write(16, graph.HasNodeWeights ? graph.Weights : []);
            Write(32, graph.HasEdgeWeights ? graph.Lists.SelectMany(list => list.Values) : []);

            int Width(int flag) => (version & flag) != 0 ? 4 : 8;

            void Write(int flag, IEnumerable<long> numbers) =>
                numbers.ToList().ForEach(number => stream.Write(BitConverter.GetBytes(number), 0, Width(flag)));
        });
}
