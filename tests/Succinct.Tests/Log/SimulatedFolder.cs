using System.Diagnostics.CodeAnalysis;
using Succinct.Internals.Files;

namespace Succinct.Tests.Log;

/// <summary>
/// A disk in memory. A power cut drops, tears and reorders whatever has not been synced, the folder's entries too.
/// </summary>
/// <remarks>Thread-safe. A deleted file takes space until it is closed.</remarks>
internal sealed class SimulatedFolder : IFolder
{
    private readonly object _gate = new();
    private readonly Dictionary<string, Content> _entries = [];
    private readonly List<(string? From, string? To, Content Content)> _entryChanges = [];
    private readonly HashSet<Content> _open = [];
    private Dictionary<string, Content> _syncedEntries = [];
    private bool _isLocked;

    /// <summary>Called before everything that changes the disk.</summary>
    public Action? OnStep { get; set; }

    /// <summary>Called at the start of every sync, while other threads can use the disk.</summary>
    public Action? OnSync { get; set; }

    /// <summary>
    /// As on FAT, a file's length is part of its entry: a renamed one is empty on the disk until it is synced again.
    /// </summary>
    public bool IsFat { get; init; }

    public long Capacity { get; set; } = long.MaxValue;

    /// <summary>The sectors of 512 bytes that cannot be read, by their files' names and their numbers.</summary>
    public HashSet<(string Name, long Sector)> BadSectors { get; } = [];

    public long BytesWritten { get; private set; }

    public long BytesRead { get; private set; }

    public long Size => Locked(() => _entries.Values.Union(_open).Sum(content => Math.Max(content.Length, content.Reserved)));

    public string Path => "simulated";

    public Dictionary<string, long> List() =>
        Locked(() => _entries.ToDictionary(entry => entry.Key, entry => entry.Value.Length));

    public IFile Open(string name, FileMode mode, FileAccess access, long reservedBytes = 0) =>
        Locked(() =>
        {
            if (!_entries.TryGetValue(name, out Content? content))
            {
                Change(null, name, content = mode != FileMode.Open ? new Content() : throw new FileNotFoundException(name));
            }
            else if (mode == FileMode.Create)
            {
                OnStep?.Invoke();
                content.Apply(([], 0, Truncates: true));
            }

            RequireRoom(content, reservedBytes);
            content.Reserved = Math.Max(content.Reserved, reservedBytes);
            return new Handle(this, content, access) { Name = name };
        });

    public void Rename(string name, string target) =>
        Locked(() =>
        {
            Change(name, target, _entries[name]);
            return _entries[target].IsEntryStale = IsFat;
        });

    public void TryDelete(string name) => Locked(() => _entries.ContainsKey(name) && Change(name, null, _entries[name]));

    public void Sync()
    {
        OnSync?.Invoke();
        lock (_gate)
        {
            OnStep?.Invoke();
            _syncedEntries = new(_entries);
            _entryChanges.Clear();
        }
    }

    public IFile Lock(string name)
    {
        var handle = (Handle)Open(name, FileMode.OpenOrCreate, FileAccess.ReadWrite);
        handle.HoldsLock = Locked(() => _isLocked ? throw new IOException("It is locked.") : _isLocked = true);
        return handle;
    }

    public bool IsLocked(string name) => _isLocked;

    public SimulatedFolder AfterPowerCut(Random random) =>
        Locked(() =>
        {
            double kept = random.Pick(0, 0.5, 0.5, 0.9, 1);
            Dictionary<string, Content> entries = new(_syncedEntries);

            // FAT gives no promise between a rename and the next sync of the file, so there the rename is taken to wait for it.
            _entryChanges
                .Where(change => random.NextDouble() < kept && !change.Content.IsEntryStale)
                .ToList()
                .ForEach(change => Apply(entries, change));
            var after = new SimulatedFolder { IsFat = IsFat };
            foreach ((string name, Content content) in entries)
            {
                after._entries[name] = after._syncedEntries[name] = content.AfterPowerCut(random, kept);
            }

            return after;
        });

    private static void Apply(Dictionary<string, Content> entries, (string? From, string? To, Content Content) change)
    {
        entries.Remove(change.From ?? "");
        if (change.To is not null)
        {
            entries[change.To] = change.Content;
        }
    }

    private TResult Locked<TResult>(Func<TResult> work)
    {
        lock (_gate)
        {
            return work();
        }
    }

    private bool Change(string? from, string? to, Content content)
    {
        OnStep?.Invoke();
        _entryChanges.Add((from, to, content));
        Apply(_entries, _entryChanges[^1]);
        return true;
    }

    private void RequireRoom(Content content, long end)
    {
        long growth = end - Math.Max(content.Length, content.Reserved);
        _ =
            growth > 0 && Capacity < long.MaxValue && Size + growth > Capacity
                ? throw new IOException("No space left on device")
                : 0;
    }

    [SuppressMessage("Design", "CA1001", Justification = "A MemoryStream holds nothing but memory.")]
    private sealed class Content
    {
        private readonly MemoryStream _bytes = new();
        private readonly MemoryStream _synced = new();

        public List<(byte[] Bytes, long Offset, bool Truncates)> Writes { get; } = [];

        public long Length => _bytes.Length;

        public long Reserved { get; set; }

        public int HandleCount { get; set; }

        public bool IsEntryStale { get; set; }

        public int Read(Span<byte> bytes, long offset)
        {
            _bytes.Position = offset;
            return _bytes.Read(bytes);
        }

        public void Apply((byte[] Bytes, long Offset, bool Truncates) write)
        {
            Writes.Add(write);
            Apply(_bytes, write);
        }

        public void Sync()
        {
            Writes.ForEach(write => Apply(_synced, write));
            Writes.Clear();
            IsEntryStale = false;
        }

        public Content AfterPowerCut(Random random, double kept)
        {
            var after = new Content();
            after.Apply((IsEntryStale ? [] : _synced.ToArray(), 0, false));
            foreach (
                (byte[] written, long offset, bool truncates) in Writes
                    .Where(_ => random.NextDouble() < kept)
                    .OrderBy(_ => random.Next())
            )
            {
                byte[] torn = [.. written];
                int start = random.Next(torn.Length + 1);
                bool changesNothing =
                    offset + torn.Length <= _synced.Length && _synced.GetBuffer().AsSpan((int)offset).StartsWith(torn);
                random.NextBytes(
                    torn.AsSpan(start, random.Next(3) == 0 && !changesNothing ? random.Next(torn.Length - start + 1) : 0)
                );
                after.Apply((torn[..random.Pick(start, torn.Length, torn.Length)], offset, truncates));
            }

            after.Sync();
            return after;
        }

        private static void Apply(MemoryStream file, (byte[] Bytes, long Offset, bool Truncates) write)
        {
            file.SetLength(write.Truncates ? write.Offset : file.Length);
            file.Position = write.Offset;
            file.Write(write.Bytes);
        }
    }

    private sealed class Handle : IFile
    {
        private readonly SimulatedFolder _folder;
        private readonly Content _content;
        private readonly FileAccess _access;
        private bool _isClosed;

        public Handle(SimulatedFolder folder, Content content, FileAccess access)
        {
            (_folder, _content, _access) = (folder, content, access);
            content.HandleCount++;
            folder._open.Add(content);
        }

        public required string Name { get; init; }

        public bool HoldsLock { get; set; }

        public long Length
        {
            get => _folder.Locked(() => _content.Length);
            set => Change(([], value, Truncates: true));
        }

        public int Read(Span<byte> bytes, long offset)
        {
            lock (_folder._gate)
            {
                ObjectDisposedException.ThrowIf(_isClosed, this);
                long end = Math.Min(offset + bytes.Length, _content.Length);
                if (_folder.BadSectors.Any(bad => bad.Name == Name && 512 * bad.Sector < end && 512 * (bad.Sector + 1) > offset))
                {
                    throw new IOException("Input/output error");
                }

                _folder.BytesRead += bytes.Length;
                return _content.Read(bytes, offset);
            }
        }

        public void Write(ReadOnlySpan<byte> bytes, long offset) => Change((bytes.ToArray(), offset, Truncates: false));

        public void Sync(bool isDataOnly = true)
        {
            _folder.OnSync?.Invoke();
            lock (_folder._gate)
            {
                _folder.OnStep?.Invoke();
                _content.Sync();
            }
        }

        public void Dispose()
        {
            lock (_folder._gate)
            {
                _folder._isLocked &= !HoldsLock;
                _ = !_isClosed && --_content.HandleCount == 0 && _folder._open.Remove(_content);
                (_isClosed, HoldsLock) = (true, false);
            }
        }

        /// <summary>A write that fails may still reach the disk.</summary>
        private void Change((byte[] Bytes, long Offset, bool Truncates) write)
        {
            lock (_folder._gate)
            {
                Assert.False(_isClosed || _access == FileAccess.Read);
                _folder.RequireRoom(_content, write.Offset + write.Bytes.Length);
                _content.Writes.Add(write);
                _folder.OnStep?.Invoke();
                _content.Writes.RemoveAt(_content.Writes.Count - 1);
                _folder.BytesWritten += write.Bytes.Length;
                _content.Apply(write);
            }
        }
    }
}
