using Succinct.Graphs;
using Succinct.IO;

namespace StreamCpi.Terminal;

/// <summary>Where a command's data goes: a file that appears whole or not at all, or standard output for '-'.</summary>
internal sealed class Destination : IDisposable
{
    private readonly OutputFile? _file;

    /// <param name="path">The output.</param>
    /// <param name="inputs">The files that the command reads, which must not be replaced. '-' is standard input.</param>
    public Destination(string path, params string?[] inputs)
    {
        Place = path.Length > 0 ? PlaceOf(path, isInput: false) : throw new UsageException("the output's name is empty");
        if (Place is not null && inputs.Any(input => !string.IsNullOrEmpty(input) && Place.Equals(PlaceOf(input, isInput: true))))
        {
            throw Clash(path);
        }

        IsStandardOutput =
            path == "-"
            || (FileIdentity.OfStandardOutput() is { } output && output == FileIdentity.Of(path) && path != "/dev/null")
            || path == "/dev/stdout";
        _file = path == "-" ? null : Interruption.CreateOutput(path);
        Stream = _file?.Stream ?? StandardStreams.OpenOutput();
    }

    public Stream Stream { get; }

    /// <summary>Whether the data goes to standard output, so that the report must not.</summary>
    public bool IsStandardOutput { get; }

    /// <summary>What two names of one regular file have in common, whether or not it exists yet.</summary>
    private (FileIdentity? Identity, string Name)? Place { get; }

    /// <summary>A second output of the same command.</summary>
    public Destination Beside(string path, params string?[] inputs) =>
        Place is not null && path != "" && Place.Equals(PlaceOf(path, isInput: false))
            ? throw Clash(path)
            : new Destination(path, inputs);

    /// <summary>Refuses a checkpoint that is one of the command's other files, since it is deleted at the end.</summary>
    public static void RequireApart(string? checkpoint, string?[] others)
    {
        if (
            checkpoint is "" or "-"
            || (
                checkpoint is not null
                && PlaceOf(checkpoint, isInput: false) is { } place
                && others.Any(other => !string.IsNullOrEmpty(other) && place.Equals(PlaceOf(other, isInput: true)))
            )
        )
        {
            throw new UsageException($"the checkpoint '{checkpoint}' has to be a file of its own");
        }
    }

    public void Commit() => _file?.Commit();

    public void Dispose()
    {
        Stream.Dispose();
        _file?.Dispose();
    }

    private static UsageException Clash(string path) =>
        new($"the output '{path}' is the input or another output, and would destroy it");

    private static (FileIdentity? Identity, string Name)? PlaceOf(string path, bool isInput)
    {
        FileIdentity? identity =
            path != "-" ? FileIdentity.Of(path)
            : isInput ? FileIdentity.OfStandardInput()
            : FileIdentity.OfStandardOutput();
        if (identity is not null || path == "-")
        {
            return identity?.IsRegularFile == true ? (identity, "") : null;
        }

        try
        {
            // A file that is not there yet is its folder and its name, whose letter case most systems ignore.
            string resolved = SystemPath.Resolve(path);
            FileIdentity? folder = FileIdentity.Of(Path.GetDirectoryName(resolved) ?? resolved);
            string name = folder is null ? resolved : Path.GetFileName(resolved);
            return (folder, OperatingSystem.IsLinux() ? name : name.ToUpperInvariant());
        }
        catch (IOException)
        {
            return null;
        }
    }
}
