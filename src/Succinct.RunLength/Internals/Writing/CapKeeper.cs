using Succinct.RunLength.Internals.Manifests;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Writing;

/// <summary>
/// Keeps a log under its cap by removing its oldest files. All members need the writer's lock, and let go of it meanwhile.
/// </summary>
internal sealed class CapKeeper(WriterLock writerLock, LogStorage storage, SharedSync sync, LogLimits limits)
{
    private const int LongestPause = 2048;

    private List<FileEntry> Entries => storage.Parts.Entries;

    /// <summary>Removes the oldest files until the cap has room for so many more bytes.</summary>
    /// <remarks>
    /// On some file systems of Windows a deleted file stays for as long as it is open, as for a backup. It is waited for a few
    /// seconds, before further elements are removed in its place.
    /// </remarks>
    public void MakeRoom(long bytes)
    {
        writerLock.AssertHeld();
        if (!TryMakeRoom(bytes, strayBytes: 0) && !TryMakeRoom(bytes, storage.StrayBytes))
        {
            throw new IOException("Files that could not be deleted leave no room under RunLengthLogOptions.MaxBytes.");
        }
    }

    /// <summary>
    /// Brings a log that has just been opened under the cap. If it was written under a greater cap or none, its files and its
    /// tail are cut to size first, so that it loses no more than it has to. Otherwise this takes no disk space.
    /// </summary>
    public void Adopt(LogTail tail)
    {
        try
        {
            writerLock.Guard(() => Fit(tail));
        }
        catch (IOException exception)
        {
            throw new IOException(
                "A new RunLengthLogOptions.MaxBytes needs disk space to copy files into smaller ones. Without that "
                    + "option the log "
                    + $"opens on a full disk, and RemoveFirst frees space. {exception.Message}",
                exception
            );
        }
    }

    private void Fit(LogTail tail)
    {
        storage.DeleteStrays();
        storage.Parts.TrimAllFiles();
        RemoveWhatCannotFit();
        bool needsCheckpoint = storage.Found.JournalBytes > limits.TailBytes * 3 / 2;
        if (tail.End > tail.Start && storage.Found.JournalBytes > limits.TailBytes)
        {
            EncodedPart part = tail.ToPart();
            if (part.Bytes.Count > limits.TailBytes)
            {
                foreach (EncodedPart smaller in PartCutter.Cut(part, limits.TailBytes))
                {
                    storage.Parts.Append(smaller, endRun: -1);
                }

                // The next element may continue the last run, so from here on runs are not counted.
                tail.Clear(endRun: -1);
                needsCheckpoint = true;
            }
        }

        SplitLargeFiles();
        MakeRoom(0);
        if (needsCheckpoint)
        {
            sync.Alone(storage.Checkpoint);
        }
    }

    private bool TryMakeRoom(long bytes, long strayBytes)
    {
        int goneCount = 0;
        while (goneCount < Entries.Count && !limits.Allows(Entries.Skip(goneCount), storage.HistoryBytes, bytes + strayBytes))
        {
            storage.RemoveBefore(Entries[goneCount++].End.Position);
        }

        if (goneCount > 0)
        {
            sync.Flush();
        }

        for (int pause = 1; storage.StrayBytes > 0; pause *= 2)
        {
            if (limits.Allows(Entries, storage.HistoryBytes, bytes + storage.StrayBytes))
            {
                break;
            }

            if (pause > LongestPause)
            {
                return false;
            }

            writerLock.Outside(() => Thread.Sleep(pause));
            sync.Alone(storage.DeleteStrays);
        }

        return true;
    }

    /// <summary>Frees the files that cannot stay however the newer ones are cut, since cutting needs disk space.</summary>
    private void RemoveWhatCannotFit()
    {
        long bytes = 0;
        for (int number = Entries.Count - 1; number > 0; number--)
        {
            bytes += Entries[number].PartBytes;
            if (bytes >= limits.AllFileBytes)
            {
                storage.RemoveBefore(Entries[number].Start.Position);
                sync.Alone(storage.FreeRemovedFiles);
                return;
            }
        }
    }

    /// <summary>Goes from the newest file to the oldest, and copies only the parts that have room.</summary>
    private void SplitLargeFiles()
    {
        var splitter = new FileSplitter(storage, limits, () => sync.Alone(storage.Checkpoint));
        foreach (FileEntry entry in Entries.AsEnumerable().Reverse().ToArray())
        {
            long newerBytes = Entries.Where(newer => newer.Start.Position >= entry.End.Position).Sum(newer => newer.End.Offset);
            if (newerBytes >= limits.AllFileBytes || entry.End.Position <= storage.Start)
            {
                return;
            }

            splitter.SplitIfLarge(entry, limits.AllFileBytes - newerBytes);
        }
    }
}
