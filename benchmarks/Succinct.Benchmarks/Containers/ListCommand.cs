using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using Succinct.Partitioning;
using Succinct.RunLength;
using Succinct.Tables;

namespace Succinct.Benchmarks.Containers;

/// <summary>The list that can be changed, beside the structures that it replaces.</summary>
internal sealed class ListCommand : Command
{
    private const int Writes = 200_000;

    private readonly Option<FileInfo> _geoip = new Option<FileInfo>("--geoip")
    {
        Description = "A gzipped table of the first address, the last and the country of each range.",
    }.AcceptExistingOnly();
    private readonly Option<FileInfo> _graph = new Option<FileInfo>("--graph")
    {
        Description = "A graph, in whose partition at k = 32 a hundredth of the nodes move.",
    }.AcceptExistingOnly();

    public ListCommand()
        : base("list", "Measure the list that can be changed.")
    {
        Add(_geoip);
        Add(_graph);
        SetAction(parsed =>
        {
            var table = new Table(Console.Out, "Work", "Ours", "Beside", "Its", "Ratio");
            RaceGenerated(table);
            if (parsed.GetValue(_geoip) is FileInfo ranges)
            {
                RaceRanges(table, ranges);
            }

            if (parsed.GetValue(_graph) is FileInfo graph)
            {
                RacePartition(table, graph);
            }
        });
    }

    /// <summary>Runs of 256 values, whose lengths are geometric with a mean of 16.</summary>
    private static RunLengthVector<int> Generate(int runs)
    {
        var random = new Random(1);
        RunLengthVector<int> vector = [];
        for (int run = 0, value = 0; run < runs; run++)
        {
            vector.Add(
                value = (value + random.Next(1, 256)) % 256,
                1 + (long)(Math.Log(1 - random.NextDouble()) / Math.Log(15.0 / 16))
            );
        }

        return vector;
    }

    private static void RaceGenerated(Table table)
    {
        RunLengthVector<int> vector = Generate(1 << 20);
        var list = new RunLengthList<int>(vector);
        long[] starts = [.. vector.Runs.Select(run => run.Start)];
        int[] heads = [.. vector.Runs.Select(run => run.Value)];
        long[] places = Places(vector.Length, Writes);
        int[] copy = new int[vector.Length];
        Row(
            table,
            "A random read",
            "A binary search",
            "ns",
            Turns.Best(Writes, () => places.Sum(place => list[place]), () => places.Sum(Search))
        );
        Row(
            table,
            "`CopyTo`, an element",
            "The vector",
            "ns",
            Turns.Best(copy.Length, () => Do(() => list.CopyTo(copy)), () => Do(() => vector.CopyTo(copy)))
        );
        Row(
            table,
            "A random write",
            "An insertion into a `SortedDictionary`",
            "ns",
            Fresh(Writes, () => Writing(vector), Inserting)
        );

        list = new RunLengthList<int>(vector);
        Write(list, places);
        RunLengthVector<int> same = RunLengthVector.CreateRange(list);
        same.TrimExcess();
        Row(table, "Size after 200,000 writes", "A trimmed vector", "kB", [list.SizeInBytes / 1024.0, same.SizeInBytes / 1024.0]);
        list.TrimExcess();
        Row(table, "Size after `TrimExcess`", "A trimmed vector", "kB", [list.SizeInBytes / 1024.0, same.SizeInBytes / 1024.0]);

        RunLengthVector<int> small = Generate(1_000_000);
        RunLengthVector<int> large = Generate(10_000_000);
        Row(
            table,
            "A random write at 10^7 runs",
            "One at 10^6 runs",
            "ns",
            Fresh(Writes, () => Writing(large), () => Writing(small))
        );

        int Search(long place) => heads[Array.BinarySearch(starts, place) is int found && found < 0 ? ~found - 1 : found];

        Action Inserting()
        {
            SortedDictionary<long, int> map = new(starts.Zip(heads).ToDictionary());
            return () => Array.ForEach(places, place => map[place] = (int)place & 255);
        }

        static Action Writing(RunLengthVector<int> elements)
        {
            var own = new RunLengthList<int>(elements);
            long[] ownPlaces = Places(own.Length, Writes);
            return () => Write(own, ownPlaces);
        }
    }

    /// <summary>A list has no room for 2^32 addresses, so it gets an element for each 256.</summary>
    private static void RaceRanges(Table table, FileInfo file)
    {
        (long First, long End, string Country)[] ranges =
        [
            .. RealTables
                .ReadLines("", file.FullName)
                .Select(line => line.Split(','))
                .Where(cells => char.IsAsciiDigit(cells[0][0]))
                .Select(cells => (Number(cells[0]), Number(cells[1]) + 1, cells[2])),
        ];
        new Random(1).Shuffle(ranges);
        RunLengthList<string?> ours = [];
        List<string?> theirs = [];
        Row(
            table,
            "`Fill` of each range of addresses",
            "`List<string>`, an element for 256 addresses",
            "ns",
            Fresh(ranges.Length, Ours, Theirs)
        );
        Row(table, "Its size", "That `List<string>`", "kB", [ours.SizeInBytes / 1024.0, 8.0 * theirs.Count / 1024]);

        Action Ours()
        {
            ours = new() { { null, 1L << 32 } };
            return () => Array.ForEach(ranges, range => ours.Fill(range.First, range.End - range.First, range.Country));
        }

        Action Theirs()
        {
            theirs = [.. new string?[1 << 24]];
            return () =>
                Array.ForEach(ranges, range =>
                    CollectionsMarshal.AsSpan(theirs)[(int)(range.First >> 8)..(int)(range.End >> 8)].Fill(range.Country)
                );
        }

        static long Number(string cell) => long.Parse(cell, CultureInfo.InvariantCulture);
    }

    private static void RacePartition(Table table, FileInfo graph)
    {
        using FileStream stream = graph.OpenRead();
        PartitionResult result = StreamCpiPartitioner.Partition(stream, k: 32);
        int[] blocks = new int[result.NodeCount];
        result.CopyTo(0, blocks);
        long[] places = Places(blocks.Length, blocks.Length / 100);
        RunLengthList<int> ours = [];
        Row(table, "Moving a node of a partition", "`List<int>`", "ns", Fresh(places.Length, Ours, Theirs));
        Row(table, "Its size after 1% have moved", "`List<int>`", "kB", [ours.SizeInBytes / 1024.0, 4.0 * blocks.Length / 1024]);

        Action Ours()
        {
            ours = [.. blocks];
            return () => Array.ForEach(places, place => ours[place] = (int)place % 32);
        }

        Action Theirs()
        {
            List<int> list = [.. blocks];
            return () => Array.ForEach(places, place => list[(int)place] = (int)place % 32);
        }
    }

    private static long[] Places(long length, int count)
    {
        var random = new Random(2);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextInt64(length))];
    }

    private static void Write(RunLengthList<int> list, long[] places) =>
        Array.ForEach(places, place => list[place] = (int)place & 255);

    /// <summary>The best of five turns of work that changes its structure. Making that anew is not timed.</summary>
    private static double[] Fresh(int operations, params Func<Action>[] rivals)
    {
        double[] best = [.. rivals.Select(_ => double.MaxValue)];
        for (int turn = 0; turn < 5 * rivals.Length; turn++)
        {
            int rival = turn % rivals.Length;
            Action work = rivals[rival]();
            GC.Collect();
            long start = Stopwatch.GetTimestamp();
            work();
            best[rival] = Math.Min(best[rival], Stopwatch.GetElapsedTime(start).TotalNanoseconds / operations);
        }

        return best;
    }

    private static object? Do(Action work)
    {
        work();
        return null;
    }

    private static void Row(Table table, string work, string peer, string unit, double[] figures) =>
        table.Row(work, Show(figures[0], unit), peer, Show(figures[1], unit), $"{figures[0] / figures[1]:0.00#}");

    private static string Show(double figure, string unit) => figure < 10 ? $"{figure:F2} {unit}" : $"{figure:N0} {unit}";
}
