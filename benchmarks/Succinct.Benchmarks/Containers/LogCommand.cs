using System.CommandLine;
using Microsoft.Data.Sqlite;
using Succinct.RunLength;

namespace Succinct.Benchmarks.Containers;

/// <summary>The log beside SQLite in WAL mode with full syncs, and a huge log beside a small one.</summary>
internal sealed partial class LogCommand : Command
{
    private readonly Argument<FileInfo> _index = new Argument<FileInfo>("index.tsv")
    {
        Description = "Names trade_time and trade_size, which lie beside it.",
    }.AcceptExistingOnly();
    private readonly Option<bool> _huge = new("--huge")
    {
        Description = "Write and query 10^9 samples instead. Set DOTNET_GCHeapHardLimit to bound the heap.",
    };
    private readonly Option<DirectoryInfo> _earlier = new Option<DirectoryInfo>("--earlier")
    {
        Description = "A folder with the assemblies of another build, to give times as multiples of its own.",
    }.AcceptExistingOnly();

    public LogCommand()
        : base("log", "Measure the log beside SQLite.")
    {
        Add(_index);
        Add(_huge);
        Add(_earlier);
        SetAction(parsed =>
        {
            DirectoryInfo folder = Directory.CreateTempSubdirectory();
            if (parsed.GetValue(_huge))
            {
                Huge(folder.FullName);
            }
            else
            {
                Series[] all = Series.All(parsed.GetRequiredValue(_index));
                (long, long)[] trades = [.. Read("trade_time").Zip(Read("trade_size"))];
                if (parsed.GetValue(_earlier) is DirectoryInfo earlier)
                {
                    BesideEarlier(folder.FullName, trades, earlier);
                }

                BesideSqlite(folder.FullName, trades);
                WithMaxAge(folder.FullName, trades);
                ManyWriters(Path.Join(folder.FullName, "slow"));

                long[] Read(string name) => all.Single(series => series.Name == name).Read(long.Parse);
            }

            folder.Delete(recursive: true);
        });
    }

    private static void BesideSqlite(string folder, (long Time, long Size)[] trades)
    {
        var table = new Table(Console.Out, "Samples a flush", "µs a flush", "SQLite", "SQLite : ours");
        foreach ((int batch, int count) in (ReadOnlySpan<(int, int)>)[(1, 2000), (100_000, 200_000)])
        {
            using var log = RunLengthLog<(long, long)>.Open(Path.Join(folder, $"{batch}"));
            using SqliteConnection database = OpenDatabase(Path.Join(folder, $"{batch}.db"));
            (long, long)[][] batches = [.. trades.Take(count).Chunk(batch)];
            double[] times = Turns.Best(
                1000.0 * batches.Length,
                () => LogWorkloads.Append(log, batches),
                () => Insert(database, batches)
            );
            table.Row($"{batch:N0}", $"{times[0]:N0}", $"{times[1]:N0}", $"{times[1] / times[0]:F2}");
        }

        using (var log = RunLengthLog<(long, long)>.Open(Path.Join(folder, "size")))
        using (SqliteConnection database = OpenDatabase(Path.Join(folder, "size.db")))
        {
            LogWorkloads.Append(log, [trades]);
            Insert(database, [trades]);
        }

        long ours = new DirectoryInfo(Path.Join(folder, "size")).GetFiles().Sum(file => file.Length);
        Console.WriteLine($"{ours} bytes, {(double)ours / new FileInfo(Path.Join(folder, "size.db")).Length:F3} of SQLite's");
    }

    private static void WithMaxAge(string folder, (long, long)[] trades)
    {
        var table = new Table(Console.Out, "Work", "Time with `MaxAge` over time without");
        var options = new RunLengthLogOptions { MaxAge = TimeSpan.FromDays(30) };
        Func<object?>[] aged = LogWorkloads.For(RunLengthLog<(long, long)>.Open(Path.Join(folder, "aged"), options), trades);
        Func<object?>[] plain = LogWorkloads.In(Path.Join(folder, "plain"), trades);
        for (int work = 0; work < aged.Length; work++)
        {
            table.Row(LogWorkloads.Names[work], $"{WarmRatio(aged[work], plain[work]):F2}");
        }
    }

    private static double WarmRatio(Func<object?> first, Func<object?> second)
    {
        // The first rounds let the JIT finish.
        Turns.Best(1, first, second);
        Turns.Best(1, first, second);
        double[] times = Turns.Best(1, first, second);
        return times[0] / times[1];
    }

    private static void ManyWriters(string folder)
    {
        using var log = new RunLengthLog<long>(new SlowFolder(folder));
        double[] times = Turns.Best(1e6, () => Write(1), () => Write(32));
        Console.WriteLine(
            $"100 awaited flushes each, with syncs of 5 ms: 1 writer {times[0]:F0} ms, 32 writers {times[1]:F0} ms, "
                + $"{times[1] / times[0]:F2} times"
        );

        long Write(int writers)
        {
            Task.WaitAll(
                Enumerable
                    .Range(0, writers)
                    .Select(async writer =>
                    {
                        for (int count = 0; count < 100; count++)
                        {
                            log.Add(writer);
                            await log.FlushAsync();
                        }
                    })
            );
            return log.Length;
        }
    }

    private static void BesideEarlier(string folder, (long, long)[] trades, DirectoryInfo earlier)
    {
        var table = new Table(Console.Out, "Work", "Our time over the earlier build's");
        Func<object?>[] ours = LogWorkloads.In(Path.Join(folder, "ours"), trades);
        var theirs = (Func<object?>[])
            EarlierBuild
                .Load(earlier)
                .GetType(typeof(LogWorkloads).FullName!)!
                .GetMethod(nameof(LogWorkloads.In))!
                .Invoke(null, [Path.Join(folder, "theirs"), trades])!;
        for (int work = 0; work < ours.Length; work++)
        {
            table.Row(LogWorkloads.Names[work], $"{WarmRatio(ours[work], theirs[work]):F2}");
        }
    }

    private static SqliteConnection OpenDatabase(string path)
    {
        var database = new SqliteConnection($"Data Source={path};Pooling=False");
        database.Open();
        using SqliteCommand command = database.CreateCommand();
        command.CommandText = "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; CREATE TABLE trades(time INTEGER, size INTEGER)";
        command.ExecuteNonQuery();
        return database;
    }

    private static SqliteConnection Insert(SqliteConnection database, (long, long)[][] batches)
    {
        using SqliteCommand command = database.CreateCommand();
        command.CommandText = "INSERT INTO trades VALUES($time, $size)";
        (SqliteParameter time, SqliteParameter size) = (
            command.Parameters.Add("$time", SqliteType.Integer),
            command.Parameters.Add("$size", SqliteType.Integer)
        );
        foreach ((long, long)[] batch in batches)
        {
            using SqliteTransaction? transaction = command.Transaction = batch.Length > 1 ? database.BeginTransaction() : null;
            foreach ((long, long) trade in batch)
            {
                (time.Value, size.Value) = trade;
                command.ExecuteNonQuery();
            }

            transaction?.Commit();
        }

        return database;
    }

    private static void Huge(string folder)
    {
        (string small, string large) = (Fill("small", 1_000_000), Fill("large", 1_000_000_000));
        double[] times = Turns.Best(1e6, () => LengthOf(small), () => LengthOf(large));
        Console.WriteLine(
            $"Opening: {times[0]:F2} ms for 10^6 samples, {times[1]:F2} ms for 10^9, {times[1] / times[0]:F2} times"
        );

        using var log = RunLengthLog<Sample>.Open(large);
        RunLengthView<Sample> view = log.Snapshot();
        long before = BytesRead();
        double most = view.Field(Sample.Fields.Value).Max();
        Console.WriteLine(
            $"The first Max, {most}, read {(double)(BytesRead() - before) / log.SizeOnDisk:P3} of {log.SizeOnDisk >> 20} MB"
        );
        LearnedBitVector tenth = view.Field(Sample.Fields.Time).MatchesRange(50_000_000_000, 60_000_000_000);
        RunLengthView<double> values = view.Field(Sample.Fields.Value);

        // What Filter gives is in memory, so 10^8 elements are read through slices instead.
        double sum = tenth.OneRuns.Sum(run => values.Slice(run.Start, run.Length).Sum());
        LearnedBitVector thousandth = view.Field(Sample.Fields.Time).MatchesRange(50_000_000_000, 50_100_000_000);
        Console.WriteLine($"The mean of a tenth, by slices, is {sum / tenth.OneCount}");
        Console.WriteLine($"The mean of a thousandth, by Filter, is {values.Filter(thousandth).Average()}");
        Console.WriteLine($"The heap may take {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20} MB");

        // Linux counts what a process reads.
        static long BytesRead() => long.Parse(File.ReadLines("/proc/self/io").First().Split(' ')[1], null);

        static long LengthOf(string path)
        {
            using var log = RunLengthLog<Sample>.Open(path);
            return log.Length;
        }

        string Fill(string name, long count)
        {
            using var log = RunLengthLog<Sample>.Open(Path.Join(folder, name));
            var random = new Random(1);
            for (long index = 0, digits = 0; index < count; index++)
            {
                log.Add(new(100 * index, (digits += random.Next(-1, 2)) / 100.0));
            }

            return Path.Join(folder, name);
        }
    }

    [RunLengthRecord]
    private partial record struct Sample(long Time, double Value);
}
