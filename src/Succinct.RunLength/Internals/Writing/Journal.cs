using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Manifests;

namespace Succinct.RunLength.Internals.Writing;

/// <summary>Writes the file with a log's manifest and journal. For one thread at a time.</summary>
/// <remarks>
/// The journal's disk space is taken when the file is made. Its last bytes are a reserve, with room for one record of removal for
/// each file of parts. So on a full disk every such file can be freed without a new manifest.
/// </remarks>
internal sealed class Journal(IFolder folder) : IDisposable
{
    /// <summary>A record without elements, and its mark.</summary>
    private const int RemovalBytes = 24;

    private readonly FrameWriter _writer = new();
    private IFile? _file;
    private uint _salt;
    private long _end;
    private long _limit;

    /// <summary>The manifest on the disk, if records can be added to it.</summary>
    public Manifest? Manifest { get; private set; }

    /// <summary>Whether any record follows the checkpoint's.</summary>
    public bool HasFlushes { get; private set; }

    public static int ReserveFor(int fileCount) => RemovalBytes * (fileCount + 1);

    /// <summary>Goes on with the journal that was found. A last record without a mark is put on the disk, and gets one.</summary>
    public void Resume(LogContents contents, byte[] bytes)
    {
        _file = folder.Open(Manifest.Name, FileMode.Open, FileAccess.ReadWrite);
        Manifest = contents.Manifest;
        HasFlushes = contents.Records.Length > 1;
        _salt = contents.Salt;
        _end = contents.NextOffset;
        _limit = contents.Limit;
        if (contents.MarkedCount < contents.Records.Length)
        {
            // After a failed sync the system takes the bytes for written, so those of a flush are written again.
            _end -= Marks.Size;
            if (HasFlushes)
            {
                _file.Write(bytes.AsSpan(contents.LastOffset..(int)_end), contents.LastOffset);
            }

            _file.Sync(isDataOnly: false);
            folder.Sync();
            Mark();
        }
    }

    /// <summary>Replaces the file by one with a new manifest and one record.</summary>
    /// <param name="manifest">The manifest.</param>
    /// <param name="record">All elements after its files.</param>
    /// <param name="room">The bytes for later records, beside the reserve.</param>
    public void Checkpoint(Manifest manifest, JournalRecord record, long room)
    {
        Dispose();
        ManifestFormat.WriteRecord(_writer, record);
        long journalBytes = Math.Min(
            _writer.Length + 32L + room + ReserveFor(manifest.Files.Length),
            Envelope.MaxBodyBytes - (1 << 20)
        );
        byte[] bytes = ManifestFormat.ToBytes(manifest, (int)journalBytes, out _salt);
        long start = Envelope.HeaderBytes + bytes.Length;
        ArraySegment<byte> first = _writer.EndFrame(_salt, start, out _);
        (_end, _limit) = (start + first.Count, start + journalBytes);
        try
        {
            _file = folder.Open(Manifest.DraftName, FileMode.Create, FileAccess.ReadWrite, _limit + bytes.Length + sizeof(int));
            _file.Write([.. Envelope.HeaderOf(SavedKind.RunLengthLog, manifest.Version), .. bytes], 0);
            _file.Write(first, start);
            _file.Write([.. bytes, .. BitConverter.GetBytes(bytes.Length)], _limit);
            Replacement.Commit(folder, _file, Manifest.DraftName, Manifest.Name);
        }
        catch
        {
            Dispose();
            folder.TryDelete(Manifest.DraftName);
            throw;
        }

        Mark();
        (Manifest, HasFlushes) = (manifest, false);
    }

    /// <summary>Whether the journal has room for a record, without its reserve.</summary>
    public bool HasRoomFor(JournalRecord record) =>
        Manifest is not null
        && _end + (record.Part?.Bytes.Count ?? 0) + 64 + (5 * Manifest.Schema.Fields.Length)
            <= _limit - ReserveFor(Manifest.Files.Length);

    /// <summary>Puts a record on the disk, for which there is room.</summary>
    public void Append(JournalRecord record)
    {
        ManifestFormat.WriteRecord(_writer, record);
        ArraySegment<byte> bytes = _writer.EndFrame(_salt, _end, out _);
        if (_end + bytes.Count + Marks.Size > _limit)
        {
            throw new IOException("The journal has no room left.");
        }

        _file!.Write(bytes, _end);
        _end += bytes.Count;
        HasFlushes = true;
        _file.Sync();
        Mark();
    }

    public void Dispose()
    {
        _file?.Dispose();
        (_file, Manifest) = (null, null);
    }

    private void Mark()
    {
        _file!.Write(Marks.At(_end, _salt, Marks.Flushed), _end);
        _end += Marks.Size;
    }
}
