using Succinct.IO;

namespace StreamCpi.Input;

/// <summary>Opens a named file, or standard input for '-', and words what goes wrong with it.</summary>
internal static class InputFile
{
    /// <summary>The path as the system would follow it.</summary>
    public static string RequireExisting(string name)
    {
        string path = Resolve(name);
        return File.Exists(path)
            ? path
            : throw new IOException(
                $"cannot read '{name}': {(Directory.Exists(path) ? "it is a folder" : "there is no such file")}"
            );
    }

    /// <summary>Resolves the folders, and leaves the file the name that it was given, since that tells its format.</summary>
    public static string Resolve(string name)
    {
        try
        {
            return Path.Join(
                SystemPath.Resolve(Path.GetDirectoryName(name) is { Length: > 0 } folder ? folder : "."),
                Path.GetFileName(name)
            );
        }
        catch (IOException)
        {
            return "";
        }
    }

    public static Stream Open(string name)
    {
        if (name == "-")
        {
            return StandardStreams.OpenInput();
        }

        string path = RequireExisting(name);
        try
        {
            return new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite,
                bufferSize: 0,
                FileOptions.SequentialScan
            );
        }
        catch (UnauthorizedAccessException exception)
        {
            throw new IOException($"cannot read '{name}': permission denied", exception);
        }
    }

    public static IOException Blame(string name, Exception exception) =>
        new($"{(name == "-" ? "standard input" : name)}: {exception.Message}", exception);
}
