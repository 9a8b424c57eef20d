namespace Succinct.Benchmarks.Containers;

/// <summary>A temporary folder. Its files are small enough to stay in the system's cache.</summary>
internal sealed class MemoryFolder : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public string this[string name] => Path.Join(_folder.FullName, name);

    public void Dispose() => _folder.Delete(recursive: true);
}
