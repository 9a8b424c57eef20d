using System.CommandLine;
using Roaring.Net.CRoaring;
using Succinct.Tables;

namespace Succinct.Benchmarks.Containers;

/// <summary>An inverted index of real text, beside run-optimised Roaring.</summary>
internal sealed class PostingsCommand : Command
{
    private const int ListCount = 200;

    private readonly Argument<DirectoryInfo> _data = new Argument<DirectoryInfo>("data")
    {
        Description = "A folder with the folders 'tables' and 'text'.",
    }.AcceptExistingOnly();

    public PostingsCommand()
        : base("postings", "Measure posting lists beside Roaring.Net.")
    {
        Add(_data);
        SetAction(parsed =>
        {
            string folder = parsed.GetRequiredValue(_data).FullName;
            var table = new Table(
                Console.Out,
                "Text",
                "Memory : Roaring",
                "µs, and times Roaring's: `And`",
                "`Or`",
                "`AndCount`",
                "`OrAll`",
                "`Load`"
            );
            List<double[]> ratios =
            [
                Race(table, "service_log", RealTables.ReadServiceLog(Path.Join(folder, "tables")).Select(line => line.Message)),
            ];
            foreach (string name in (string[])["l_comment", "movies", "urls2"])
            {
                ratios.Add(Race(table, name, RealTables.ReadLines(Path.Join(folder, "text"), name + ".txt.gz")));
            }

            table.Row([
                "Geometric mean",
                .. ratios[0].Select((_, column) => $"{Table.GeometricMean(ratios.Select(row => row[column])):F2}"),
            ]);
        });
    }

    /// <summary>The longest lists of the lines that have a word, in the order of the words. Letter case does not count.</summary>
    private static long[][] Index(IEnumerable<string> lines) =>
        [
            .. lines
                .SelectMany((line, number) => WordsOf(line).Select(word => (Word: word, Line: (long)number)))
                .GroupBy(posting => posting.Word, posting => posting.Line)
                .OrderByDescending(list => list.Count())
                .Take(ListCount)
                .OrderBy(list => list.Key, StringComparer.Ordinal)
                .Select(list => list.ToArray()),
        ];

    private static IEnumerable<string> WordsOf(string line) =>
        string.Concat(line.Select(letter => char.IsLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Distinct();

    private static double[] Race(Table table, string name, IEnumerable<string> lines)
    {
        long[][] lists = Index(lines);
        LearnedBitVector[] ours = Array.ConvertAll(lists, LearnedBitVector.FromOnes);
        Roaring32Bitmap[] theirs = Array.ConvertAll(lists, BitmapsCommand.Theirs);
        byte[][] saved = Array.ConvertAll(ours, Save);
        byte[][] portable = Array.ConvertAll(theirs, bits => bits.Serialize(SerializationFormat.Portable));
        double[][] times =
        [
            Time(lists.Length - 1, i => ours[i].And(ours[i + 1]).OneCount, i => CountOf(theirs[i].And(theirs[i + 1]))),
            Time(lists.Length - 1, i => ours[i].Or(ours[i + 1]).OneCount, i => CountOf(theirs[i].Or(theirs[i + 1]))),
            Time(lists.Length - 1, i => ours[i].AndCount(ours[i + 1]), i => (long)theirs[i].AndCount(theirs[i + 1])),
            Time(1, _ => LearnedBitVector.OrAll(ours).OneCount, _ => CountOf(theirs[0].OrMany(theirs[1..]))),
            Time(
                lists.Length,
                i => LearnedBitVector.Load(new MemoryStream(saved[i])).OneCount,
                i => CountOf(Roaring32Bitmap.Deserialize(portable[i], SerializationFormat.Portable))
            ),
        ];
        double memory = (double)ours.Sum(bits => bits.SizeInBytes) / portable.Sum(bytes => bytes.Length);
        table.Row([name, $"{memory:F2}", .. times.Select(both => $"{both[0]:F1}, {both[0] / both[1]:F1}")]);
        Array.ForEach(theirs, bits => bits.Dispose());
        return [memory, .. times.Select(both => both[0] / both[1])];
    }

    private static double[] Time(int count, Func<int, long> own, Func<int, long> other) =>
        Enumerable.Range(0, count).All(i => own(i) == other(i))
            ? Turns.Best(1000.0 * count, () => Enumerable.Range(0, count).Sum(own), () => Enumerable.Range(0, count).Sum(other))
            : throw new InvalidOperationException("A result differs from Roaring's.");

    private static long CountOf(Roaring32Bitmap result)
    {
        using (result)
        {
            return (long)result.Count;
        }
    }

    private static byte[] Save(LearnedBitVector bits)
    {
        using var stream = new MemoryStream();
        bits.Save(stream);
        return stream.ToArray();
    }
}
