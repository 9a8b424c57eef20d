using FsCheck;
using FsCheck.Fluent;
using Succinct.RunLength;
using Succinct.Tests.Log;
using F = Succinct.Tests.Queries.Sample.Fields;

namespace Succinct.Tests.Queries;

/// <summary>Holds generated queries on generated tables against LINQ: in memory, in a file, and in a log and its reader.</summary>
internal static class QueryModel
{
    private const int LongestTable = 50_000;

    private enum Stage
    {
        Where,
        Skip,
        Take,
        Reverse,
    }

    /// <param name="kinds">The kinds that the times may have.</param>
    /// <param name="check">Compares the results of a query with what LINQ makes of its elements.</param>
    public static Property ForAll(DateTimeKind[] kinds, Action<RunLengthQuery<Sample>, Placed[]> check) =>
        Prop.ForAll(
            Steps.Of(3, Enum.GetValues<Texture>(), 1, 70, 3000, 14_000),
            Steps.Of(4, [Stage.Where, Stage.Where, Stage.Where, Stage.Skip, Stage.Take, Stage.Reverse], 0, 1, 3),
            (stretches, stages) =>
            {
                using var folder = new TempFolder();
                Sample[] all = Samples.Of(stretches, kinds);
                int earlyCount = stretches[0].Choice % 2 * (stretches[0].Choice % all.Length);
                int removed = stretches[^1].Choice % 3 == 0 ? stretches[^1].Choice % all.Length : 0;
                SimulatedFolder disk = WriteEarly(all.AsSpan(0, earlyCount));
                using var log = new RunLengthLog<Sample>(disk);
                log.AddRange(all.AsSpan(earlyCount));
                log.RemoveBefore(removed);
                log.Flush();
                using var reader = new RunLengthLogReader<Sample>(disk);
                var vector = RunLengthVector.Create<Sample>(all);
                vector.Save(folder["saved"]);
                vector.RemoveFirst(removed);
                using var file = RunLengthFile<Sample>.Open(folder["saved"]);
                RunLengthQuery<Sample>[] queries =
                [
                    vector.Query(),
                    file.View[removed..].Query(),
                    earlyCount % 4 < 2 ? log.Query() : reader.Query(),
                ];
                IEnumerable<Placed> model = all.Select((sample, position) => new Placed(position, sample)).Skip(removed);
                foreach (RandomStep<Stage> stage in stages)
                {
                    model = Apply(stage, queries, model, new Conditions(new Random(stage.Choice), all.Length, kinds));
                }

                Placed[] expected = [.. model];
                Array.ForEach(queries, query => check(query, expected));
            }
        );

    public static void CheckElements(RunLengthQuery<Sample> query, Placed[] expected)
    {
        Assert.Equal((expected.Length, expected.Length > 0), (query.LongCount(), query.Any()));
        Assert.True(expected.Select(own => own.Position).SequenceEqual(query.Positions()));
        Assert.True(expected.Select(own => own.Sample).SequenceEqual(query));
        Assert.True(expected.Select(own => own.Sample).SequenceEqual(query.ToVector()));
        Assert.True(expected.Select(own => Bits(own.Sample.Real)).SequenceEqual(query.Select(F.Real).Select(Bits)));

        static long Bits(double real) => double.IsNaN(real) ? 0 : BitConverter.DoubleToInt64Bits(real);
    }

    /// <summary>Writes the samples with the earlier type, and makes them what the later one reads.</summary>
    private static SimulatedFolder WriteEarly(Span<Sample> samples)
    {
        var disk = new SimulatedFolder();
        using var log = new RunLengthLog<EarlySample>(disk);
        foreach (ref Sample sample in samples)
        {
            sample = sample with { Price = null };
            log.Add(new EarlySample(sample.Time, sample.Name, (float)sample.Real, (int?)sample.Whole));
        }

        return disk;
    }

    private static IEnumerable<Placed> Apply(
        RandomStep<Stage> stage,
        RunLengthQuery<Sample>[] queries,
        IEnumerable<Placed> model,
        Conditions conditions
    )
    {
        Mirrored condition = conditions.Next(stage.Size);
        int count = (stage.Choice % (stage.Size == 0 ? 9 : LongestTable / stage.Size / stage.Size)) - 1;
        foreach (ref RunLengthQuery<Sample> query in queries.AsSpan())
        {
            query = stage.Kind switch
            {
                Stage.Where => query.Where(condition.Ours),
                Stage.Skip => query.Skip(count),
                Stage.Take => query.Take(count),
                _ => query.Reverse(),
            };
        }

        return stage.Kind switch
        {
            Stage.Where => model.Where(own => condition.Model(own.Sample)),
            Stage.Skip => model.Skip(count),
            Stage.Take => model.Take(count),
            _ => model.Reverse(),
        };
    }
}
