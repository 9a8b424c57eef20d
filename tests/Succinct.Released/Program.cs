using Succinct;
using Succinct.Graphs;
using Succinct.Partitioning;
using Succinct.RunLength;

// Written against the releases. It uses types of every package, and calls that a later member could capture.
// With a folder as its argument, it checks what is stored there and adds to it.
if (args is [string stored])
{
    StoredData.Extend(stored);
    return;
}

if (args is [string newerFile, string newerLog])
{
    StoredData.Refuse(newerFile, newerLog);
    return;
}

string folder = Directory.CreateTempSubdirectory().FullName;
int[] array = [3, 3, 5, 1];
var numbers = new RunLengthVector<int>(null);
numbers.AddRange(array);
numbers.AddRange([7, 7]);
RunLengthView<int> view = numbers.Snapshot();
Show(numbers.Last(), numbers.Min(), numbers.Max(), numbers.Sum(), numbers.Average(), numbers.Contains(5), numbers.ElementAt(2));
Show(view.Last(), view.Max(), view.Sum(), view.Average(), view.Contains(9), view.CountOf(3), view[^1], view.First());
RunLengthVector<double?> readings = [null, double.NaN, 2.5];
Show(readings.Min(), readings.Max(), readings.Sum(), readings.Snapshot().Sum(), new RunLengthVector<float?>().Average());
Show(view.ToArrow().ToRunLengthVector<int>().Length, view.Matches(value => value > 3).Or(new LearnedBitVector()).OneCount);

StoredData.Extend(folder);
using (var reader = RunLengthLogReader<Reading>.Open(Path.Join(folder, "log")))
{
    RunLengthView<Reading> records = reader.Snapshot();
    RunLengthView<double?> celsius = records.Field(Reading.Fields.Celsius);
    (string key, long count, double? min, double? max, double? average) = celsius.SummarizeBy(
        records.Field(Reading.Fields.Sensor)
    )[1];
    Show(key, count, min, max, average, celsius.Filter(celsius.MatchesRange(5, 9)).Sum(), celsius.CountOf(null));
    Show(records.Reverse().Skip(3).First(), records.Where(reading => reading.Celsius > 3).Count());
    Show(new GroupSummary<int, int, double>(1, 2, 3, 4, 5) == new GroupSummary<int, int, double>(1, 2, 3, 4, 5));
    reader.BackupTo(Path.Join(folder, "backup"));
    Show(
        RunLengthInspector.Verify(Path.Join(folder, "backup")).Count,
        RunLengthInspector.Verify(Path.Join(folder, "saved"), null).Count
    );
}

using NodeStream graph = GraphGenerator.Parse("rgg:n=3000,degree=8");
var options = new PartitionOptions { Balance = Balance.Nodes, BlockShares = [2, 1, 1] };
PartitionResult result = StreamCpiPartitioner.Partition(
    graph,
    3,
    StreamCpiOptions.Quality with
    {
        Kappa = 2,
    },
    new Progress<PartitionProgress>()
);
BlockLoad load = FennelPartitioner.Partition(graph, 3, options).Loads[0];
Show(result.EdgeCut, load.Limits[0], RangePartitioner.Partition(graph, 3).RunCount);
using (var file = new OutputFile(Path.Join(folder, "blocks")))
{
    result.WriteText(file.Stream);
    file.Commit();
}

using (FileStream blocks = File.OpenRead(Path.Join(folder, "blocks")))
{
    PartitionEvaluation evaluation = PartitionEvaluator.Evaluate(graph, blocks);
    blocks.Position = 0;
    using var shards = new OutputFolder(Path.Join(folder, "shards"));
    Show(evaluation.CommunicationVolume, PartitionSplitter.Split(graph, blocks, shards));
}

try
{
    PartitionQuality quality = MultilevelPartitioner.Partition(graph, 3, new() { StartFrom = GivenBlocks.Of(result) });
    Show(quality.IsBalanced);
    MultilevelPartitioner.Partition(graph, 3, new() { Fixed = GivenBlocks.InOrder(new int[3000]) });
}
catch (ConstraintException refusal)
{
    Show(refusal.GetType());
}

Directory.Delete(folder, recursive: true);

static void Show(params object?[] values) =>
    Console.WriteLine(string.Join(" | ", values.Select(value => $"{value} {value?.GetType().Name}")));
