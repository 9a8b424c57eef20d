using Succinct.Graphs;

namespace StreamCpi.Terminal;

/// <summary>Where a command's data goes: a file that appears whole or not at all, or standard output for '-'.</summary>
internal sealed class Destination : IDisposable
{
    private readonly OutputFile? _file;

    /// <param name="path">The output.</param>
    /// <param name="others">The files that the command reads or writes besides, which must not be replaced.</param>
    public Destination(string path, params string[] others)
    {
        if (path.Length == 0)
        {
            throw new UsageException("the output's name is empty");
        }

        if (path != "-" && others.Any(other => other is not ("-" or "") && Resolve(path) == Resolve(other)))
        {
            throw new UsageException($"the output '{path}' is the input or another output, and would destroy it");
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

    /// <summary>The path without links, in its folders too. Links that go round in a circle are given up on.</summary>
    private static string Resolve(string path, int links = 0)
    {
        var file = new FileInfo(path);
        return file.DirectoryName is not string folder ? file.FullName
            : links < 40 && file.LinkTarget is string target
                ? Resolve(Path.GetFullPath(target, Resolve(folder, links + 1)), links + 1)
            : Path.Join(Resolve(folder, links), file.Name);
    }
}
