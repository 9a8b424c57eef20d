using System.Globalization;
using Succinct.Internals.Files;
using Succinct.Internals.Serialization;

namespace Succinct.RunLength.Internals.Log;

/// <summary>
/// The files of a log's full parts, in order. They grow with the log, so that there are few and none is much of it.
/// </summary>
internal sealed class PartFiles(IFolder folder) : IDisposable
{
    private const int LeastCapacity = 8;
    private const int MostCapacity = 1 << 14;

    private readonly List<FilledFile> _files = [];

    /// <summary>Deleted files that snapshots may still read. The garbage collector closes them once none does.</summary>
    private readonly List<WeakReference<PartFile>> _retired = [];
    private uint _seal = (uint)Random.Shared.NextInt64();

    /// <summary>Whether parts were appended since the last <see cref="Flush"/>.</summary>
    public bool HasNewParts { get; private set; }

    public static bool IsName(string name) =>
        name.Length == 16 + PartFile.Extension.Length
        && name.EndsWith(PartFile.Extension, StringComparison.Ordinal)
        && ulong.TryParse(name.AsSpan(0, 16), NumberStyles.AllowHexSpecifier, null, out _);

    public bool HasFileBefore(long position) => _files.Count > 0 && _files[0].End.Position <= position;

    public FilledFile[] Share()
    {
        _files.ForEach(filled => filled.File.IsShared = true);
        return [.. _files];
    }

    /// <summary>Appends the part that a writer holds, given the elements and the runs before it and after it.</summary>
    public void Append(PartWriter writer, (long Position, long Run) start, (long Position, long Run) end)
    {
        if (_files.Count == 0 || _files[^1].Count == _files[^1].File.Capacity)
        {
            Flush();
            var file = new PartFile(
                folder,
                _seal,
                start,
                (int)Math.Clamp(_files.Sum(filled => (long)filled.Count) / 4, LeastCapacity, MostCapacity)
            );
            file.Open(FileMode.Create);
            _files.Add(new FilledFile(file, 0, file.Start));
        }

        HasNewParts = true;
        _files[^1] = _files[^1].File.Append(_files[^1], writer, end.Position, end.Run);
    }

    /// <summary>Puts the new parts on the disk, and their file's name if that may be new.</summary>
    public void Flush()
    {
        if (HasNewParts)
        {
            _files[^1].File.Open().Sync();
            folder.Sync();
            HasNewParts = false;
        }
    }

    /// <summary>Lets go of the files that end before a position. Flush first.</summary>
    public void RetireBefore(long position)
    {
        _retired.RemoveAll(file => !file.TryGetTarget(out _));
        for (; HasFileBefore(position); _files.RemoveAt(0))
        {
            PartFile file = _files[0].File;
            if (file.IsShared)
            {
                file.Open();
                _retired.Add(new(file));
            }
            else
            {
                file.Dispose();
            }
        }
    }

    /// <summary>Deletes the files that are no part of the log. Call it only once a checkpoint on the disk says so.</summary>
    public void DeleteOthers()
    {
        foreach (string name in folder.List().Keys.ToArray().Where(IsName).Except(_files.Select(filled => filled.File.Name)))
        {
            folder.TryDelete(name);
        }
    }

    /// <summary>Writes the list for a checkpoint, given where the runs after the files start.</summary>
    public void Write(PartWriter writer, (long Position, long Run) end)
    {
        (long position, long run) = _files.Count > 0 ? (_files[0].File.Start.Position, _files[0].File.Start.Rank) : end;
        Array.ForEach([_seal, position, run, _files.Count], writer.WriteNumber);
        foreach ((PartFile file, int count, IndexEntry last) in _files)
        {
            Array.ForEach([file.Capacity, count, last.Position, last.Rank, last.Offset, last.Checksum], writer.WriteNumber);
        }
    }

    /// <summary>Reads the list, and returns where it starts and where the runs after it do.</summary>
    public (long First, long Position, long Run) Read(PartReader part, HashSet<string> names)
    {
        _seal = (uint)part.ReadNumber(0, uint.MaxValue, "the log's number");
        long first = part.ReadNumber(0, long.MaxValue, "the first position");
        (long position, long run) = (first, part.ReadNumber(0, first, "the first run"));
        for (long left = part.ReadNumber(0, part.Rest.Length, "the number of files"); left > 0; left--)
        {
            var file = new PartFile(folder, _seal, (position, run), (int)part.ReadNumber(1, MostCapacity, "a file's capacity"));
            int count = (int)part.ReadNumber(1, file.Capacity, "a file's parts");
            position = part.ReadNumber(position, long.MaxValue, "a file's end");
            run = part.ReadNumber(run, position, "a file's last run");
            long length = part.ReadNumber(file.Start.Offset, long.MaxValue, "a file's length");
            _files.Add(new(file, count, new(position, run, length, (uint)part.ReadNumber(0, uint.MaxValue, "a checksum"))));
            if (!names.Contains(file.Name))
            {
                throw file.Damaged(0, "the file is missing");
            }
        }

        // Appending to a file that has lost its end would hide the loss.
        return _files is [.., var last] && last.File.Open().Length is long found && found < last.End.Offset
            ? throw last.File.Damaged(found, "the file is truncated")
            : (first, position, run);
    }

    public void Dispose()
    {
        _files.ForEach(filled => filled.File.Dispose());
        _retired.ForEach(retired => (retired.TryGetTarget(out PartFile? file) ? file : null)?.Dispose());
    }
}
