using System.Buffers;
using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Coding;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Parts;

/// <summary>
/// Where a file's index lies, and the bytes of the two numbers of each entry: the position and the offset of a part's end.
/// </summary>
/// <remarks>An entry has no checksum, since the directory that it leads to says where that part starts and ends.</remarks>
internal readonly record struct IndexLayout(long Offset, int PositionBytes, int OffsetBytes)
{
    public int EntryBytes => PositionBytes + OffsetBytes;

    public static long ReadNumber(ReadOnlySpan<byte> bytes)
    {
        long number = 0;
        for (int i = bytes.Length - 1; i >= 0; i--)
        {
            number = (number << 8) | bytes[i];
        }

        return number;
    }

    public static void WriteNumber(Span<byte> bytes, long number)
    {
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)(number >> (8 * i));
        }
    }

    public Border Read(ReadOnlySpan<byte> entry) =>
        new(ReadNumber(entry[..PositionBytes]), ReadNumber(entry[PositionBytes..EntryBytes]));

    public void Write(Span<byte> entry, Border end)
    {
        WriteNumber(entry[..PositionBytes], end.Position);
        WriteNumber(entry[PositionBytes..EntryBytes], end.Offset);
    }
}

/// <summary>Parts from format 4 on.</summary>
internal sealed class IndexedParts(
    IFile file,
    string path,
    Schema schema,
    Border start,
    IndexLayout index,
    uint salt,
    PartCache cache
) : PartFile(file, path, schema, start)
{
    /// <summary>For more values than this, a whole filter is read at once.</summary>
    private const int FewValues = 8;

    [ThreadStatic]
    private static FrameReader? _reader;

    public override bool Decode(in Part part, int field, RunBatch batch, TextPreview? preview = null)
    {
        (int Start, int End, uint Checksum) chunk;
        long offset;
        long firstRun;
        lock (cache.Gate)
        {
            PartDirectory directory = DirectoryOf(part);
            chunk = directory.ChunkOf(field);
            offset = part.Start.Offset + directory.Size + chunk.Start;
            firstRun = directory.FirstRun;
        }

        int length = Require(chunk.End - chunk.Start, offset);
        byte[] bytes = ArrayPool<byte>.Shared.Rent(length + FrameReader.Slack);
        Fill(bytes.AsSpan(0, length), offset);
        if (PartDirectory.ChecksumOf(bytes.AsSpan(0, length)) != chunk.Checksum)
        {
            throw Damaged(offset, $"the checksum of the field {Schema.Fields[field].Name} is wrong");
        }

        FrameReader reader = (_reader ??= new()).Reset(bytes, 0, length, offset, Path);
        bool isFilled = ChunkFormat.Read(reader, Schema.Fields[field], part.Start.Position, part.End.Position, batch, preview);
        reader.Reset([], 0, 0, 0);
        batch.FirstRun = firstRun;
        ArrayPool<byte>.Shared.Return(bytes);
        return isFilled;
    }

    public override EncodedPart Read(in Part part)
    {
        var directory = new PartDirectory();
        Load(directory, part);
        RequireAgreement(directory, part);
        long offset = part.Start.Offset + directory.Size;
        byte[] bytes = new byte[Require(directory.BodyBytes, offset) + FrameReader.Slack];
        Fill(bytes.AsSpan(0, directory.BodyBytes), offset);
        return directory.ToPart(Schema, new(bytes, 0, directory.BodyBytes), withStatistics: true);
    }

    public override long SizeOf(in Part part, int field)
    {
        lock (cache.Gate)
        {
            (int first, int end, _) = DirectoryOf(part).ChunkOf(field);
            return end - first;
        }
    }

    public override Statistics StatisticsOf(in Part part, int field, long groupLength = 0)
    {
        lock (cache.Gate)
        {
            PartDirectory directory = DirectoryOf(part);
            return groupLength == 0 || groupLength == directory.GroupLength
                ? directory.StatisticsOf(field, Schema.Fields[field].Kind, ofGroup: groupLength > 0)
                : default;
        }
    }

    public override bool MayHave(in Part part, int field, ReadOnlySpan<ulong> hashes)
    {
        long offset;
        int count;
        lock (cache.Gate)
        {
            PartDirectory directory = DirectoryOf(part);
            TaggedBlock filter = directory.FindBlock(BloomFilter.BlockTag, field) ?? default;
            offset = part.Start.Offset + directory.Size + filter.Start;
            count = (filter.End - filter.Start) / BloomFilter.BucketBytes;
        }

        return count == 0 || FilterHas(offset, count, field, hashes);
    }

    protected override Border EndOf(FilledFile filled, long number)
    {
        const int Entries = PartCache.PageEntries;
        lock (cache.Gate)
        {
            PartCache.IndexPage page = cache.PageFor(this, number / Entries);
            int slot = (int)(number % Entries);
            if (slot >= page.Count)
            {
                int count = (int)Math.Min(Entries, filled.Count - 1 - (number - slot));
                page.Count = 0;
                Fill(page.Bytes.AsSpan(0, count * index.EntryBytes), index.Offset + ((number - slot) * index.EntryBytes));
                page.Count = count;
            }

            return index.Read(page.Bytes.AsSpan(slot * index.EntryBytes));
        }
    }

    private bool FilterHas(long offset, int count, int field, ReadOnlySpan<ulong> hashes)
    {
        const int Size = BloomFilter.BucketBytes;
        using PooledArray<byte>? room = hashes.Length > FewValues ? new() : null;
        Span<byte> bytes = room is null ? stackalloc byte[Size] : room.Take(Require(count * Size, offset));
        if (room is not null)
        {
            Fill(bytes, offset);
        }

        foreach (ulong hash in hashes)
        {
            int number = BloomFilter.BucketOf(hash, count);
            Span<byte> bucket = room is null ? bytes : bytes.Slice(number * Size, Size);
            if (room is null)
            {
                Fill(bucket, offset + (number * Size));
            }

            if (!BloomFilter.IsWhole(bucket, number))
            {
                throw Damaged(offset, $"the checksum of the filter of the field {Schema.Fields[field].Name} is wrong");
            }

            if (BloomFilter.MayHave(bucket, hash))
            {
                return true;
            }
        }

        return false;
    }

    private PartDirectory DirectoryOf(in Part part)
    {
        ref PartCache.DirectorySlot slot = ref cache.SlotFor(this, part.Number);
        if (slot.File != this || slot.Number != part.Number)
        {
            slot.File = null;
            Load(slot.Directory ??= new(), part);
            (slot.File, slot.Number) = (this, part.Number);
        }

        RequireAgreement(slot.Directory!, part);
        return slot.Directory!;
    }

    private void Load(PartDirectory directory, in Part part)
    {
        (int fieldCount, long offset, long most) = (Schema.Fields.Length, part.Start.Offset, part.End.Offset - part.Start.Offset);
        Span<byte> likely = directory.Reserve((int)Math.Min(most, Math.Min(32 + (64 * fieldCount), 2048)));
        Fill(likely, offset);
        int size = PartDirectory.SizeOf(likely, fieldCount) is int claimed && claimed <= most ? claimed : 0;
        if (size > likely.Length)
        {
            Fill(directory.Reserve(size), offset);
        }

        if (!directory.TryLoad(size, salt, fieldCount, offset, Path))
        {
            throw Damaged(offset, "the checksum of a part's directory is wrong, or the index that leads to it is");
        }
    }

    private void RequireAgreement(PartDirectory directory, in Part part)
    {
        if (
            (directory.Start, directory.End) != (part.Start.Position, part.End.Position)
            || part.End.Offset - part.Start.Offset != directory.Size + (long)directory.BodyBytes
        )
        {
            throw Damaged(part.Start.Offset, "the index does not agree with the data");
        }
    }
}
