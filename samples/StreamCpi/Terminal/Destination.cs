using Succinct.Graphs;

namespace StreamCpi.Terminal;

/// <summary>Where a command's data goes: a file that appears whole or not at all, or standard output for '-'.</summary>
internal sealed class Destination : IDisposable
{
    private readonly OutputFile? _file;

    /// <param name="path">The output.</param>
    /// <param name="input">The file that is being read, which must not be replaced.</param>
    public Destination(string path, string input)
    {
        if (path.Length == 0)
        {
            throw new UsageException("the output's name is empty");
        }

        if (path != "-" && File.Exists(path) && File.Exists(input) && Resolve(path) == Resolve(input))
        {
            throw new UsageException($"the output '{path}' is the input, and would destroy it");
        }

        _file = path == "-" ? null : Interruption.CreateOutput(path);
        Stream = _file?.Stream ?? StandardStreams.OpenOutput();
    }

    public Stream Stream { get; }

    public void Commit() => _file?.Commit();

    public void Dispose()
    {
        Stream.Dispose();
        _file?.Dispose();
    }

    /// <summary>The path without links, in its folders too.</summary>
    private static string Resolve(string path)
    {
        var file = new FileInfo(path);
        return file.DirectoryName is not string folder ? file.FullName
            : file.LinkTarget is not null ? Resolve(Path.GetFullPath(file.LinkTarget, Resolve(folder)))
            : Path.Join(Resolve(folder), file.Name);
    }
}
