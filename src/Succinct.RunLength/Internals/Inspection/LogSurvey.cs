using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Legacy;
using Succinct.RunLength.Internals.Log;
using Succinct.RunLength.Internals.Manifests;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Inspection;

/// <summary>Finds what is whole in a log, however its manifest, its journal and its files are damaged.</summary>
internal sealed class LogSurvey
{
    private readonly IFolder _folder;
    private readonly IProgress<double>? _progress;
    private readonly string _path;
    private readonly Manifest _manifest;
    private readonly LossList _losses;
    private readonly long _start;
    private JournalRecord[] _records = [];

    /// <summary>Why the log does not open, if it does not.</summary>
    private readonly string? _refusal;

    /// <summary>Whether flushes may be lost after the last whole record.</summary>
    private bool _lacksEnd;

    public LogSurvey(IFolder folder, IProgress<double>? progress)
    {
        (_folder, _progress, _path) = (folder, progress, ManifestFile.PathIn(folder));
        try
        {
            using var follower = new LogFollower(folder);
            LogState state = follower.Refresh();
            (_manifest, _start) = (state.Contents.Manifest, state.Start);
            _records = [.. state.Contents.Records.Where(record => !(record.Part?.Start >= state.End))];
        }
        catch (InvalidDataException exception) when (!ValueFormat.IsNeedForNewer(exception))
        {
            _refusal = exception.Message;
            _manifest = ReadRemains() ?? ManifestOfFiles() ?? throw new InvalidDataException(exception.Message, exception);
            _start = _records
                .Select(record => record.RemovedCount)
                .Append(_manifest.RemovedCount)
                .Append(_manifest.FirstPosition)
                .Max();
        }

        _losses = new LossList(_start);
    }

    public List<Damage> Verify()
    {
        foreach (EncodedPart _ in PartsInFiles(usesIndex: true).Concat(PartsInJournal()))
        {
            // Finding the parts that are whole lists the others.
        }

        return _refusal is not null && !_losses.Losses.Exists(loss => loss.File == _path)
            ? [.. _losses.Losses, new(_path, _start, null, _refusal)]
            : _losses.Losses;
    }

    public List<Damage> Salvage(string target)
    {
        using var builder = new LogBuilder(target, _manifest.Schema);
        (long? first, long length) = (null, 0);
        foreach (EncodedPart part in PartsInFiles(usesIndex: false))
        {
            builder.Append(part with { Start = (first ??= part.Start) + length, FirstRun = -1 });
            length += part.Length;
        }

        EncodedPart[] tail = [.. PartsInJournal()];
        first ??= tail is [var only, ..] ? only.Start : _start;
        builder.Commit(tail, first.Value + length, tailRun: -1, Math.Max(_start, first.Value));
        return _losses.Losses;
    }

    private IEnumerable<EncodedPart> PartsInFiles(bool usesIndex)
    {
        using var files = new LogFiles(_folder, _manifest, staysOpen: false, FirstPositionNow);
        foreach (FileEntry entry in _manifest.Files.Where(entry => entry.End.Position > _start))
        {
            string path = Path.Join(_folder.Path, entry.Name);
            IEnumerable<EncodedPart> parts =
                !TryHold(files.FileOf(entry), entry) ? []
                : entry.Version < Envelope.Version || (usesIndex && entry.Count > 0)
                    ? PartScanner.ByIndex(files.Fill(entry), _losses)
                : PartScanner.ByContent(
                    files.FileOf(entry),
                    path,
                    entry.Schema,
                    _manifest.Id,
                    entry.Start.Offset,
                    entry.End.Offset
                );
            foreach (EncodedPart part in parts.Where(part => part.End <= entry.End.Position && _losses.Accept(path, part)))
            {
                _progress?.Report(Math.Min(1, (double)(part.End - _start) / (_manifest.TailStart - _start)));
                yield return part with
                {
                    Schema = entry.Schema,
                };
            }

            _losses.Reach(path, entry.End.Position == long.MaxValue ? 0 : entry.End.Position);
            files.Take(entry).Dispose();
        }
    }

    private IEnumerable<EncodedPart> PartsInJournal()
    {
        foreach (EncodedPart part in _records.Select(record => record.Part).OfType<EncodedPart>())
        {
            BlameRefusal();
            if (_losses.Accept(_path, part))
            {
                yield return part;
            }
        }

        BlameRefusal();
        _losses.Reach(_path, _lacksEnd ? null : _records.Max(record => record.Part?.End) ?? 0);

        void BlameRefusal()
        {
            if (_refusal is not null)
            {
                _losses.Blame(_refusal);
            }
        }
    }

    private bool TryHold(LogFile file, FileEntry entry)
    {
        try
        {
            file.Hold();
            return true;
        }
        catch (ElementsRemovedException)
        {
            _losses.Skip(entry.End.Position);
        }
        catch (InvalidDataException exception)
        {
            _losses.Blame(exception.Message);
        }

        return false;
    }

    private long FirstPositionNow()
    {
        using LogFollower? follower = _refusal is null ? new LogFollower(_folder) : null;
        return follower?.Refresh().Start ?? _start;
    }

    /// <summary>The manifest or its copy, and every record whose checksum holds, wherever it lies.</summary>
    private Manifest? ReadRemains()
    {
        if (!_folder.Names().Contains(Manifest.Name))
        {
            return null;
        }

        using IFile file = _folder.Open(Manifest.Name, FileMode.Open, FileAccess.Read);
        byte[] bytes = ManifestFile.ReadBytes(_folder, file);
        if (bytes.Length < Envelope.HeaderBytes)
        {
            return null;
        }

        if (
            (
                ManifestFormat.TryReadManifest(bytes, _path, isCopy: false)
                ?? ManifestFormat.TryReadManifest(bytes, _path, isCopy: true)
            )
            is not LogContents log
        )
        {
            bool isKnown =
                bytes.AsSpan().StartsWith(Envelope.Magic) && ManifestFile.VersionOf(bytes, _path) == Version3Manifest.Version;
            LogContents? old = isKnown ? Version3Manifest.Read(bytes, _path, onDamage: _ => _lacksEnd = true) : null;
            _records = old?.Records ?? [];
            return old?.Manifest;
        }

        (List<JournalRecord> records, int after) = ([], log.NextOffset);
        ReadOnlySpan<byte> journal = bytes.AsSpan(0, Math.Min(bytes.Length, log.Limit));
        for (int offset = after; offset < journal.Length; offset++)
        {
            if (
                journal[offset] != 0
                && ManifestFormat.TryReadRecord(journal, offset, log, _path, out int size) is JournalRecord record
            )
            {
                records.Add(record);
                offset = (after = offset + size + Marks.Size) - 1;
            }
        }

        (_records, _lacksEnd) = (
            [.. records],
            records.Count == 0 || bytes.Length < log.Limit || Marks.Find(journal, after, log.Salt) >= 0
        );
        return log.Manifest;
    }

    /// <summary>
    /// Without a manifest, the files say what they are. What was removed is not known, and the journal is lost.
    /// </summary>
    private Manifest? ManifestOfFiles()
    {
        string[] names =
        [
            .. _folder
                .List()
                .Keys.Where(name => FileEntry.IsName(name) && name.Contains(".v4.", StringComparison.Ordinal))
                .Order(StringComparer.Ordinal),
        ];
        (uint Id, Schema Schema)?[] headers = Array.ConvertAll(names, HeaderOf);
        if (Array.FindLast(headers, header => header is not null) is not (uint id, Schema schema))
        {
            return null;
        }

        long[] starts = [.. names.Select(name => Convert.ToInt64(name[..16], 16) & long.MaxValue), long.MaxValue];
        FileEntry[] files =
        [
            .. headers.Select(
                (header, i) =>
                    new FileEntry(
                        Envelope.Version,
                        header?.Schema ?? schema,
                        0,
                        0,
                        new(starts[i], 0),
                        new(starts[i + 1], long.MaxValue)
                    )
            ),
        ];
        _lacksEnd = true;
        return new Manifest(id, schema, files, starts[^2] + 1, -1, 0, 0);

        (uint, Schema)? HeaderOf(string name)
        {
            using IFile file = _folder.Open(name, FileMode.Open, FileAccess.Read);
            byte[] bytes = new byte[Math.Min(file.Length, 1 << 20)];
            return PartAppender.TryReadHeader(bytes.AsSpan(0, file.Read(bytes, 0)), Path.Join(_folder.Path, name));
        }
    }
}
