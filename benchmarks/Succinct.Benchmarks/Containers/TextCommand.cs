using System.CommandLine;
using System.Globalization;
using System.Text;
using Succinct.RunLength;
using Succinct.Tables;

namespace Succinct.Benchmarks.Containers;

/// <summary>Columns of strings in memory: their size beside FSST's, and the time to add and to read them.</summary>
internal sealed class TextCommand : Command
{
    private const int ReadCount = 100_000;

    private readonly Argument<FileInfo> _index = new Argument<FileInfo>("index")
    {
        Description = "A table of the columns beside it, whose fourth column has FSST's bytes.",
    }.AcceptExistingOnly();
    private readonly Option<DirectoryInfo> _earlier = new Option<DirectoryInfo>("--earlier")
    {
        Description = "A folder with the libraries of another build, beside which strings that recur are measured.",
    }.AcceptExistingOnly();

    public TextCommand()
        : base("text", "Measure strings in memory.")
    {
        Add(_index);
        Add(_earlier);
        SetAction(parsed =>
        {
            FileInfo index = parsed.GetRequiredValue(_index);
            var table = new Table(Console.Out, "Column", "Bytes", "Ours : FSST", "`Add`, ns a byte", "Read, ns", "Ours : UTF-8");
            List<double> sizes = [];
            foreach (string[] row in File.ReadLines(index.FullName).Skip(1).Select(line => line.Split('\t')))
            {
                string[] texts = RealTables.ReadLines(index.DirectoryName!, row[0] + ".txt.gz");
                sizes.Add(Race(table, row[0], texts, long.Parse(row[3], CultureInfo.InvariantCulture)));
            }

            table.Row("Geometric mean", "", $"{Table.GeometricMean(sizes):F2}", "", "", "");
            if (parsed.GetValue(_earlier) is DirectoryInfo folder)
            {
                RaceRecurring(folder);
            }
        });
    }

    /// <summary>What is measured on a million strings of so many different ones: adding, reading, copying, and the heap.</summary>
    public static Func<object?>[] RecurringWork(int distinct)
    {
        var random = new Random(1);
        string[] keys = [.. Enumerable.Range(0, distinct).Select(number => $"sensor-{number}")];
        string[] texts = [.. Enumerable.Range(0, 1_000_000).Select(_ => keys[random.Next(distinct)])];
        int[] places = [.. texts.Select(_ => random.Next(texts.Length))];
        string[] copy = new string[texts.Length];
        RunLengthVector<string> vector = Build(texts);
        return [() => Build(texts), () => Read(vector, places), Copy, Heap];

        object? Copy()
        {
            vector.CopyTo(copy);
            return copy;
        }

        object? Heap()
        {
            long before = GC.GetTotalMemory(forceFullCollection: true);
            RunLengthVector<string> own = Build(texts);
            long bytes = GC.GetTotalMemory(forceFullCollection: true) - before;
            GC.KeepAlive(own);
            return bytes;
        }
    }

    private static void RaceRecurring(DirectoryInfo folder)
    {
        Console.WriteLine();
        var table = new Table(Console.Out, "Different strings", "Ours : earlier, `Add`", "Read", "`CopyTo`", "Heap");
        Func<int, Func<object?>[]> earlier = EarlierBuild
            .Load(folder)
            .GetType(typeof(TextCommand).FullName!)!
            .GetMethod(nameof(RecurringWork))!
            .CreateDelegate<Func<int, Func<object?>[]>>();
        foreach (int distinct in (int[])[10, 300, 5000])
        {
            Func<object?>[] ours = RecurringWork(distinct);
            Func<object?>[] theirs = earlier(distinct);
            IEnumerable<double> ratios = ours[..^1]
                .Zip(theirs, (own, other) => Turns.Best(1, own, other))
                .Select(times => times[0] / times[1])
                .Append((double)(long)ours[^1]()! / (long)theirs[^1]()!);
            table.Row([$"{distinct:N0}", .. ratios.Select(ratio => $"{ratio:F2}")]);
        }
    }

    private static double Race(Table table, string name, string[] texts, long fsstBytes)
    {
        byte[] plain = Encoding.UTF8.GetBytes(string.Concat(texts));
        int[] starts = new int[texts.Length + 1];
        for (int i = 0; i < texts.Length; i++)
        {
            starts[i + 1] = starts[i] + Encoding.UTF8.GetByteCount(texts[i]);
        }

        var random = new Random(1);
        int[] places = [.. Enumerable.Range(0, ReadCount).Select(_ => random.Next(texts.Length))];
        RunLengthVector<string> vector = Build(texts);
        if (!vector.SequenceEqual(texts))
        {
            throw new InvalidOperationException($"{name} has not come back.");
        }

        double adding = Turns.Best(plain.Length, () => Build(texts))[0];
        double[] reads = Turns.Best(ReadCount, () => Read(vector, places), () => ReadPlain());
        double ratio = (double)vector.SizeInBytes / fsstBytes;
        table.Row(name, $"{vector.SizeInBytes:N0}", $"{ratio:F2}", $"{adding:F1}", $"{reads[0]:F0}", $"{reads[0] / reads[1]:F2}");
        return ratio;

        long ReadPlain()
        {
            long length = 0;
            foreach (int place in places)
            {
                length += Encoding.UTF8.GetString(plain, starts[place], starts[place + 1] - starts[place]).Length;
            }

            return length;
        }
    }

    private static RunLengthVector<string> Build(string[] texts)
    {
        RunLengthVector<string> vector = [];
        foreach (string text in texts)
        {
            vector.Add(text);
        }

        vector.TrimExcess();
        return vector;
    }

    private static long Read(RunLengthVector<string> vector, int[] places)
    {
        long length = 0;
        foreach (int place in places)
        {
            length += vector[place].Length;
        }

        return length;
    }
}
