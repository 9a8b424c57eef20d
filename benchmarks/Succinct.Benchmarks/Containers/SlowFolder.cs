using Succinct.Internals.Files;

namespace Succinct.Benchmarks.Containers;

/// <summary>A real folder in which every sync takes 5 ms longer, as on an SD card.</summary>
internal sealed class SlowFolder(string path) : IFolder
{
    private readonly DiskFolder _inner = new(Directory.CreateDirectory(path).FullName);

    public string Path => _inner.Path;

    public Dictionary<string, long> List() => _inner.List();

    public IFile Open(string name, FileMode mode, FileAccess access, long reservedBytes = 0) =>
        new SlowFile(_inner.Open(name, mode, access, reservedBytes));

    public void Rename(string name, string target) => _inner.Rename(name, target);

    public void TryDelete(string name) => _inner.TryDelete(name);

    public void Sync()
    {
        Thread.Sleep(5);
        _inner.Sync();
    }

    public IFile Lock(string name) => _inner.Lock(name);

    public bool IsLocked(string name) => _inner.IsLocked(name);

    private sealed class SlowFile(IFile inner) : IFile
    {
        public long Length
        {
            get => inner.Length;
            set => inner.Length = value;
        }

        public int Read(Span<byte> bytes, long offset) => inner.Read(bytes, offset);

        public void Write(ReadOnlySpan<byte> bytes, long offset) => inner.Write(bytes, offset);

        public void Sync(bool isDataOnly = true)
        {
            Thread.Sleep(5);
            inner.Sync(isDataOnly);
        }

        public void Dispose() => inner.Dispose();
    }
}
