using System.CommandLine;
using Succinct.Graphs;

namespace Succinct.Benchmarks.Processes;

/// <summary>Partitions a graph from its METIS file, from an edge list, and from a table of names.</summary>
internal sealed class TablesCommand : Command
{
    private const int NamedRows = 5_000_000;

    public TablesCommand()
        : base("tables", "Time a graph as an edge list and as a table of names, beside its METIS file.")
    {
        Add(Inputs.Graphs);
        Add(Inputs.Console);
        SetAction(parsed =>
        {
            var table = new Table(Console.Out, "Graph", "Form", "Time, peak memory", "Time : METIS file");
            foreach (FileInfo graph in parsed.GetRequiredValue(Inputs.Graphs))
            {
                Compare(parsed.GetRequiredValue(Inputs.Console), graph, table);
            }
        });
    }

    private static void Compare(FileInfo console, FileInfo graph, Table table)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("succinct-benchmark-");
        try
        {
            string integers = Write(scratch, "integers.edges", EdgesOf(graph).Select(edge => $"{edge.From} {edge.To}"));
            string names = Write(
                scratch,
                "names.csv",
                EdgesOf(graph).Take(NamedRows).Select(edge => $"{NameOf(edge.From)},{NameOf(edge.To)}").Prepend("source,target")
            );
            (string Form, string[] Arguments)[] cases =
            [
                ("METIS file", [graph.FullName]),
                ("Integers, each edge once", [integers]),
                ("Names, the first 5,000,000 rows", [names]),
                ("Those names, `--memory-limit 48MB`", [names, "--memory-limit", "48MB"]),
            ];
            Measurement[] runs = Measurement.InTurns([
                .. cases.Select(each => (console, (string[])[.. each.Arguments, "-k", "32", "-o", "partition"])),
            ]);
            foreach (((string form, _), Measurement run) in cases.Zip(runs))
            {
                table.Row(Path.GetFileNameWithoutExtension(graph.Name), form, $"{run}", $"{run.Seconds / runs[0].Seconds:F2}");
            }
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>An odd factor scatters up to 2^24 nodes over as many names.</summary>
    private static string NameOf(long node) => $"user-{((node * 0x9E3779B1) & 0xFFFFFF) | (node >> 24 << 24):x6}";

    private static IEnumerable<(long From, long To)> EdgesOf(FileInfo graph)
    {
        using FileStream stream = graph.OpenRead();
        using NodeStream nodes = GraphReader.Open(stream);
        foreach (NodeBatch batch in nodes.Batches(CancellationToken.None))
        {
            for (int index = 0; index < batch.Count; index++)
            {
                long node = batch.FirstNode + index;
                foreach (long neighbor in batch.GetNeighbors(index).ToArray().Where(neighbor => neighbor > node))
                {
                    yield return (node, neighbor);
                }
            }
        }
    }

    /// <summary>The file is flushed, so that no run waits for its writing.</summary>
    private static string Write(DirectoryInfo folder, string name, IEnumerable<string> rows)
    {
        using FileStream file = File.Create(Path.Join(folder.FullName, name));
        using var writer = new StreamWriter(file, bufferSize: 1 << 16) { NewLine = "\n" };
        foreach (string row in rows)
        {
            writer.WriteLine(row);
        }

        writer.Flush();
        file.Flush(flushToDisk: true);
        return file.Name;
    }
}
