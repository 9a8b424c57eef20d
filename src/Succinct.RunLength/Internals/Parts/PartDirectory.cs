using System.Buffers.Binary;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Parts;

/// <summary>What stands before the chunks of a part: its range, each field's length, checksum and statistics, and its blocks.</summary>
/// <remarks>An instance reads one directory after another, and allocates nothing once it has seen a few.</remarks>
internal sealed class PartDirectory
{
    /// <summary>The last of so many parts of a file also has the statistics of all of them.</summary>
    public const int GroupSize = 64;

    private readonly FrameReader _reader = new();
    private readonly List<(TaggedBlock Block, uint Checksum)> _blocks = [];
    private byte[] _bytes = [];
    private Entry[] _entries = [];
    private int _fieldCount;

    public long Start { get; private set; }

    public long End { get; private set; }

    /// <summary>The runs before the part, or -1 if they are not counted.</summary>
    public long FirstRun { get; private set; }

    /// <summary>The elements of the group that this part ends, or 0.</summary>
    public long GroupLength { get; private set; }

    /// <summary>The bytes of the directory.</summary>
    public int Size { get; private set; }

    /// <summary>The bytes of all chunks and blocks.</summary>
    public int BodyBytes => _blocks.Count > 0 ? _blocks[^1].Block.End : _entries[_fieldCount - 1].ChunkEnd;

    /// <summary>No directory of so many fields is larger, so a damaged length cannot make a reader take more memory.</summary>
    public static int MostSize(int fieldCount) => 4096 + (2048 * fieldCount);

    /// <summary>The checksum of a chunk. It is the same wherever the chunk lies, so parts are copied as they are.</summary>
    public static uint ChecksumOf(ReadOnlySpan<byte> chunk) => ~Envelope.Accumulate(uint.MaxValue, chunk);

    /// <summary>Room for the bytes that start with a directory.</summary>
    public Span<byte> Reserve(int count)
    {
        _bytes = _bytes.Length < count + FrameReader.Slack ? new byte[count + FrameReader.Slack] : _bytes;
        return _bytes.AsSpan(0, count);
    }

    /// <summary>The size of the directory that some bytes start with, by its own word, or 0 if that cannot be.</summary>
    public static int SizeOf(ReadOnlySpan<byte> start, int fieldCount) =>
        Varint.Read(start, out long length) is > 0 and int count && length > 0 && length < MostSize(fieldCount)
            ? count + (int)length + sizeof(uint)
            : 0;

    /// <summary>Reads the reserved bytes, unless their checksum is wrong.</summary>
    public bool TryLoad(int size, uint salt, int fieldCount, long offset, string? path)
    {
        int start = Varint.Read(_bytes, out _);
        int end = size - sizeof(uint);
        if (
            size == 0
            || BinaryPrimitives.ReadUInt32LittleEndian(_bytes.AsSpan(end))
                != Envelope.Checksum(salt, 0, _bytes.AsSpan(start..end))
        )
        {
            return false;
        }

        Parse(_reader.Reset(_bytes, start, end, offset, path), fieldCount);
        Size = size;
        return true;
    }

    /// <summary>Takes a copy of a body that has been verified.</summary>
    public void Load(FrameReader body, int fieldCount)
    {
        body.Rest.CopyTo(Reserve(body.Rest.Length));
        Parse(_reader.Reset(_bytes, 0, body.Rest.Length, body.Offset), fieldCount);
    }

    /// <summary>Where a field's chunk lies after the directory, and its checksum.</summary>
    public (int Start, int End, uint Checksum) ChunkOf(int field) =>
        (field == 0 ? 0 : _entries[field - 1].ChunkEnd, _entries[field].ChunkEnd, _entries[field].Checksum);

    public TaggedBlock? FindBlock(int tag, int field)
    {
        foreach ((TaggedBlock block, _) in _blocks)
        {
            if (block.Tag == tag && block.Field == field)
            {
                return block;
            }
        }

        return null;
    }

    public Statistics StatisticsOf(int field, FieldKind kind, bool ofGroup)
    {
        (int start, int end) = ofGroup ? _entries[field].OfGroup : _entries[field].Own;
        return StatisticsFormat.Read(_reader.Reset(_bytes, start, end, _reader.Offset, _reader.Path), kind);
    }

    /// <summary>The whole part, once its chunks and blocks agree with their checksums. A repair can do without blocks.</summary>
    public EncodedPart ToPart(Schema schema, ArraySegment<byte> chunks, bool withStatistics, bool dropsDamagedBlocks = false)
    {
        var part = new EncodedPart(
            schema,
            Start,
            End - Start,
            chunks,
            [.. _entries[.._fieldCount].Select(entry => entry.ChunkEnd)]
        )
        {
            FirstRun = FirstRun,
            Blocks = [.. _blocks.Select(own => own.Block)],
            Place = (_reader.Path, _reader.Offset),
            Statistics = withStatistics
                ? [.. schema.Fields.Select((own, number) => StatisticsOf(number, own.Kind, ofGroup: false))]
                : [],
        };
        for (int field = 0; field < _fieldCount; field++)
        {
            if (ChecksumOf(part.Chunk(field)) != _entries[field].Checksum)
            {
                throw _reader.Damaged($"the checksum of the field {schema.Fields[field].Name} is wrong");
            }

            // A query would refuse these if they are wrong, so whoever checks the part has to.
            StatisticsOf(field, schema.Fields[field].Kind, ofGroup: true);
        }

        foreach ((TaggedBlock block, uint checksum) in _blocks)
        {
            if (ChecksumOf(chunks[block.Start..block.End]) != checksum)
            {
                return dropsDamagedBlocks
                    ? part with
                    {
                        Bytes = chunks[..part.ChunkEnds[^1]],
                        Blocks = [],
                    }
                    : throw _reader.Damaged($"the checksum of a block of the field {schema.Fields[block.Field].Name} is wrong");
            }
        }

        return part;
    }

    private static (int Start, int End) Skip(FrameReader frame)
    {
        int length = frame.ReadBytes(frame.ReadNumber(0, int.MaxValue, "the length of the statistics")).Length;
        return (frame.Remainder.Offset - length, frame.Remainder.Offset);
    }

    private void Parse(FrameReader frame, int fieldCount)
    {
        Start = frame.ReadNumber(0, long.MaxValue - 1, "the start of a part");
        End = Start + frame.ReadNumber(1, long.MaxValue - Start, "the length of a part");
        FirstRun = frame.ReadNumber(0, Start + 1, "the runs before a part") - 1;
        GroupLength = frame.ReadNumber(0, End, "the length of a group");
        (_entries, _fieldCount) = (_entries.Length < fieldCount ? new Entry[fieldCount] : _entries, fieldCount);
        for (int field = 0, end = 0; field < fieldCount; field++)
        {
            end += (int)frame.ReadNumber(1, Envelope.MaxBodyBytes - end, "the length of a chunk");
            _entries[field] = new Entry(
                end,
                BinaryPrimitives.ReadUInt32LittleEndian(frame.ReadBytes(4)),
                Skip(frame),
                GroupLength > 0 ? Skip(frame) : default
            );
        }

        _blocks.Clear();
        while (!frame.Rest.IsEmpty)
        {
            long tag = frame.ReadNumber(1, long.MaxValue, "the tag of a block");
            int field = (int)frame.ReadNumber(0, fieldCount - 1, "the field of a block");
            int end = BodyBytes + (int)frame.ReadNumber(1, Envelope.MaxBodyBytes - BodyBytes, "the length of a block");
            _blocks.Add(
                (new TaggedBlock(tag, field, BodyBytes, end), BinaryPrimitives.ReadUInt32LittleEndian(frame.ReadBytes(4)))
            );
        }
    }

    private readonly record struct Entry(int ChunkEnd, uint Checksum, (int Start, int End) Own, (int Start, int End) OfGroup);
}
