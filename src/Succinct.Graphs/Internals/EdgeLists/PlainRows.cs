using System.Runtime.CompilerServices;
using Succinct.Graphs.Internals.Input;
using Succinct.Graphs.Internals.Sorting;

namespace Succinct.Graphs.Internals.EdgeLists;

/// <summary>The fast path of edge lists and matrices: rows that start with two plain integers and have no quotes.</summary>
/// <param name="delimiter">What separates fields.</param>
/// <param name="origin">The least id that is allowed. It is subtracted.</param>
/// <param name="idCount">The number of ids that are allowed.</param>
internal sealed class PlainRows(byte delimiter, ulong origin, ulong idCount)
{
    /// <summary>Whether a row had a third field.</summary>
    public bool HasFurtherColumns { get; set; }

    /// <summary>Reads such rows as far as the buffer has them. Any other row is left to the caller, with its faults.</summary>
    public void Read(RowReader rows, EdgeSpool edges)
    {
        ReadOnlySpan<byte> text = rows.Text.Unread;
        text = text[..(text.LastIndexOf((byte)'\n') + 1)];
        byte other = delimiter == Fields.Blanks ? (byte)'\t' : delimiter;
        int start = 0;
        long count = edges.Count;
        for (int at = 0; at < text.Length; start = ++at)
        {
            if (!TryParse(text, ref at, out ulong from) || (text[at] != delimiter && text[at] != other))
            {
                break;
            }

            at++;
            if (!TryParse(text, ref at, out ulong to) || (text[at] != '\n' && !TrySkipRest(text, ref at, other)))
            {
                break;
            }

            edges.Add(from, to, 1);
        }

        rows.Text.Consume(start);
        rows.Line += edges.Count - count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryParse(ReadOnlySpan<byte> text, ref int at, out ulong id)
    {
        int start = at,
            end = at;
        ulong value = 0;
        for (uint digit; (digit = (uint)(text[end] - '0')) <= 9; end++)
        {
            value = (10 * value) + digit;
        }

        (at, id) = (end, value - origin);
        return (uint)(end - start - 1) < 19 && id < idCount && (text[start] != '0' || end == start + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TrySkipRest(ReadOnlySpan<byte> text, ref int at, byte other)
    {
        ReadOnlySpan<byte> rest = text.Slice(at, text[at..].IndexOfAny("\n\""u8));
        at += rest.Length;
        if (text[at] != '\n' || (rest[0] != delimiter && rest[0] != other))
        {
            return false;
        }

        HasFurtherColumns = HasFurtherColumns || rest.IndexOfAnyExcept(delimiter, (byte)' ', (byte)'\t') >= 0;
        return true;
    }
}
