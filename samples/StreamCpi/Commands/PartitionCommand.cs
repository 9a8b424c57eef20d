using System.CommandLine;
using System.Diagnostics;
using StreamCpi.Input;
using StreamCpi.Terminal;
using Succinct.Graphs;
using Succinct.IO;
using Succinct.Partitioning;

namespace StreamCpi.Commands;

internal sealed class PartitionCommand : Command
{
    private readonly Option<int?> _k = Flags.Number("-k", "K", "The number of blocks.", 1, PartitionOptions.MaxBlockCount, "--k");

    private readonly Option<string> _output = new("--output", "-o", "--output_filename")
    {
        HelpName = "FILE",
        Description = "Where to write the partition, or - for standard output. [default: GRAPH.part.K]",
    };

    private readonly Option<OutputFormat?> _outputFormat = Flags.Choice(
        "--output-format",
        "compressed saves a run-length vector, which 'evaluate' and the library read. [default: text]",
        ("text", OutputFormat.Text),
        ("compressed", OutputFormat.Compressed)
    );

    private readonly Option<bool> _noOutput = new("--no-output", "--suppress_file_output")
    {
        Description = "Write no partition.",
    };
    private readonly Option<bool> _noReport = new("--suppress_output")
    {
        Description = "Print no report, unless --json asks for it.",
    };

    /// <summary>
    /// The cut is always counted, memory never changes the partition, and the authors' --output_path is for a log.
    /// </summary>
    private readonly Option[] _idle =
    [
        new Option<bool>("--evaluate") { Hidden = true },
        new Option<bool>("--ram_stream") { Hidden = true },
        new Option<string>("--output_path") { Hidden = true },
    ];

    private readonly Option<string> _checkpoint = new("--checkpoint")
    {
        HelpName = "FILE",
        Description = "Save the state there now and then, go on from it if it exists, and delete it at the end.",
    };

    private readonly Option<double?> _checkpointEvery = Flags.Number(
        "--checkpoint-every",
        "SECONDS",
        "The time between two checkpoints. [default: 60]",
        0,
        1e9
    );

    private readonly Option<bool> _progress = new("--progress")
    {
        Description = "Where there is no terminal, print a line now and then with the percentage and the time left.",
    };

    private readonly Option<bool> _json = Flags.Json();
    private readonly MethodFlags _method;
    private readonly GraphFlags _graph;

    public PartitionCommand()
        : base("partition", "Give each node of a graph one of k blocks.")
    {
        _k.Required = true;
        this.AddAll([
            _k,
            _output,
            _outputFormat,
            _noOutput,
            _noReport,
            _json,
            _checkpoint,
            _checkpointEvery,
            _progress,
            .. _idle,
        ]);
        _method = new MethodFlags(this);
        _graph = new GraphFlags(this);
        SetAction(Run);
    }

    private enum OutputFormat
    {
        Text,
        Compressed,
    }

    private void Run(ParseResult parsed)
    {
        long start = Stopwatch.GetTimestamp();
        int k = parsed.GetValue(_k)!.Value;
        (Algorithm algorithm, PartitionOptions options) = _method.Read(parsed);
        GraphInput graph = _graph.Read(parsed, options.Threads);
        string? path = parsed.GetValue(_noOutput)
            ? null
            : parsed.GetValue(_output) ?? (graph.IsFile ? $"{graph.Name}.part.{k}" : null);
        using Destination? destination = path is null
            ? null
            : new Destination(path, [.. graph.Paths, _method.Constraints.FixedPath(parsed)]);
        string? checkpoint = parsed.GetValue(_checkpoint);
        if (checkpoint is null && parsed.GetValue(_checkpointEvery) is not null)
        {
            throw new UsageException("--checkpoint-every needs --checkpoint");
        }

        Destination.RequireApart(checkpoint, [.. graph.Paths, path]);
        bool isCompressed = parsed.GetValue(_outputFormat) == OutputFormat.Compressed;
        options = options with
        {
            Input = graph.Options,
            CheckpointPath = checkpoint,
            CheckpointInterval = parsed.GetValue(_checkpointEvery) is double every
                ? TimeSpan.FromSeconds(every)
                : options.CheckpointInterval,
            MemoryLimit = graph.Options.MemoryLimit,
            Output = isCompressed ? null : destination?.Stream,
        };

        PartitionResult result = ProgressBar.Around(parsed.GetValue(_progress), progress =>
            checkpoint is null
                ? Partition(graph, k, algorithm, options, progress, CancellationToken.None)
                : Interruption.Awaiting(token =>
                    Partition(graph, k, algorithm, options, new ResumeNotice(checkpoint, progress), token)
                )
        );
        if (isCompressed && destination is not null)
        {
            result.Save(destination.Stream);
        }

        _method.Constraints.CloseFiles();
        destination?.Commit();
        if (checkpoint is not null)
        {
            File.Delete(SystemPath.Resolve(checkpoint));
        }

        Messages.Warn(result.Warnings);
        if (parsed.GetValue(_noReport) && !parsed.GetValue(_json))
        {
            return;
        }

        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        long peak = ProcessMemory.Peak();
        Report
            .Of(result)
            .Field("movedNodes", result.MovedNodeCount)
            .Line("Moved", result.MovedNodeCount is long moved ? $"{moved:N0} nodes" : null)
            .Field("resumedNodes", result.ResumedNodeCount > 0 ? result.ResumedNodeCount : null)
            .Field("storeBytes", result.StoreBytes)
            .Line("Block store", Report.Bytes(result.StoreBytes))
            .Field("peakMemoryBytes", peak)
            .Line("Peak memory", Report.Bytes(peak))
            .Field("seconds", seconds)
            .Line(
                "Time",
                $"{seconds:F2} s ({(result.EdgeCount - result.ResumedEdgeCount) / seconds / 1e6:F1} million edges a second)"
            )
            .Line("Written to", destination?.IsStandardOutput == true ? null : path)
            .Print(parsed.GetValue(_json), toError: destination?.IsStandardOutput == true);
    }

    private static PartitionResult Partition(
        GraphInput graph,
        int k,
        Algorithm algorithm,
        PartitionOptions options,
        IProgress<PartitionProgress>? progress,
        CancellationToken token
    )
    {
        if (options.CheckpointPath is not null && !graph.IsGenerator)
        {
            // Given the bytes, the library refuses what it cannot resume before it has sorted it.
            return graph.UseBytes(
                (stream, input) =>
                    algorithm switch
                    {
                        Algorithm.Multilevel => MultilevelPartitioner.Partition(stream, k, (MultilevelOptions)options),
                        Algorithm.Hashing or Algorithm.Range => HashingPartitioner.Partition(
                            stream,
                            k,
                            options with
                            {
                                Input = input,
                            }
                        ),
                        _ => StreamCpiPartitioner.Partition(
                            stream,
                            k,
                            (StreamCpiOptions)options with
                            {
                                Input = input,
                            },
                            progress,
                            token
                        ),
                    }
            );
        }

        bool isOpen = false;
        try
        {
            return graph.Use(
                nodes =>
                {
                    isOpen = true;
                    return Partition(nodes, k, algorithm, options, progress, token);
                },
                progress as IProgress<double>
            );
        }
        catch (ArgumentException refusal)
            when (!isOpen
                && ProcessMemory.MinimumOf(refusal) is long reading
                && options is StreamCpiOptions { BufferSize: > 1 } buffered
            )
        {
            // A full buffer may need more than reading does. A stand-in for the unread graph draws that refusal too.
            using NodeStream standIn = GraphGenerator.BarabasiAlbert(Math.Max(1 << 20, buffered.BufferSize), degree: 2);
            try
            {
                StreamCpiPartitioner.Partition(standIn, k, buffered with { MemoryLimit = 0, Output = null }, null, token);
            }
            catch (ArgumentException method) when (ProcessMemory.MinimumOf(method) <= reading) { }

            throw;
        }
    }

    private static PartitionResult Partition(
        NodeStream nodes,
        int k,
        Algorithm algorithm,
        PartitionOptions options,
        IProgress<PartitionProgress>? progress,
        CancellationToken token
    ) =>
        algorithm switch
        {
            Algorithm.Hashing => HashingPartitioner.Partition(nodes, k, options, progress, token),
            Algorithm.Range => RangePartitioner.Partition(nodes, k, options, progress, token),
            Algorithm.Multilevel => MultilevelPartitioner.Partition(nodes, k, (MultilevelOptions)options, progress, token),
            _ => StreamCpiPartitioner.Partition(nodes, k, (StreamCpiOptions)options, progress, token),
        };
}
