using Succinct.Internals.Serialization;
using Succinct.Partitioning.Model.Internals.Files;

namespace Succinct.Partitioning.Internals.Saving;

/// <summary>Writes a pass's blocks and totals as they come, and puts them back into a new pass.</summary>
internal sealed class PassState(ScoredPass pass, int k, StateFormat format)
{
    private readonly int[] _blocks = new int[StateFormat.PartNodes];
    private long _written;

    /// <summary>Writes the blocks that are new: all of them, or only whole parts.</summary>
    public void WriteBlocks(Stream stream, bool all)
    {
        for (long left; (left = pass.Assignment.Count - _written) >= (all ? 1 : _blocks.Length);)
        {
            Span<int> blocks = _blocks.AsSpan(0, (int)Math.Min(left, _blocks.Length));
            pass.Assignment.CopyTo(_written, blocks);
            format.WriteBlocks(stream, blocks, k);
            _written += blocks.Length;
        }
    }

    /// <summary>Writes all that is new, and after the pass's totals the caller's own.</summary>
    public void Write(Stream stream, ReadOnlySpan<byte> own)
    {
        WriteBlocks(stream, all: true);
        pass.Save(format.Begin(StatePart.Totals));
        format.Part.WriteBytes(own);
        format.End(stream);
    }

    /// <summary>Takes the next part. Returns whether it held totals, so that its rest is the caller's own.</summary>
    public bool Read(FrameReader frame)
    {
        StatePart kind = StateFormat.KindOf(frame);
        if (kind == StatePart.Totals)
        {
            pass.Restore(frame);
            return true;
        }

        Span<int> blocks = StateFormat.ReadBlocks(frame, kind, k, _blocks);
        _written += pass.Assignment.TryReplay(blocks)
            ? blocks.Length
            : throw frame.Damaged("it has more nodes than the graph, or more runs than the budget");
        return false;
    }
}
