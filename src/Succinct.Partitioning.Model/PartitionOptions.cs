using Succinct.Graphs;
using Succinct.Graphs.Internals;

namespace Succinct.Partitioning;

/// <summary>The options that every partitioner takes. Immutable, and so thread-safe.</summary>
public record PartitionOptions
{
    /// <summary>The largest k. Each block takes some 40 bytes of working memory.</summary>
    public static int MaxBlockCount => 1 << 22;

    /// <summary>The paper's ε, in percent: how much heavier than the mean a block may get. 3 by default.</summary>
    public double ImbalancePercent
    {
        get;
        init => field = AtLeast(value, 0, nameof(ImbalancePercent));
    } = 3;

    /// <summary>
    /// How large each of the k blocks is to be beside the others, or null for equal ones. Each is from 10^-9 to 10^15.
    /// </summary>
    /// <remarks>Block b may weigh ⌈(1 + ε) · W · share(b) / Σ shares⌉. Hashing cannot keep shares.</remarks>
    public IReadOnlyList<double>? BlockShares
    {
        get;
        init =>
            field =
                value is null ? null
                : value.All(share => share is >= 1e-9 and <= 1e15) ? [.. value]
                : throw new ArgumentOutOfRangeException(nameof(BlockShares), "Each block share must be from 10^-9 to 10^15.");
    }

    /// <summary>What the blocks have to share out: the nodes, by default.</summary>
    public Balance Balance
    {
        get;
        init =>
            field = Enum.IsDefined(value)
                ? value
                : throw new ArgumentOutOfRangeException(nameof(Balance), value, "No such Balance.");
    }

    /// <summary>1 does everything on the calling thread. From 2, the default, a second thread helps.</summary>
    /// <remarks>The partition is the same either way. More than two threads never share the work.</remarks>
    public int Threads
    {
        get;
        init => field = (int)AtLeast(value, 1, nameof(Threads));
    } = 2;

    /// <summary>The bytes that the call may hold in all, reading included, or null for the method's default.</summary>
    /// <remarks>
    /// A streaming method gives the same partition as long as its block store fits. Otherwise it starts again with a
    /// memory budget, and warns. The multilevel method gives the same one from its default on.
    /// A limit that is too small throws an <see cref="ArgumentException"/> that names the minimum.
    /// </remarks>
    public long? MemoryLimit
    {
        get;
        init => field = MemoryLimits.Checked(value);
    }

    /// <summary>How to read the graph, where it is given as a <see cref="Stream"/>, and where temporary files go.</summary>
    public GraphReadOptions? Input { get; init; }

    /// <summary>
    /// A stream that receives the partition as <see cref="PartitionResult.WriteText"/> writes it, and stays open.
    /// </summary>
    /// <remarks>A single pass writes as it goes, so a failure leaves a part behind: use an <see cref="OutputFile"/>.</remarks>
    public Stream? Output { get; init; }

    /// <summary>
    /// A file in which a one-pass run saves its state, and from which it goes on if the file exists. Null by default.
    /// </summary>
    /// <remarks>
    /// The graph has to be a generator, or a METIS or ParHIP file. A run that cannot be resumed is refused before it starts, and
    /// so is a file of another graph or other options. <see cref="Output"/> is then written at the end. Delete the file once the
    /// result is safe.
    /// </remarks>
    public string? CheckpointPath
    {
        get;
        init =>
            field = value != "" ? value : throw new ArgumentException("The checkpoint's name is empty.", nameof(CheckpointPath));
    }

    /// <summary>The time between two checkpoints, a minute by default.</summary>
    public TimeSpan CheckpointInterval
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, TimeSpan.Zero, nameof(CheckpointInterval));
            field = value;
        }
    } = TimeSpan.FromMinutes(1);

    /// <summary>Whether a constraint was asked for, so that a partition that is not balanced is a failure.</summary>
    internal bool HasConstraints => BlockShares is not null || Balance != Balance.Nodes || MultilevelConstraint is not null;

    /// <summary>The name of the first option that is set and that only the multilevel method keeps, or null.</summary>
    internal virtual string? MultilevelConstraint => null;

    /// <summary>By how many percent a block may fall short of its share, or null for any.</summary>
    internal virtual double? Underload => null;

    /// <summary>The input's options, held to this call's limit and threads.</summary>
    internal GraphReadOptions Reading =>
        (Input ?? new GraphReadOptions()) with
        {
            MemoryLimit = Input?.MemoryLimit < (MemoryLimit ?? long.MaxValue) ? Input.MemoryLimit : MemoryLimit,
            Threads = Math.Min(Threads, Input?.Threads ?? Threads),
            MustResume = CheckpointPath is not null,
        };

    /// <summary>About how much of a call goes into reading an edge list, before it is sorted.</summary>
    internal virtual double ReadingShare => 0.7;

    internal bool ReadsAhead => Threads > 1 && Environment.ProcessorCount > 1;

    /// <summary>What keeps a run with these options from being resumed, or null.</summary>
    internal virtual string? CheckpointObstacle => Balance == Balance.Nodes ? null : "a balance of edges";

    /// <summary>Refuses a checkpoint, if one is asked for and there is an obstacle.</summary>
    internal void RequireResumable(string? obstacle = null)
    {
        if (CheckpointPath is not null && (obstacle ?? CheckpointObstacle) is string cause)
        {
            throw new ArgumentException(
                $"A run with {cause} cannot be resumed, so it takes no checkpoint. One pass of StreamCPI, Fennel or LDG can."
            );
        }
    }

    private protected static double AtLeast(double value, double least, string name) =>
        double.IsFinite(value) && value >= least
            ? value
            : throw new ArgumentOutOfRangeException(name, value, $"{name} must be a number of at least {least}.");
}
