namespace Succinct.Partitioning.Internals;

/// <summary>Refuses a <see cref="PartitionOptions.MemoryLimit"/> that is too small.</summary>
internal static class MemoryLimits
{
    /// <summary>The minimum is also in the exception's data, for a caller that has memory of its own to add.</summary>
    public static ArgumentException TooSmall(long limit, long minimum, string work) =>
        new($"The memory limit of {limit} bytes is too small for {work}: the minimum is {minimum} bytes.")
        {
            Data = { [nameof(PartitionOptions.MemoryLimit)] = minimum },
        };
}
