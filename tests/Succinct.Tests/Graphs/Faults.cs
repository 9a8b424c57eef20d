using Succinct.Graphs;

namespace Succinct.Tests.Graphs;

internal static class Faults
{
    public static void Drain(Stream stream, GraphReadOptions? options = null)
    {
        using NodeStream nodes = GraphReader.Open(stream, options);
        nodes.Drain(CancellationToken.None);
    }

    public static GraphFormatException Of(Stream stream, GraphReadOptions? options = null) =>
        Assert.Throws<GraphFormatException>(() => Drain(stream, options));

    public static void AssertRefused(string text, GraphReadOptions? options, long line, string cause)
    {
        GraphFormatException exception = Of(TestGraph.Text(text), options);
        Assert.Contains(cause, exception.Cause);
        Assert.Equal(line, exception.Line);
    }
}
