using System.Buffers.Text;
using Succinct.Graphs.Internals.Names;

namespace Succinct.Graphs.Internals.EdgeLists;

/// <summary>The ids of a bipartite list: L1, L2, ... for its first column and R1, R2, ... for its second.</summary>
internal sealed class SidedIds : ISpelling
{
    public const ulong RightSide = 1UL << 62;

    public ReadOnlySpan<byte> Spell(ulong id, Span<byte> buffer)
    {
        buffer[0] = (byte)(id >= RightSide ? 'R' : 'L');
        Utf8Formatter.TryFormat(id & (RightSide - 1), buffer[1..], out int length);
        return buffer[..(1 + length)];
    }

    public ulong? Find(ReadOnlySpan<byte> text) =>
        text is [var side, .. var digits]
        && Utf8Parser.TryParse(digits, out ulong id, out _)
        && Spell(id |= side == 'R' ? RightSide : 0, stackalloc byte[24]).SequenceEqual(text)
            ? id
            : null;
}
