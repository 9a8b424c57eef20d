using System.Text;
using Succinct.Graphs;
using Succinct.IO;
using Succinct.Partitioning;

namespace Succinct.Tests.Partitioning;

/// <summary>
/// Asynchronous and stalled streams, and progress. A stall ends only with its test, so a call that waits for it hangs.
/// </summary>
public sealed class CancellationTests : IDisposable
{
    private static readonly byte[] Metis = Encoding.ASCII.GetBytes(TestGraph.Grid(200, 200).ToMetis());
    private static readonly byte[] Edges = Encoding.ASCII.GetBytes(
        string.Concat(Enumerable.Range(0, 200_000).Select(i => $"{i} {i / 3}\n"))
    );

    private readonly CancellationTokenSource _cancellation = new();
    private readonly TaskCompletionSource _end = new();

    public void Dispose()
    {
        _end.SetResult();
        _cancellation.Dispose();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task PartitionAsync_makes_no_blocking_call(bool isMetis)
    {
        using MemoryStream expected = new(),
            written = new();
        StreamCpiPartitioner.Partition(new MemoryStream(isMetis ? Metis : Edges), 4, new StreamCpiOptions { Output = expected });
        await StreamCpiPartitioner.PartitionAsync(
            new AsyncOnlyStream(new MemoryStream(isMetis ? Metis : Edges)),
            4,
            new StreamCpiOptions { Output = new AsyncOnlyStream(written) }
        );
        Assert.Equal(expected.ToArray(), written.ToArray());
    }

    [Theory]
    [InlineData(true, 0, 2)]
    [InlineData(true, 500_000, 1)]
    [InlineData(true, 500_000, 2)]
    [InlineData(false, 500_000, 2)]
    public async Task Cancellation_ends_a_call_whose_stream_is_stalled(bool isMetis, int bytes, int threads)
    {
        foreach (int call in (int[])[0, 1, 2, 3])
        {
            using var cancellation = new CancellationTokenSource();
            var stream = new Stalling((isMetis ? Metis : Edges)[..bytes], () => Stall(cancellation));
            CancellationToken token = cancellation.Token;
            await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
                _ = call switch
                {
                    0 => StreamCpiPartitioner.Partition(stream, 4, new StreamCpiOptions { Threads = threads }, null, token),
                    1 => await StreamCpiPartitioner.PartitionAsync(
                        stream,
                        4,
                        new StreamCpiOptions { Threads = threads },
                        null,
                        token
                    ),
                    2 => MultilevelPartitioner.Partition(stream, 4, new MultilevelOptions { Threads = threads }, null, token),
                    _ => HashingPartitioner.Partition(GraphReader.Open(stream, null, token), 4, null, null, token),
                }
            );
        }
    }

    [Fact]
    public void Cancellation_ends_a_call_whose_own_node_stream_is_stalled()
    {
        Assert.SkipUnless(Environment.ProcessorCount > 1, "One processor has no reading thread.");
        Assert.ThrowsAny<OperationCanceledException>(() =>
            StreamCpiPartitioner.Partition(new StallingNodes(() => Stall(_cancellation)), 2, null, null, _cancellation.Token)
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Progress_starts_while_an_edge_list_is_read_and_never_goes_back(int threads)
    {
        using var stream = new MemoryStream(Edges);
        List<(double Fraction, long Read)> reports = [];
        StreamCpiPartitioner.Partition(
            stream,
            4,
            new StreamCpiOptions { Threads = threads },
            new Listener(value => reports.Add((value.Fraction, stream.Position)))
        );
        Assert.InRange(reports[0].Read, 0, Edges.Length / 3);
        Assert.Equal(reports.Order(), reports);
        Assert.Equal(1, reports[^1].Fraction);
    }

    private void Stall(CancellationTokenSource cancellation)
    {
        cancellation.CancelAfter(20);
        _end.Task.Wait();
    }

    private sealed class Listener(Action<PartitionProgress> listen) : IProgress<PartitionProgress>
    {
        public void Report(PartitionProgress value) => listen(value);
    }

    private sealed class Stalling(byte[] start, Action stall) : ForwardStream
    {
        private int _position;

        public override int Read(Span<byte> buffer)
        {
            int count = Math.Min(buffer.Length, start.Length - _position);
            if (count == 0)
            {
                stall();
            }

            start.AsSpan((_position += count) - count, count).CopyTo(buffer);
            return count;
        }
    }

    private sealed class StallingNodes(Action stall) : NodeStream
    {
        public override GraphHeader Header { get; } = new(5, 0);

        protected override void Fill(NodeBatch batch) => stall();
    }
}
