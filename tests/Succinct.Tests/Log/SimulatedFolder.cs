using Succinct.RunLength.Internals.Log;

namespace Succinct.Tests.Log;

/// <summary>
/// A disk in memory. A power cut drops, tears and reorders whatever has not been flushed, the folder's entries too.
/// </summary>
internal sealed class SimulatedFolder : IFolder
{
    private readonly Dictionary<string, Content> _entries = [];
    private readonly List<(string? From, string? To, Content Content)> _entryChanges = [];
    private Dictionary<string, Content> _flushedEntries = [];

    /// <summary>Called before everything that changes the disk.</summary>
    public Action? OnStep { get; set; }

    public long BytesWritten { get; private set; }

    public long Size => _entries.Values.Sum(content => content.Bytes.Length);

    public string Path => "simulated";

    public string[] List() => [.. _entries.Keys];

    public IFile Open(string name, FileMode mode, bool isExclusive = false)
    {
        if (!_entries.ContainsKey(name) && mode != FileMode.Open)
        {
            Change(null, name, new Content(this));
        }
        else if (mode == FileMode.Create)
        {
            _entries[name].Write([], -1);
        }

        return _entries.GetValueOrDefault(name) ?? throw new FileNotFoundException(name);
    }

    public void Replace(string name, string target) => Change(name, target, _entries[name]);

    public void Delete(string name) => Change(name, null, _entries[name]);

    public void Flush()
    {
        OnStep?.Invoke();
        _flushedEntries = new(_entries);
        _entryChanges.Clear();
    }

    public SimulatedFolder AfterPowerCut(Random random)
    {
        double kept = random.Pick(0, 0.5, 0.5, 0.9, 1);
        Dictionary<string, Content> entries = new(_flushedEntries);
        _entryChanges.Where(_ => random.NextDouble() < kept).ToList().ForEach(change => Apply(entries, change));
        var after = new SimulatedFolder();
        foreach ((string name, Content content) in entries)
        {
            after._entries[name] = after._flushedEntries[name] = content.AfterPowerCut(after, random, kept);
        }

        return after;
    }

    private static void Apply(Dictionary<string, Content> entries, (string? From, string? To, Content Content) change)
    {
        entries.Remove(change.From ?? "");
        if (change.To is not null)
        {
            entries[change.To] = change.Content;
        }
    }

    private void Change(string? from, string? to, Content content)
    {
        OnStep?.Invoke();
        _entryChanges.Add((from, to, content));
        Apply(_entries, _entryChanges[^1]);
    }

    private sealed class Content(SimulatedFolder folder) : IFile
    {
        /// <summary>An offset of -1 empties the file.</summary>
        private readonly List<(byte[] Bytes, long Offset)> _writes = [];
        private byte[] _flushed = [];

        public byte[] Bytes { get; private set; } = [];

        public long Length => Bytes.Length;

        public int Read(Span<byte> bytes, long offset)
        {
            int count = (int)Math.Clamp(Length - offset, 0, bytes.Length);
            Bytes.AsSpan((int)Math.Min(offset, Length), count).CopyTo(bytes);
            return count;
        }

        public void Write(ReadOnlySpan<byte> bytes, long offset)
        {
            _writes.Add((bytes.ToArray(), offset));
            folder.OnStep?.Invoke();
            folder.BytesWritten += bytes.Length;
            Bytes = With(Bytes, bytes, offset);
        }

        public void Flush()
        {
            folder.OnStep?.Invoke();
            _writes.ForEach(write => _flushed = With(_flushed, write.Bytes, write.Offset));
            _writes.Clear();
        }

        public void Dispose() { }

        public Content AfterPowerCut(SimulatedFolder after, Random random, double kept)
        {
            byte[] bytes = [.. _flushed];
            foreach ((byte[] written, long offset) in _writes.Where(_ => random.NextDouble() < kept).OrderBy(_ => random.Next()))
            {
                byte[] torn = [.. written];
                int start = random.Next(torn.Length + 1);
                random.NextBytes(torn.AsSpan(start, random.Next(3) == 0 ? random.Next(torn.Length - start + 1) : 0));
                bytes = With(bytes, torn.AsSpan(0, random.Pick(start, torn.Length, torn.Length)), offset);
            }

            return new Content(after) { Bytes = bytes, _flushed = [.. bytes] };
        }

        private static byte[] With(byte[] file, ReadOnlySpan<byte> bytes, long offset)
        {
            Array.Resize(ref file, offset < 0 ? 0 : (int)Math.Max(file.Length, offset + bytes.Length));
            bytes.CopyTo(file.AsSpan((int)Math.Max(0, offset)));
            return file;
        }
    }
}
