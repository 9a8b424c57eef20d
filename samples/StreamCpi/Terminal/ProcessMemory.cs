using System.Diagnostics;
using System.Globalization;
using Succinct.Partitioning;

namespace StreamCpi.Terminal;

/// <summary>The memory of the whole process, which is more than the library's.</summary>
internal static class ProcessMemory
{
    /// <summary>
    /// The native program and its runtime, if the system maps all of the file. It is a constant, so that a limit means the same
    /// partition everywhere.
    /// </summary>
    public const long OwnBytes = 16 << 20;

    /// <summary>Starts to watch a limit on the process, and returns what it leaves to the library.</summary>
    public static long? Limit(long? limit)
    {
        if (limit is long bytes)
        {
            OutOfMemory.Watch(bytes);
        }

        return limit is null ? null : Math.Max(0, limit.Value - OwnBytes);
    }

    /// <summary>Hands all garbage back to the system, since the limit counts that too.</summary>
    public static void Reclaim() => GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);

    /// <summary>What the library needs, if this is its refusal of a limit.</summary>
    public static long? MinimumOf(Exception exception) => exception.Data[nameof(PartitionOptions.MemoryLimit)] as long?;

    /// <summary>The library's refusal of a limit in the terms of the process, or null for any other exception.</summary>
    public static string? Refusal(Exception exception) =>
        MinimumOf(exception) is long minimum
            ? $"--memory-limit is too small for this work: the minimum is {FlagFor(minimum)}"
            : null;

    /// <summary>The least value of --memory-limit that leaves the library so many bytes.</summary>
    public static string FlagFor(long bytes) => $"{((bytes + OwnBytes - 1) >> 20) + 1}MB";

    /// <summary>The most resident memory so far, in bytes.</summary>
    public static long Peak()
    {
        // Process would load a megabyte of code to read the same line.
        const string Status = "/proc/self/status",
            Label = "VmHWM:";
        if (
            File.Exists(Status)
            && File.ReadLines(Status).FirstOrDefault(line => line.StartsWith(Label, StringComparison.Ordinal)) is string peak
        )
        {
            return 1024 * long.Parse(peak.AsSpan()[Label.Length..^2], CultureInfo.InvariantCulture);
        }

        using Process self = Process.GetCurrentProcess();
        return Math.Max(self.PeakWorkingSet64, Environment.WorkingSet);
    }
}
