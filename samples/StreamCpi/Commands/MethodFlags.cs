using System.CommandLine;
using StreamCpi.Terminal;
using Succinct.Graphs;
using Succinct.Partitioning;

namespace StreamCpi.Commands;

internal enum Algorithm
{
    StreamCpi,
    Fennel,
    Ldg,
    Hashing,
    Range,
    Multilevel,
}

internal enum Preset
{
    Fast,
    Small,
    Quality,
    Best,
}

/// <summary>The flags that say how to partition, in our spelling and in that of the authors' program.</summary>
internal sealed class MethodFlags
{
    private readonly Option<Preset?> _preset = Flags.Choice(
        "--preset",
        "What matters most: time, memory, or the cut. best is the multilevel method. Other flags override it. [default: fast]",
        ("fast", Preset.Fast),
        ("small", Preset.Small),
        ("quality", Preset.Quality),
        ("best", Preset.Best)
    );

    private readonly Option<long?> _memoryBudget = Flags.Size(
        "--memory-budget",
        "A hard cap on the block store, such as 64MB.",
        0
    );

    private readonly Option<long?> _seed = Flags.Number(
        "--seed",
        "N",
        "The multilevel method's seed. The others use no chance. [default: 1]",
        long.MinValue,
        long.MaxValue
    );
    private readonly Option<int?> _effort = Flags.Number(
        "--effort",
        "N",
        "Let the multilevel method take about N times as long, for a smaller cut. [default: 1]",
        1,
        1 << 20
    );
    private readonly Option<double?> _runCost = Flags.Number(
        "--run-cost",
        "X",
        "What a run costs, in mean degrees: 0.05 is mild, 1 is strong. [default: 0]",
        0,
        double.MaxValue
    );

    private readonly Option<int?> _buffer = Flags.Number(
        "--buffer",
        "NODES",
        "Partition this many nodes together. [default: none]",
        0,
        int.MaxValue
    );
    private readonly Option<int?> _passes = Flags.Number(
        "--passes",
        "P",
        "Stream the graph up to this often. [default: 1]",
        1,
        int.MaxValue
    );

    private readonly Option<Algorithm?> _algorithm = Flags.Choice(
        "--algorithm",
        "The method. fennel and ldg use the array store. [default: streamcpi]",
        ("streamcpi", Algorithm.StreamCpi),
        ("fennel", Algorithm.Fennel),
        ("ldg", Algorithm.Ldg),
        ("hashing", Algorithm.Hashing),
        ("range", Algorithm.Range),
        ("multilevel", Algorithm.Multilevel)
    );

    private readonly Option<BlockStore?> _store = Flags.Choice(
        "--store",
        "Where blocks are remembered. It never changes the partition. [default: run-length]",
        ("run-length", BlockStore.RunLength),
        ("array", BlockStore.Array),
        ("external", BlockStore.External)
    );

    private readonly Option<long?> _queueMemory = Flags.Size(
        "--queue-memory",
        "Memory for the external store. [default: 3MB]",
        GraphReadOptions.MinSortMemory
    );

    private readonly Option<long?> _batchSize = Flags.Number(
        "--batch-size",
        "NODES",
        "The paper's beta: the nodes in each run-length vector. [default: all]",
        1,
        long.MaxValue
    );

    private readonly Option<double?> _kappa = Flags.Number(
        "--kappa",
        "X",
        "Favour the previous node's block by this factor: fewer runs, a larger cut. [default: 1]",
        1,
        double.MaxValue
    );

    private readonly Option<int?> _threads = Flags.Number(
        "--threads",
        "N",
        "1 turns off the second thread. It never changes the partition. [default: 2]",
        1,
        int.MaxValue
    );

    private readonly Option<Algorithm?> _onePassAlgorithm = Flags.Choice(
        "--one_pass_algorithm",
        "The authors' spelling of --algorithm. It leaves the store as it is.",
        ("fennel", Algorithm.StreamCpi),
        ("ldg", Algorithm.Ldg),
        ("hashing", Algorithm.Hashing)
    );

    private readonly Option<long?> _rleLength = Flags.Number(
        "--rle_length",
        "L",
        "The authors' spelling of the store: 0 run-length, -1 array, -2 external, or a batch size.",
        -2,
        long.MaxValue
    );

    public MethodFlags(Command command)
    {
        Constraints = new ConstraintFlags(command);
        command.AddAll(
            _preset,
            _memoryBudget,
            _seed,
            _effort,
            _passes,
            _runCost,
            _buffer,
            _algorithm,
            _kappa,
            _store,
            _batchSize,
            _queueMemory,
            _threads,
            _onePassAlgorithm,
            _rleLength
        );
    }

    public ConstraintFlags Constraints { get; }

    public (Algorithm Algorithm, PartitionOptions Options) Read(ParseResult parsed)
    {
        RequireAtMostOne(parsed, _algorithm, _onePassAlgorithm);
        RequireAtMostOne(parsed, _rleLength, _store);
        RequireAtMostOne(parsed, _rleLength, _batchSize);
        Algorithm algorithm = parsed.GetValue(_algorithm)
            ?? parsed.GetValue(_onePassAlgorithm)
            ?? (parsed.GetValue(_preset) == Preset.Best ? Algorithm.Multilevel : Algorithm.StreamCpi);
        PartitionOptions options = algorithm == Algorithm.Multilevel ? ReadMultilevel(parsed) : ReadStreaming(parsed, algorithm);
        return (algorithm, Constraints.ApplyTo(options, parsed) with { Threads = parsed.GetValue(_threads) ?? options.Threads });
    }

    private MultilevelOptions ReadMultilevel(ParseResult parsed)
    {
        if (Given(parsed, _memoryBudget).Any())
        {
            throw new UsageException("the multilevel method has no block store for --memory-budget to cap: use --memory-limit");
        }

        Messages.Warn(
            Given(parsed, _passes, _buffer, _kappa, _store, _batchSize, _rleLength, _queueMemory)
                .Select(flag => $"{flag} has no effect on this algorithm")
        );
        var defaults = new MultilevelOptions();
        return defaults with
        {
            Seed = parsed.GetValue(_seed) ?? defaults.Seed,
            Effort = parsed.GetValue(_effort) ?? defaults.Effort,
            RunCost = parsed.GetValue(_runCost) ?? defaults.RunCost,
        };
    }

    private StreamCpiOptions ReadStreaming(ParseResult parsed, Algorithm algorithm)
    {
        if (algorithm is Algorithm.Hashing or Algorithm.Range)
        {
            Messages.Warn(
                Given(parsed, _preset, _memoryBudget, _passes, _runCost, _buffer, _kappa, _store, _batchSize)
                    .Select(flag => $"{flag} has no effect on this algorithm")
            );
        }

        Messages.Warn(Given(parsed, _effort).Select(flag => $"{flag} has no effect on this algorithm; it is for --preset best"));
        long? rleLength = parsed.GetValue(_rleLength);
        long? batchSize = rleLength > 0 ? rleLength : parsed.GetValue(_batchSize);
        BlockStore store = parsed.GetValue(_store)
            ?? rleLength switch
            {
                -2 => BlockStore.External,
                -1 => BlockStore.Array,
                null when batchSize is null && parsed.GetValue(_algorithm) is Algorithm.Fennel or Algorithm.Ldg =>
                    BlockStore.Array,
                _ => BlockStore.RunLength,
            };
        StreamCpiOptions defaults = parsed.GetValue(_preset) switch
        {
            Preset.Small => StreamCpiOptions.Small,
            Preset.Quality or Preset.Best => StreamCpiOptions.Quality,
            _ => StreamCpiOptions.Fast,
        };
        int buffer = parsed.GetValue(_buffer) ?? defaults.BufferSize;
        Messages.Warn(algorithm == Algorithm.Ldg && buffer > 1 ? ["a buffer is always partitioned with the Fennel score"] : []);
        return defaults with
        {
            Store = store,
            BufferSize = buffer,
            QueueMemory = parsed.GetValue(_queueMemory) ?? defaults.QueueMemory,
            MemoryBudget = parsed.GetValue(_memoryBudget),
            RunCost = parsed.GetValue(_runCost) ?? defaults.RunCost,
            Passes = parsed.GetValue(_passes) ?? defaults.Passes,
            BatchSize = batchSize,
            Score = algorithm == Algorithm.Ldg ? BlockScore.Ldg : BlockScore.Fennel,
            Kappa = parsed.GetValue(_kappa) ?? defaults.Kappa,
        };
    }

    private static IEnumerable<string> Given(ParseResult parsed, params Option[] options) =>
        options.Where(option => parsed.GetResult(option) is not null).Select(option => option.Name);

    private static void RequireAtMostOne(ParseResult parsed, Option first, Option second)
    {
        if (Given(parsed, first, second).Count() > 1)
        {
            throw new UsageException($"{first.Name} and {second.Name} set the same thing: give only one");
        }
    }
}
