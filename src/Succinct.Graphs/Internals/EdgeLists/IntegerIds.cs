using System.Buffers.Text;
using Succinct.Graphs.Internals.Names;

namespace Succinct.Graphs.Internals.EdgeLists;

/// <summary>Reads ids as 64-bit integers, and spells them again. Negative ids and ids from 2^63 up exclude each other.</summary>
internal sealed class IntegerIds : ISpelling
{
    private bool _hasNegative;

    /// <summary>Whether an id is 2^63 or more, so that all are unsigned.</summary>
    public bool HasHuge { get; private set; }

    public ReadOnlySpan<byte> Spell(ulong id, Span<byte> buffer) =>
        (HasHuge ? Utf8Formatter.TryFormat(id, buffer, out int length) : Utf8Formatter.TryFormat((long)id, buffer, out length))
            ? buffer[..length]
            : default;

    public ulong? Find(ReadOnlySpan<byte> text)
    {
        ulong id =
            Utf8Parser.TryParse(text, out long signed, out _) ? (ulong)signed
            : Utf8Parser.TryParse(text, out ulong huge, out _) ? huge
            : 0;
        return Spell(id, stackalloc byte[24]).SequenceEqual(text) ? id : null;
    }

    /// <summary>Whether a float has lost digits of its id: beyond 2^53, or as a spreadsheet shows twelve digits and more.</summary>
    public static bool IsRounded(ReadOnlySpan<byte> text, decimal value) =>
        Math.Abs(value) > 1L << 53 || (Math.Abs(value) >= 100_000_000_000 && text.Contains((byte)'E') && text.Length < 13);

    /// <summary>Takes only what would be spelt the same way again: 007 is a name.</summary>
    public bool TryParse(ReadOnlySpan<byte> text, out ulong id)
    {
        id = 0;
        if (
            text is [(byte)'-', > (byte)'0', ..]
            && !HasHuge
            && Utf8Parser.TryParse(text, out long negative, out int length)
            && length == text.Length
        )
        {
            id = (ulong)negative;
            return _hasNegative = true;
        }

        bool isInteger =
            text is [_] or [> (byte)'0', ..]
            && Utf8Parser.TryParse(text, out id, out length)
            && length == text.Length
            && !(_hasNegative && id > long.MaxValue);
        HasHuge |= isInteger && id > long.MaxValue;
        return isInteger;
    }
}
