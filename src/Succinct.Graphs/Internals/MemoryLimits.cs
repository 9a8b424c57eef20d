namespace Succinct.Graphs.Internals;

/// <summary>How a memory limit is divided while a graph is read, and how one that is too small is refused.</summary>
/// <remarks>
/// Names are gathered first and edges are sorted after, so each may take most of the limit. What is left is for the keys of the
/// ids, which stay, and for a decompressor.
/// </remarks>
internal static class MemoryLimits
{
    /// <summary>The reader's buffers and batches, the spools, and small objects.</summary>
    public const long BufferBytes = 3 << 20;

    /// <summary>The least with which edges are sorted.</summary>
    public const long LeastSorting = BufferBytes + (4 << 20);

    public static long? Checked(long? limit) =>
        limit is null or >= 0
            ? limit
            : throw new ArgumentOutOfRangeException(nameof(limit), limit, "MemoryLimit must not be negative.");

    /// <summary>The minimum is also in the exception's data, for a caller that has memory of its own to add.</summary>
    public static ArgumentException TooSmall(long limit, long minimum, string work) =>
        new($"The memory limit of {limit} bytes is too small for {work}: the minimum is {minimum} bytes.")
        {
            Data = { [nameof(GraphReadOptions.MemoryLimit)] = minimum },
        };

    public static void Require(long? limit, long minimum, string work)
    {
        if (limit < minimum)
        {
            throw TooSmall(limit.Value, minimum, work);
        }
    }

    /// <summary>So many percent of what a limit leaves beside the buffers.</summary>
    public static long ShareOf(long? limit, int percent)
    {
        Require(limit, LeastSorting, "sorting");
        return limit is long bytes ? (bytes - BufferBytes) / 100 * percent : long.MaxValue;
    }

    /// <summary>The limit of which so many bytes are that share.</summary>
    public static long LimitFor(long bytes, int percent) => BufferBytes + (((bytes / percent) + 1) * 100);
}
