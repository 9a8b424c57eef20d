using Succinct.Graphs.Internals.Files;

namespace StreamCpi.Terminal;

/// <summary>Standard output and standard error, with the failure behaviour that a tool in a pipeline needs.</summary>
internal static class StandardStreams
{
    /// <summary>Opens standard output so that a closed pipe is an error. The console's own stream ignores it.</summary>
    public static Stream OpenOutput() => OperatingSystem.IsWindows() ? Console.OpenStandardOutput() : new DescriptorStream(1);

    /// <summary>Writes a line to standard error. If that fails, there is nobody left to tell.</summary>
    public static void Tell(string message)
    {
        try
        {
            Console.Error.WriteLine($"streamcpi: {message}");
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException) { }
    }

    public static void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Tell($"warning: {warning}");
        }
    }
}
