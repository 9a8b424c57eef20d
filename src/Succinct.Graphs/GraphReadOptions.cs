using Succinct.Graphs.Internals;

namespace Succinct.Graphs;

/// <summary>How to read a graph. Immutable, and so thread-safe.</summary>
public sealed record GraphReadOptions
{
    /// <summary>The least memory for external sorting and queueing: 64 kB.</summary>
    public static long MinSortMemory => 1 << 16;

    /// <summary>The format. By default it is detected, and a file that could be read two ways is refused.</summary>
    public GraphFormat Format
    {
        get;
        init =>
            field = Enum.IsDefined(value)
                ? value
                : throw new ArgumentOutOfRangeException(nameof(Format), value, "No such format.");
    }

    /// <summary>The file's name, which helps to detect its format. A <see cref="FileStream"/> brings its own.</summary>
    public string? FileName { get; init; }

    /// <summary>
    /// Whether an edge list's third column, or a matrix's values, are integer edge weights. Otherwise they are ignored.
    /// </summary>
    public bool Weighted { get; init; }

    /// <summary>Whether an edge list starts with a header row, or null to detect it.</summary>
    public bool? HasHeaderRow { get; init; }

    /// <summary>
    /// An edge list's two ends, and perhaps its weight, or null to detect them. Give their headings, or their numbers from 1.
    /// </summary>
    public IReadOnlyList<string>? Columns
    {
        get;
        init =>
            field =
                value is null ? null
                : value.Count is 2 or 3 && !value.Any(string.IsNullOrEmpty) ? [.. value]
                : throw new ArgumentException("Columns needs two ends, and may have a weight.", nameof(Columns));
    }

    /// <summary>What separates an edge list's fields, or null to detect it. A space stands for any stretch of blanks.</summary>
    public char? Delimiter
    {
        get;
        init =>
            field = value is null or '\t' or (>= ' ' and <= '~' and not '"' and not (>= '0' and <= '9')) or '\u0001'
                ? value
                : throw new ArgumentOutOfRangeException(
                    nameof(Delimiter),
                    value,
                    "Delimiter must be an ASCII character, and no digit or quote."
                );
    }

    /// <summary>
    /// Whether a row of an edge list that starts like <c>#name</c> is a comment, or null to detect it. One that starts like
    /// <c># text</c> always is.
    /// </summary>
    public bool? HasComments { get; init; }

    /// <summary>The text of a WebGraph's .properties file, or null to look beside a <see cref="FileStream"/>'s file.</summary>
    public string? WebGraphProperties { get; init; }

    /// <summary>
    /// Whether to mend a METIS or ParHIP graph: missing reverse edges are added, repeats dropped and the edges counted
    /// anew.
    /// </summary>
    public bool Repair { get; init; }

    /// <summary>
    /// The bytes of memory for sorting edges, 48 MB by default. What does not fit goes to <see cref="TempFolder"/>.
    /// </summary>
    public long SortMemory
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, MinSortMemory, nameof(SortMemory));
            field = value;
        }
    } = 48 << 20;

    /// <summary>The bytes that reading may hold in all, or null for no limit. It never changes the graph.</summary>
    /// <remarks>
    /// It caps <see cref="SortMemory"/> and sends names to temporary files. It counts what is in use, and not garbage.
    /// A limit that is too small throws an <see cref="ArgumentException"/> that names the minimum.
    /// </remarks>
    public long? MemoryLimit
    {
        get;
        init => field = MemoryLimits.Checked(value);
    }

    /// <summary>
    /// Is called under a memory limit whenever a phase has left large arrays behind, before the next takes its own.
    /// </summary>
    /// <remarks>The libraries never force a garbage collection. A program that caps its whole process can do so here.</remarks>
    public Action? OnMemoryReleased { get; init; }

    /// <summary>1 sorts on the calling thread. From 2, the default, a second thread helps. It never changes the graph.</summary>
    public int Threads
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, 1, nameof(Threads));
            field = value;
        }
    } = 2;

    /// <summary>The folder for temporary files, or null for the system's.</summary>
    public string? TempFolder { get; init; }

    /// <summary>
    /// The sum of the node weights, for a weighted graph that cannot be read twice to count them. It is verified.
    /// </summary>
    public long? TotalNodeWeight { get; init; }

    /// <summary>
    /// The sum of the edge weights, each edge once, for a weighted graph that cannot be read twice. It is verified.
    /// </summary>
    public long? TotalEdgeWeight { get; init; }

    /// <summary>Unpacks further kinds of compression.</summary>
    public Unpacker? Unpacker { get; init; }

    /// <summary>Is told the share of the bytes that has been read, while a format that has to be sorted is opened.</summary>
    /// <remarks>The share stays 0 for a stream that has no length.</remarks>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Whether to refuse at once a graph that cannot go on from a bookmark.</summary>
    internal bool MustResume { get; init; }

    internal long SortBytes => Math.Min(SortMemory, MemoryLimits.ShareOf(MemoryLimit, percent: 65));

    internal long NameBytes => MemoryLimits.ShareOf(MemoryLimit, percent: 70);

    internal bool UsesThread => Threads > 1 && Environment.ProcessorCount > 1;

    /// <summary>Whether the edge count and symmetry are left to a caller that examines or repairs them.</summary>
    internal bool TrustsLists { get; init; }

    internal void ReportMemoryReleased()
    {
        if (MemoryLimit is not null)
        {
            OnMemoryReleased?.Invoke();
        }
    }
}
