using System.Diagnostics;
using System.Globalization;

namespace StreamCpi.Terminal;

/// <summary>The most resident memory that this process has had.</summary>
internal static class PeakMemory
{
    public static long InBytes()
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
