using Succinct.Graphs;
using Succinct.Graphs.Internals.Files;

namespace StreamCpi.Terminal;

/// <summary>Where a command's data goes: a file that appears whole or not at all, or standard output for '-'.</summary>
internal sealed class Destination : IDisposable
{
    private readonly OutputFile? _file;

    /// <param name="path">The output.</param>
    /// <param name="inputs">The files that the command reads, which must not be replaced. '-' is standard input.</param>
    public Destination(string path, params string?[] inputs)
    {
        Place = path.Length > 0 ? PlaceOf(path, standard: 1) : throw new UsageException("the output's name is empty");
        if (Place is not null && inputs.Any(input => !string.IsNullOrEmpty(input) && Place.Equals(PlaceOf(input, standard: 0))))
        {
            throw Clash(path);
        }

        IsStandardOutput =
            path == "-"
            || (Posix.StatusOf(1)?.Identity is { } output && output == Posix.StatusOf(path)?.Identity && path != "/dev/null")
            || path == "/dev/stdout";
        _file = path == "-" ? null : Interruption.CreateOutput(path);
        Stream = _file?.Stream ?? StandardStreams.OpenOutput();
    }

    public Stream Stream { get; }

    /// <summary>Whether the data goes to standard output, so that the report must not.</summary>
    public bool IsStandardOutput { get; }

    /// <summary>What two names of one regular file have in common, whether or not it exists yet.</summary>
    private object? Place { get; }

    /// <summary>A second output of the same command.</summary>
    public Destination Beside(string path, params string?[] inputs) =>
        Place is not null && path != "" && Place.Equals(PlaceOf(path, standard: 1))
            ? throw Clash(path)
            : new Destination(path, inputs);

    public void Commit() => _file?.Commit();

    public void Dispose()
    {
        Stream.Dispose();
        _file?.Dispose();
    }

    private static UsageException Clash(string path) =>
        new($"the output '{path}' is the input or another output, and would destroy it");

    private static object? PlaceOf(string path, int standard)
    {
        if ((path == "-" ? Posix.StatusOf(standard) : Posix.StatusOf(path)) is Posix.FileStatus status)
        {
            return status.IsRegular ? status.Identity : null;
        }

        try
        {
            return path == "-" ? null : SystemPath.Resolve(path);
        }
        catch (IOException)
        {
            return null;
        }
    }
}
