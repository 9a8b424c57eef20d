using System.Text;
using Succinct.Graphs;
using Succinct.Partitioning;
using Succinct.RunLength;

namespace Succinct.Fuzz;

/// <summary>What the fuzzer feeds. Each target may refuse its input with the documented exception, and with no other.</summary>
internal static class Targets
{
    private const string Triangle = "4 4 11\n1 2 1 3 2\n2 1 1 3 3\n3 1 2 2 3 4 4\n0 3 4\n";

    private static readonly GraphReadOptions Metis = new() { Format = GraphFormat.Metis };

    public static IEnumerable<byte[]> Seeds(string target) =>
        target switch
        {
            "metis" => Texts(
                Triangle,
                "% c\r\n4 2\r\n2\r\n1 3 2\r\n2\r\n",
                "2 1 111 2\n1 1 1 2 123456789012\n1 1 1 1 123456789012\n"
            ),
            "parhip" => new[] { Triangle, "3 1\n2\n1\n\n" }.Select(text =>
                Bytes(stream => GraphWriter.Write(Open(text), stream, GraphFormat.Parhip))
            ),
            "mtx" => Texts(
                "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1.0\n2 3 2\n",
                "%MatrixMarket pattern\n% 3 3 1\n2 1\n"
            ),
            "edges" => Texts(
                "# c\n1 2 3\n2 -3 4\n",
                "Title\nsource;target\n\"a\"\"\";b;\"x\ny\"\nb;c\n",
                "% bip\n1\t1\n",
                "% sym dynamic\n1 2 +1 5\n1 2 -1 6\n",
                ",0,1\n0,5,6.0\n1,NA,7\n#N/A,1,2\n",
                "(1, 'a')\n(2, 3)\n",
                "#a -> #b\nA -> a\n",
                "node1,node2\n1,18446744073709551615\n"
            ),
            "dimacs" => Texts("c x\np sp 3 2\nn 1 s\na 1 2 5\ne 2 3 1\n", "p tw 3 1\n1 2\n", "a 1 2 3\n"),
            "adjacency" => Texts("#\n1 2 3\n2 3\n3\n", "a: [b, c]\nb:\n"),
            "webgraph" =>
            [
                [5, 7, 2, 2, 0, 0x74, 0xED, 0x7E, 0x89, 0xE4, 0xAC],
            ],
            "detect" =>
            [
                .. Seeds("dimacs"),
                .. Seeds("adjacency"),
                .. Texts("graph [\n]\n", "0,1,1\n1,0,0\n1,0,0\n"),
                .. Seeds("metis"),
                .. Seeds("parhip"),
                .. Seeds("mtx"),
                .. Seeds("edges"),
                .. Texts("3 3\n2 3\n1 3\n1 2\n"),
            ],
            "roaring" =>
            [
                Bytes(SampleBits().SaveRoaring),
                Bytes(SampleBits().SaveRoaring64),
                Bytes(new LearnedBitVector().SaveRoaring),
            ],
            "partition" => Texts("0\n1\n1\n2\n", "4\t1\n1\t0\n2\t0\n3\t1\n"),
            "append" => ContainerTargets.AppendSeeds(),
            "saved" => ContainerTargets.SavedSeeds(),
            "log" => ContainerTargets.LogSeeds(),
            "state" => ContainerTargets.StateSeeds(),
            _ => Directory
                .GetFiles("tests/Succinct.Tests/Golden", "*-v?.bin")
                .Select(File.ReadAllBytes)
                .Where(saved => saved is { Length: < 4000 } and [_, _, _, _, _, _, 2 or 3, ..])
                .Select(saved => saved[(saved[8] < 0x80 ? 9 : 10)..^4]),
        };

    public static void Run(string target, byte[] input)
    {
        try
        {
            Action<byte[]> run = target switch
            {
                "load" => Load,
                "append" => ContainerTargets.Append,
                "saved" => ContainerTargets.LoadSaved,
                "log" => ContainerTargets.OpenLog,
                "state" => ContainerTargets.LoadState,
                "roaring" => LoadRoaring,
                "partition" => bytes => PartitionEvaluator.Evaluate(Open(Triangle), new MemoryStream(bytes), k: 9),
                _ => bytes => Partition(bytes, target),
            };
            run(input);
        }
        catch (Exception exception)
            when (target is "load" or "saved" or "log" or "state" or "roaring" or "partition"
                    ? exception is InvalidDataException
                    : exception is GraphFormatException
            )
        { }
    }

    private static void Partition(byte[] input, string target)
    {
        GraphFormat format = target switch
        {
            "metis" => GraphFormat.Metis,
            "parhip" => GraphFormat.Parhip,
            "mtx" => GraphFormat.MatrixMarket,
            "edges" => GraphFormat.EdgeList,
            "dimacs" => GraphFormat.Dimacs,
            "adjacency" => GraphFormat.AdjacencyList,
            "webgraph" => GraphFormat.WebGraph,
            _ => GraphFormat.Detect,
        };
        using NodeStream nodes = GraphReader.Open(
            new MemoryStream(format == GraphFormat.WebGraph ? [.. input.Skip(5)] : input),
            new()
            {
                Format = format,
                WebGraphProperties = format == GraphFormat.WebGraph ? PropertiesOf(input) : null,
                Weighted = input.Length % 3 == 0,
                Repair = input.Length % 5 == 0,
            }
        );

        // A matrix may have millions of empty rows, which are valid and merely slow.
        if (nodes.Header.NodeCount < 100_000 || format is GraphFormat.Metis or GraphFormat.Parhip)
        {
            using var output = new MemoryStream();
            long cut = StreamCpiPartitioner.Partition(nodes, 3, new() { Threads = 1, Output = output }).EdgeCut;
            output.Position = 0;
            Require(cut == PartitionEvaluator.Evaluate(nodes, output, 3, new() { Threads = 1 }).EdgeCut);
        }
    }

    /// <summary>The first five bytes stand for the .properties file. The largest count is a lie.</summary>
    private static string PropertiesOf(byte[] input) =>
        input is [var nodes, var arcs, var window, var interval, var codes, ..]
            ? $"nodes={(nodes < 255 ? nodes : 1L << 50)}\narcs={(arcs < 255 ? arcs : 1L << 50)}\nwindowsize={window}\nminintervallength={interval}\nzetak={3 + (codes >> 3)}\n"
                + $"compressionflags=RESIDUALS_{"ZETA GAMMA DELTA NIBBLE".Split(' ')[codes & 3]}{((codes & 4) == 0 ? "" : "|OUTDEGREES_DELTA|REFERENCES_GAMMA")}"
            : "";

    private static void LoadRoaring(byte[] input)
    {
        LearnedBitVector bits = input is [0x3A or 0x3B, ..]
            ? LearnedBitVector.LoadRoaring(new MemoryStream(input))
            : LearnedBitVector.LoadRoaring64(new MemoryStream(input));
        Require(bits.Ones.Take(5000).Index().All(one => bits.Rank(one.Item) == one.Index));
        Require(LearnedBitVector.LoadRoaring64(new MemoryStream(Bytes(bits.SaveRoaring64))).Xor(bits).OneCount == 0);
    }

    /// <summary>The input is also framed as a body of each older format. Under the fuzzer, every checksum is all ones.</summary>
    private static void Load(byte[] input)
    {
        Run(() => LearnedBitVector.Load(new MemoryStream(input)));
        foreach (
            Func<byte[], byte, MemoryStream> wrap in new[]
            {
                Frame,
                (body, kind) => Part(body, kind, 2),
                (body, kind) => Part(body, kind, 3),
            }
        )
        {
            Run(() => Walk(RunLengthVector<long>.Load(wrap(input, 2))));
            Run(() => Walk(RunLengthVector<string>.Load(wrap(input, 2))));
            Run(() => Walk(RunLengthVector<double>.Load(wrap(input, 2))));
            Run(() => Walk(RunLengthVector<(long, int, int)>.Load(wrap(input, 2))));
            Run(() => Require(RunLengthVector<decimal>.Load(wrap(input, 2)).Runs.All(run => run.Length > 0)));
            Run(() => Probe(LearnedBitVector.Load(wrap(input, 1))));
        }

        static void Probe(LearnedBitVector bits)
        {
            Require(
                bits.Ones.Take(5000).Index().All(one => bits.Rank(one.Item) == one.Index && bits.Select(one.Index) == one.Item)
            );
            Require(Reloads(() => LearnedBitVector.Load(new MemoryStream(Bytes(bits.Save))).OneCount == bits.OneCount));
        }

        static void Walk<T>(RunLengthVector<T> vector)
        {
            Require(vector.Runs.All(run => vector.GetRunAt(run.End - 1) == run));
            vector.Add(default!, Math.Min(1, long.MaxValue - vector.Length));
            Require(Reloads(() => RunLengthVector<T>.Load(new MemoryStream(Bytes(vector.Save))).Runs.SequenceEqual(vector.Runs)));
        }

        static bool Reloads(Func<bool> isSame)
        {
            try
            {
                return isSame();
            }
            catch (InvalidDataException)
            {
                return false;
            }
        }

        static void Run(Action load)
        {
            try
            {
                load();
            }
            catch (InvalidDataException) { }
        }
    }

    private static MemoryStream Part(byte[] body, byte kind, byte version)
    {
        using var length = new MemoryStream();
        using var writer = new BinaryWriter(length);
        writer.Write7BitEncodedInt(body.Length);
        return new MemoryStream([0x89, .. "SUCC\n"u8, version, kind, .. length.ToArray(), .. body, .. BitConverter.GetBytes(-1)]);
    }

    private static MemoryStream Frame(byte[] body, byte kind) =>
        new([
            0x89,
            .. "SUCC\n"u8,
            1,
            kind,
            .. BitConverter.GetBytes((ushort)body.Length),
            .. body,
            .. BitConverter.GetBytes(-1),
            0,
            0,
            .. BitConverter.GetBytes(-1),
        ]);

    private static LearnedBitVector SampleBits()
    {
        var bits = new LearnedBitVector(new() { BufferSize = 8 });
        bits.Append(true, 5000);
        bits.AppendOnes([.. Enumerable.Range(100, 40).Select(j => (long)j * j)]);
        return bits;
    }

    private static NodeStream Open(string text) => GraphReader.Open(new MemoryStream(Encoding.UTF8.GetBytes(text)), Metis);

    private static IEnumerable<byte[]> Texts(params string[] texts) => texts.Select(Encoding.UTF8.GetBytes);

    public static byte[] Bytes(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return stream.ToArray();
    }

    public static void Require(bool condition) =>
        _ = condition ? 0 : throw new InvalidOperationException("An input was accepted and misread.");
}
