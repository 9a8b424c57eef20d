using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Succinct.Graphs.Internals.Input;
using Succinct.Graphs.Internals.Names;
using Succinct.Graphs.Internals.Tables;

namespace Succinct.Graphs.Internals.EdgeLists;

/// <summary>The fast path of tables of names: rows that start with two words of printable ASCII and have no quotes.</summary>
internal sealed class PlainNames(TableLayout layout, PlainRows plain)
{
    /// <summary>The names that are looked up together.</summary>
    private const int BatchSize = 256;

    /// <summary>Reads such rows as far as the buffer has them. Any other row is left to the caller, with its faults.</summary>
    [SkipLocalsInit]
    public void Read(RowReader rows, NamedEdges edges)
    {
        ReadOnlySpan<byte> text = rows.Text.Unread;
        text = text[..(text.LastIndexOf((byte)'\n') + 1)];
        Span<(int Start, int Length)> names = stackalloc (int, int)[BatchSize];
        int start = 0;
        int count = BatchSize;
        while (count == BatchSize)
        {
            for (
                count = 0;
                count < BatchSize && start < text.Length && TrySplit(text, ref start, out names[count], out names[count + 1]);

            )
            {
                count += 2;
            }

            if (count > 0)
            {
                edges.Add(text, names[..count]);
                rows.Line += count / 2;
            }
        }

        rows.Text.Consume(start);
    }

    /// <summary>Whether a word cannot be a comment, a gap, a spreadsheet's error, or the start of a name in brackets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsOrdinary(ReadOnlySpan<byte> word) =>
        word.Length is > 0 and <= NameTable.MaxNameBytes
        && (char.IsAsciiLetterOrDigit((char)word[0]) || word[0] is (byte)'@' or (byte)'_')
        && !Cells.IsGap(word, amongIntegers: true);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TrySplit(
        ReadOnlySpan<byte> text,
        ref int start,
        out (int Start, int Length) from,
        out (int Start, int Length) to
    )
    {
        int middle = EndOfWord(text, start);
        from = to = (start, middle - start);
        if (!plain.IsDelimiter(text[middle]))
        {
            return false;
        }

        int end = EndOfWord(text, middle + 1);
        to = (middle + 1, end - middle - 1);
        ReadOnlySpan<byte> first = text[start..middle];
        ReadOnlySpan<byte> second = text[(middle + 1)..end];
        if (
            !IsOrdinary(first)
            || !IsOrdinary(second)
            || layout.MayRepeatHeader(first)
            || (text[end] != '\n' && (layout.IsStrict || !plain.TrySkipRest(text, ref end)))
        )
        {
            return false;
        }

        start = end + 1;
        return true;
    }

    /// <summary>
    /// The first delimiter, quote, blank or byte that is no printable ASCII. The text's margin allows the last load.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int EndOfWord(ReadOnlySpan<byte> text, int at)
    {
        for (; ; at += Vector128<byte>.Count)
        {
            Vector128<sbyte> bytes = Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(text), (nuint)at).AsSByte();
            uint ends = (
                Vector128.LessThanOrEqual(bytes, Vector128.Create((sbyte)'"'))
                | Vector128.Equals(bytes, Vector128.Create((sbyte)layout.Delimiter))
            ).ExtractMostSignificantBits();
            if (ends != 0)
            {
                return at + BitOperations.TrailingZeroCount(ends);
            }
        }
    }
}
