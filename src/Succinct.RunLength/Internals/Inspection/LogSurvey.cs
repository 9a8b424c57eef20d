using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Log;
using Succinct.RunLength.Internals.Manifests;
using Succinct.RunLength.Internals.Parts;
using Succinct.RunLength.Internals.Writing;

namespace Succinct.RunLength.Internals.Inspection;

/// <summary>Finds what is whole in a log, however its manifest, its journal and its files are damaged.</summary>
internal sealed class LogSurvey
{
    private readonly IFolder _folder;
    private readonly IProgress<double>? _progress;
    private readonly CancellationToken _cancellation;
    private readonly string _path;
    private readonly LogRemains _remains;
    private readonly LossList _losses;
    private readonly long _start;

    /// <summary>Why the log does not open, if it does not.</summary>
    private readonly string? _refusal;

    public LogSurvey(IFolder folder, IProgress<double>? progress, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        (_folder, _progress, _cancellation) = (folder, progress, cancellation);
        _path = ManifestFile.PathIn(folder);
        try
        {
            using var follower = new LogFollower(folder);
            LogState state = follower.Refresh();
            JournalRecord[] records = [.. state.Contents.Records.Where(record => !(record.Part?.Start >= state.End))];
            _remains = new LogRemains(state.Contents.Manifest, records, LacksEnd: false);
            _start = state.Start;
        }
        catch (Exception exception) when (IsDamage(exception))
        {
            _refusal = exception.Message;
            if (LogRemains.Of(folder) is not LogRemains remains)
            {
                throw;
            }

            _remains = remains;
            _start = Math.Max(Manifest.RemovedCount, Manifest.FirstPosition);
            _start = remains.Records.Select(record => record.RemovedCount).Append(_start).Max();
        }

        _losses = new LossList(_start);
        if (_remains.LacksManifest && _start > 0)
        {
            NameOlderElements();
        }
    }

    private Manifest Manifest => _remains.Manifest;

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
        using var builder = new LogBuilder(target, Manifest.Schema);
        long? first = null;
        long length = 0;
        foreach (EncodedPart part in PartsInFiles(usesIndex: false))
        {
            first ??= part.Start;
            builder.Append(part with { Start = first.Value + length, FirstRun = -1 });
            length += part.Length;
        }

        EncodedPart[] tail = [.. PartsInJournal()];
        first ??= tail is [var oldest, ..] ? oldest.Start : _start;

        // After a loss, positions have other elements.
        History history = _remains.LacksManifest ? History.Of(History.NewId()) : Manifest.History;
        Arrivals? arrivals = Manifest.Arrivals;
        if (_losses.Losses is [var loss, ..])
        {
            history = history.Branch(loss.Start);
            arrivals = arrivals?.Before(loss.Start);
        }

        _cancellation.ThrowIfCancellationRequested();
        builder.Commit(tail, first.Value + length, tailRun: -1, Math.Max(_start, first.Value), history, arrivals);
        return _losses.Losses;
    }

    private static bool IsDamage(Exception exception) =>
        exception is InvalidDataException invalid
            ? !ValueFormat.IsNeedForNewer(invalid)
            : exception is IOException and not (FileNotFoundException or DirectoryNotFoundException);

    /// <summary>Only the manifest knew whether the elements before the first file had been removed.</summary>
    private void NameOlderElements()
    {
        string[] older = [.. _remains.UnreadableFiles.Except(Manifest.Files.Select(file => file.Name))];
        _losses.Losses.Add(
            older is [string oldest, ..]
                ? new Damage(
                    Path.Join(_folder.Path, oldest),
                    0,
                    _start,
                    $"Without '{_path}', the files of format version 3 cannot be read: {string.Join(", ", older)}."
                )
                : new Damage(_path, 0, _start, "No file has these elements. They had been removed, or their files are lost too.")
        );
    }

    private IEnumerable<EncodedPart> PartsInFiles(bool usesIndex)
    {
        using var files = new LogFiles(_folder, Manifest, staysOpen: false, FirstPositionNow);
        foreach (FileEntry entry in Manifest.Files.Where(entry => entry.End.Position > _start))
        {
            string path = Path.Join(_folder.Path, entry.Name);
            foreach (EncodedPart part in PartsIn(files, entry, path, usesIndex))
            {
                if (part.End <= entry.End.Position && _losses.Accept(path, part))
                {
                    _progress?.Report(Math.Min(1, (double)(part.End - _start) / (Manifest.TailStart - _start)));
                    yield return part with
                    {
                        Schema = entry.Schema,
                    };
                }
            }

            // Without a manifest, nothing tells where the last file ends.
            if (entry.End.Position < long.MaxValue)
            {
                _losses.Reach(path, entry.End.Position);
            }
            else if (_remains.UnreadableFiles.Contains(entry.Name))
            {
                _losses.Reach(path, null);
            }

            files.Take(entry).Dispose();
        }
    }

    private IEnumerable<EncodedPart> PartsIn(LogFiles files, FileEntry entry, string path, bool usesIndex)
    {
        if (_remains.UnreadableFiles.Contains(entry.Name))
        {
            // Another file's fields would fit, and could be in another order.
            _losses.Blame($"The header of '{path}' is damaged, and nothing else tells its fields.");
            return [];
        }

        if (!TryHold(files.FileOf(entry), entry))
        {
            return [];
        }

        var scanner = new PartScanner(_losses, _cancellation);
        return Envelope.IsLegacy(entry.Version) || (usesIndex && entry.Count > 0)
            ? scanner.ByIndex(files.Fill(entry))
            : scanner.ByContent(files.FileOf(entry), path, entry.Schema, Manifest.Id, entry.Start.Offset, entry.End.Offset);
    }

    private IEnumerable<EncodedPart> PartsInJournal()
    {
        foreach (EncodedPart part in _remains.Records.Select(record => record.Part).OfType<EncodedPart>())
        {
            _losses.Blame(_refusal);
            if (_losses.Accept(_path, part))
            {
                yield return part;
            }
        }

        _losses.Blame(_refusal);
        _losses.Reach(_path, _remains.LacksEnd ? null : _remains.Records.Max(record => record.Part?.End) ?? 0);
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
        catch (Exception exception) when (IsDamage(exception))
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
}
