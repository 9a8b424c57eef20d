using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Coding;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Parts;

/// <summary>Encodes part after part. What it returns is valid until its next call.</summary>
internal sealed class PartEncoder(Schema schema) : IDisposable
{
    private readonly FrameWriter _writer = new();
    private readonly FrameWriter _filters = new();
    private readonly ChunkFormat[] _formats = Array.ConvertAll(schema.Fields, own => new ChunkFormat(own));
    private readonly RunBatch[] _batches = Array.ConvertAll(schema.Fields, _ => new RunBatch());

    /// <summary>The field that ended the last part. It is read first, so that the others are not read too far.</summary>
    private int _busiest;

    /// <summary>The runs of the first field in the last part.</summary>
    public int RunCount => _batches[0].Count;

    /// <summary>Encodes as many elements of a range as one part holds.</summary>
    /// <param name="fields">The source of each field.</param>
    /// <param name="position">Where the range starts in them.</param>
    /// <param name="end">Where it ends.</param>
    /// <param name="start">The position that the part is to have.</param>
    /// <param name="mostText">About the most that the different strings of a field may take.</param>
    /// <param name="hasStatistics">Whether to work those out, and the filters.</param>
    public EncodedPart Encode(RunSource[] fields, long position, long end, long start, long mostText, bool hasStatistics)
    {
        for (int turn = 0, first = _busiest; turn < fields.Length; turn++)
        {
            int number = (first + turn) % fields.Length;
            RunBatch batch = _batches[number];
            fields[number].Read(position, end, RunBatch.MaxRuns, batch);
            if (schema.Fields[number].Kind == FieldKind.String)
            {
                TextColumn.Normalize(batch, mostText);
            }

            (_busiest, end) = (batch.End < end ? number : _busiest, batch.End);
        }

        for (int number = 0; number < fields.Length; number++)
        {
            if (_batches[number].End > end)
            {
                _batches[number].Truncate(end);
                Normalize(number);
            }
        }

        return Finish(start, hasStatistics);
    }

    /// <summary>Makes one part of what a function decodes of each field.</summary>
    public EncodedPart Encode(Action<int, RunBatch> decode)
    {
        for (int number = 0; number < _batches.Length; number++)
        {
            decode(number, _batches[number]);
            Normalize(number);
        }

        return Finish(_batches[0].Start, hasStatistics: true);
    }

    /// <summary>Makes one part of the small ones of a log's journal, wherever they start.</summary>
    public EncodedPart Merge(IReadOnlyList<EncodedPart> parts, long start)
    {
        using var piece = new RunBatch();
        return Encode(
            (number, whole) =>
            {
                parts[0].Decode(number, piece);
                whole.Reset(start, start, RunBatch.MaxRuns, piece.LimbCount);
                whole.Texts.Clear();
                (whole.Count, whole.HasNulls) = (0, true);
                foreach (EncodedPart part in parts)
                {
                    part.Decode(number, piece);
                    if (
                        part.Length > long.MaxValue - whole.End
                        || !whole.TryAppend(piece, schema.Fields[number].Kind == FieldKind.String)
                    )
                    {
                        throw Envelope.Damaged(part.Place.Offset, "the journal holds more runs than a part", part.Place.Path);
                    }
                }
            }
        );
    }

    public void Dispose() => Array.ForEach(_batches, batch => batch.Dispose());

    private void Normalize(int number)
    {
        if (schema.Fields[number].Kind == FieldKind.String)
        {
            TextColumn.Normalize(_batches[number], long.MaxValue);
        }
    }

    private EncodedPart Finish(long start, bool hasStatistics)
    {
        int[] ends = new int[_batches.Length];
        var statistics = new Statistics[hasStatistics ? _batches.Length : 0];
        List<TaggedBlock> blocks = [];
        _writer.Length = 0;
        _filters.Length = 0;
        for (int number = 0; number < ends.Length; number++)
        {
            Field field = schema.Fields[number];
            if (hasStatistics)
            {
                statistics[number] = Statistics.Of(_batches[number], field.Kind);
            }

            if (hasStatistics && field.IsIndexed)
            {
                int first = _filters.Length;
                BloomFilter.Write(_filters, _batches[number], field.Kind);
                blocks.Add(new TaggedBlock(BloomFilter.BlockTag, number, first, _filters.Length));
            }

            _formats[number].Write(_writer, _batches[number]);
            ends[number] = _writer.Length;
        }

        _writer.WriteBytes(_filters.Body);
        return new EncodedPart(schema, start, _batches[0].End - _batches[0].Start, _writer.Body, ends)
        {
            Statistics = statistics,
            Blocks = [.. blocks.Select(block => block with { Start = ends[^1] + block.Start, End = ends[^1] + block.End })],
        };
    }
}
