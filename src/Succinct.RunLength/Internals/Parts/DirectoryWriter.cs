using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Parts;

/// <summary>Writes the directories of one file's parts, in order, and adds up the statistics of each group of them.</summary>
/// <param name="schema">The fields.</param>
/// <param name="salt">What the file's checksums cover beside their bytes.</param>
/// <param name="count">The parts that the file has already.</param>
internal sealed class DirectoryWriter(Schema schema, uint salt, long count)
{
    private readonly FrameWriter _writer = new();
    private readonly FrameWriter _section = new();
    private readonly Statistics[] _group = new Statistics[schema.Fields.Length];
    private long _groupStart = -1;
    private long _count = count;

    /// <summary>Counts a part, and takes its statistics into those of its group.</summary>
    public void Include(long start, ReadOnlySpan<Statistics> statistics)
    {
        bool isFirst = _count++ % PartDirectory.GroupSize == 0;
        _groupStart = isFirst ? start : _groupStart;
        for (int field = 0; field < _group.Length; field++)
        {
            Statistics own = statistics.IsEmpty ? default : statistics[field];
            if (isFirst)
            {
                _group[field] = own;
            }
            else
            {
                _group[field].Add(own, schema.Fields[field].Kind);
            }
        }
    }

    /// <summary>The directory of the next part, which its chunks are to follow. It is valid until the next call.</summary>
    /// <param name="part">The part.</param>
    /// <param name="fillsFile">Whether it is the last that a log's file takes. It then ends a group, however short.</param>
    public ArraySegment<byte> Write(EncodedPart part, bool fillsFile = false)
    {
        Include(part.Start, part.Statistics);
        bool endsGroup = (fillsFile || _count % PartDirectory.GroupSize == 0) && _groupStart >= 0;
        Array.ForEach([part.Start, part.Length, part.FirstRun + 1, endsGroup ? part.End - _groupStart : 0], _writer.WriteNumber);
        for (int field = 0; field < _group.Length; field++)
        {
            _writer.WriteNumber(part.Chunk(field).Count);
            _writer.WriteBytes(BitConverter.GetBytes(PartDirectory.ChecksumOf(part.Chunk(field))));
            WriteSection(field, part.Statistics is [] ? default : part.Statistics[field]);
            if (endsGroup)
            {
                WriteSection(field, _group[field]);
            }
        }

        foreach (TaggedBlock block in part.Blocks)
        {
            Array.ForEach([block.Tag, block.Field, block.End - block.Start], _writer.WriteNumber);
            _writer.WriteBytes(BitConverter.GetBytes(PartDirectory.ChecksumOf(part.Bytes[block.Start..block.End])));
        }

        return _writer.EndFrame(salt, 0, out _);
    }

    private void WriteSection(int field, in Statistics statistics)
    {
        _section.Length = 0;
        StatisticsFormat.Write(_section, schema.Fields[field].Kind, statistics);
        _writer.WriteNumber(_section.Length);
        _writer.WriteBytes(_section.Body);
    }
}
