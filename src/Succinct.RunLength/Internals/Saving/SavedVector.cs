using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Legacy;
using Succinct.RunLength.Internals.Parts;
using Succinct.RunLength.Internals.Records;

namespace Succinct.RunLength.Internals.Saving;

/// <summary>
/// A saved vector of any version that stays on the disk. Opening it reads its first bytes and its last. Thread-safe.
/// </summary>
internal sealed class SavedVector : IDisposable
{
    private readonly IFile _file;
    private readonly string _path;

    /// <param name="file">It is the caller's to dispose of if this throws.</param>
    /// <param name="path">The name for errors.</param>
    public SavedVector(IFile file, string path)
    {
        (_file, _path) = (file, path);
        Version = ReadVersion(file);
        _file = Version == 1 ? Convert(file) : file;
        int version = Version == 1 ? Envelope.BaseVersion : Version;
        FrameReader first = ReadFirstFrame(_file, version, path, out long end);
        int bodyBytes = first.Rest.Length;
        Header = VectorHeader.Read(first, version);
        Cache = new PartCache(Header.Schema.Fields.Length);
        Parts = Envelope.IsLegacy(version)
            ? OpenLegacy(first.Checksum, end, bodyBytes - first.Rest.Length)
            : Open(first.Checksum, end);
    }

    public int Version { get; }

    public VectorHeader Header { get; }

    public PartCache Cache { get; }

    public FilledFile Parts { get; }

    public static IFile OpenFile(string path) =>
        new DiskFile(File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete), path);

    public static SavedVector Open(string path)
    {
        IFile file = OpenFile(path);
        try
        {
            return new SavedVector(file, path);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public static int ReadVersion(IFile file)
    {
        Span<byte> header = stackalloc byte[Envelope.HeaderBytes];
        int count = file.Read(header, 0);
        return count == header.Length || !Envelope.Magic.StartsWith(header[..Math.Min(count, Envelope.Magic.Length)])
            ? Envelope.ReadHeader(header, SavedKind.RunLengthVector)
            : throw Envelope.Truncated(count);
    }

    public static FrameReader ReadFirstFrame(IFile file, int version, string path, out long end)
    {
        const int Offset = Envelope.HeaderBytes;
        Span<byte> start = stackalloc byte[Envelope.MaxLengthBytes];
        int count = Varint.Read(start[..file.Read(start, Offset)], out long length);
        end = Offset + count + length + sizeof(uint);
        byte[] bytes =
            end <= file.Length && length <= Envelope.MaxBodyBytes
                ? new byte[end - Offset]
                : throw Envelope.Truncated(file.Length);
        file.Read(bytes, Offset);
        FrameReader frame = FrameReader.TryRead(bytes, Envelope.FirstSalt(version, SavedKind.RunLengthVector), Offset, out _)
            ?? throw Envelope.Damaged(Offset, "its checksum is wrong", path);
        frame.Path = path;
        return frame;
    }

    public RunLengthView<T> View<T>(Shape<T> shape, SchemaBinder binder)
    {
        long runCount = binder.Wanted.IsRecord ? -1 : Header.RunCount;
        var parts = new StoredParts([Parts], [binder.Bind(Header.Schema)], Header.Length, runCount, Cache, Header.Options);
        return new RunLengthView<T>(shape.Open(parts, tail: null), 0, Header.Length, 0);
    }

    public void Dispose()
    {
        Cache.Close();
        _file.Dispose();
    }

    /// <summary>Version 1 has no index, so it is read whole, and kept in memory in version 4.</summary>
    private static MemoryFile Convert(IFile file)
    {
        byte[] bytes =
            file.Length <= Array.MaxLength
                ? new byte[file.Length]
                : throw new NotSupportedException("A file of version 1 and of 2 GB can only be loaded.");
        file.Read(bytes, 0);
        using var reader = new VectorReader(Transport.Blocking(new MemoryStream(bytes)));
        Transport.Wait(reader.OpenAsync());
        using var encoder = new PartEncoder(reader.Header.Schema);
        using var converted = new MemoryStream();
        Transport.Wait(VectorWriter.WriteAsync(Transport.Blocking(converted), reader.Header, Parts()));
        file.Dispose();
        return new MemoryFile(converted.ToArray());

        IEnumerable<EncodedPart> Parts()
        {
            RunBatch runs = reader.LegacyBatch;
            bool hasTexts = reader.Header.Schema.Fields[0].Kind == FieldKind.String;
            for (long run = 0; Transport.Result(reader.MoveNextAsync().AsTask()); run += runs.Count)
            {
                yield return encoder.Encode((_, batch) => runs.CopyTo(runs.Start, runs.End, runs.Count, hasTexts, batch)) with
                {
                    FirstRun = run,
                };
            }
        }
    }

    private FilledFile Open(uint salt, long start)
    {
        Span<byte> trailer = stackalloc byte[VectorIndex.TrailerBytes];
        long length = _file.Length;
        _file.Read(trailer, Math.Max(0, length - trailer.Length));
        return VectorIndex.Read(trailer, Header.Length, length, salt) is (IndexLayout index, long count) && index.Offset >= start
            ? new(
                new IndexedParts(_file, _path, Header.Schema, new(0, start), index, salt, Cache),
                count,
                new(Header.Length, index.Offset)
            )
            : throw BadEnd();
    }

    /// <summary>A file of one part ends with it. Others end with an index whose last entry has the totals.</summary>
    private FilledFile OpenLegacy(uint salt, long firstEnd, int headerBytes)
    {
        (long offset, long count, long last) = (firstEnd, Math.Min(1, Header.RunCount), _file.Length - IndexEntry.Size);
        if (firstEnd != _file.Length)
        {
            Span<byte> bytes = stackalloc byte[IndexEntry.Size];
            _file.Read(bytes, Math.Max(0, last));
            offset =
                IndexEntry.Read(bytes, salt, last) is IndexEntry closing
                && closing == new IndexEntry(Header.Length, Header.RunCount, closing.Offset, 0)
                    ? closing.Offset
                    : throw BadEnd();
            count =
                offset >= firstEnd && offset < last && (last - offset) % IndexEntry.Size == 0
                    ? (last - offset) / IndexEntry.Size
                    : throw BadEnd();
        }

        var parts = new LegacyParts(
            _file,
            _path,
            Header.Schema,
            new(0, Envelope.HeaderBytes, 0),
            Version,
            offset + IndexEntry.Size,
            salt
        )
        {
            HeaderBytes = headerBytes,
        };
        var filled = new FilledFile(parts, count, new(Header.Length, offset, Header.RunCount));
        if (count == 1)
        {
            // The file may have been cut after the first of several parts.
            using var batch = new RunBatch();
            parts.Decode(filled[0], 0, batch);
        }

        return filled;
    }

    private InvalidDataException BadEnd() =>
        new(
            $"'{_path}' does not end as it should after {_file.Length} bytes: it is truncated or damaged, or other data follows it."
        );

    private sealed class MemoryFile(byte[] content) : IFile
    {
        public long Length
        {
            get => content.Length;
            set => throw new NotSupportedException();
        }

        public int Read(Span<byte> bytes, long offset)
        {
            int count = (int)Math.Min(bytes.Length, Length - offset);
            content.AsSpan((int)offset, count).CopyTo(bytes);
            return count;
        }

        public void Write(ReadOnlySpan<byte> bytes, long offset) => throw new NotSupportedException();

        public void Sync(bool isDataOnly = true) => throw new NotSupportedException();

        public void Dispose() { }
    }
}
