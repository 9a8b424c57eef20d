namespace Succinct.IO.Internals.Files;

/// <summary>Words a failed write without the name of the hidden file that it went to.</summary>
internal static class WriteFailure
{
    /// <summary>.NET reports a file that passes the size limit as an argument out of range.</summary>
    public static bool Is(Exception exception) =>
        exception is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    public static string CauseOf(Exception exception) =>
        exception switch
        {
            DirectoryNotFoundException or FileNotFoundException => "the folder does not exist or takes no files",
            UnauthorizedAccessException => "permission denied",
            ArgumentOutOfRangeException => "the file would be larger than the system allows",
            _ => exception.Message.Split(" : '")[0],
        };
}
