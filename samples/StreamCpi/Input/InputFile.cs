namespace StreamCpi.Input;

/// <summary>Opens a named file, or standard input for '-', and words what goes wrong with it.</summary>
internal static class InputFile
{
    public static void RequireExisting(string name)
    {
        if (!File.Exists(name))
        {
            throw new IOException(
                $"cannot read '{name}': {(Directory.Exists(name) ? "it is a folder" : "there is no such file")}"
            );
        }
    }

    public static Stream Open(string name)
    {
        if (name == "-")
        {
            return Console.OpenStandardInput();
        }

        RequireExisting(name);
        try
        {
            return new FileStream(
                name,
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
