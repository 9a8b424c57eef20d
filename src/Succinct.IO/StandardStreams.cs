using Succinct.IO.Internals.Files;

namespace Succinct.IO;

/// <summary>Standard input, output and error as a program in a pipeline needs them. Thread-safe.</summary>
/// <remarks>
/// Unlike the streams of <see cref="Console"/>, these report a closed pipe, share their offset with the shell, and wait for a
/// descriptor that does not block. Disposing of one leaves it open.
/// </remarks>
public static class StandardStreams
{
    /// <summary>Opens standard input.</summary>
    public static Stream OpenInput() => OperatingSystem.IsWindows() ? Console.OpenStandardInput() : new DescriptorStream(0);

    /// <summary>Opens standard output.</summary>
    public static Stream OpenOutput() => OperatingSystem.IsWindows() ? Console.OpenStandardOutput() : new DescriptorStream(1);

    /// <summary>Opens standard error.</summary>
    public static Stream OpenError() => OperatingSystem.IsWindows() ? Console.OpenStandardError() : new DescriptorStream(2);
}
