using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Manifests;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Writing;

/// <summary>Copies a file that is too large for a cap into smaller ones. It needs the writer's lock, and no snapshot.</summary>
/// <param name="storage">The log's files.</param>
/// <param name="limits">The sizes that suit the cap.</param>
/// <param name="checkpoint">Puts the list of files on the disk.</param>
internal sealed class FileSplitter(LogStorage storage, LogLimits limits, Action checkpoint)
{
    /// <summary>Splits a file that no writer under this cap would have made.</summary>
    /// <param name="entry">The file.</param>
    /// <param name="room">Its older parts beyond so many bytes are removed, and not copied.</param>
    public void SplitIfLarge(FileEntry entry, long room)
    {
        // Such a file was below the size for a further part before its last, and has an index and directories.
        if (entry.End.Offset / 5 <= limits.MostFileBytes / 2)
        {
            return;
        }

        FilledFile source = storage.Files.Fill(entry);
        if (entry.Count == 1 && entry.Start.Offset <= limits.MostFileBytes && Cut(source, 0, entry).Count == 1)
        {
            // It is one large element.
            return;
        }

        long number = entry.Count - 1;
        while (number > 0 && source[number].Start is var start && start.Position > storage.Start)
        {
            if (entry.End.Offset - start.Offset >= room)
            {
                break;
            }

            number--;
        }

        Split(entry, source, number);
    }

    private List<EncodedPart> Cut(FilledFile source, long number, FileEntry entry) =>
        PartCutter.Cut(source.File.Read(source[number]) with { Schema = entry.Schema }, limits.TailBytes);

    private void Split(FileEntry entry, FilledFile source, long firstPart)
    {
        PartAppender copies = storage.Parts.CreateEmpty();
        EncodedPart? namesake = null;
        using (storage.Files.Take(entry))
        {
            try
            {
                for (long number = firstPart; number < entry.Count; number++)
                {
                    foreach (EncodedPart part in Cut(source, number, entry).Where(part => part.End > storage.Start))
                    {
                        if (!Envelope.IsLegacy(entry.Version) && part.Start == entry.Start.Position)
                        {
                            namesake = part;
                        }
                        else
                        {
                            copies.Append(part, endRun: -1);
                        }
                    }
                }

                copies.TakeSync()();
            }
            catch (IOException)
            {
                copies.Entries.ForEach(copy => storage.Files.Take(copy).Dispose());
                storage.DeleteStrays();
                throw;
            }
        }

        if (namesake is null)
        {
            storage.RemoveBefore(copies.Entries[0].Start.Position);
            Replace(entry, copies.Entries);
            return;
        }

        // A file is named after its first position, so the first part has to stay in this one. It is written after the file's
        // end, and then to its front once the manifest no longer refers to that.
        FileEntry behind = copies.WriteAlone(namesake, Math.Max(entry.End.Offset, copies.GrowthFor(namesake)));
        Replace(entry, [behind, .. copies.Entries]);
        storage.Files.Take(behind).Dispose();
        FileEntry atFront = copies.WriteAlone(namesake, offset: 0);
        Replace(behind, [atFront]);
        storage.Files.FileOf(atFront).Length = atFront.End.Offset;
    }

    private void Replace(FileEntry entry, IEnumerable<FileEntry> others)
    {
        storage.Parts.Replace(entry, others);
        checkpoint();
    }
}
