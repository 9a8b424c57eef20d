using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Succinct.Graphs.Internals.Names;
using Succinct.Graphs.Internals.Tables;

namespace Succinct.Graphs.Internals.EdgeLists;

/// <summary>The fast path of tables of names: rows that start with two words of printable ASCII and have no quotes.</summary>
internal sealed class PlainNames(TableLayout layout, PlainRows plain) : IPlainParser<NamedEdges>
{
    private readonly (int Start, int Length)[]?[] _names = new (int, int)[2][];
    private readonly long[]?[] _numbers = new long[2][];
    private readonly int[] _counts = new int[2];

    public int Parse(ReadOnlySpan<byte> text, NamedEdges edges, int lane)
    {
        (int, int)[] names = _names[lane] ??= GC.AllocateUninitializedArray<(int, int)>(HalvedRows.MostEnds);
        int start = 0;
        int count = 0;
        while (start < text.Length && TrySplit(text, ref start, out names[count], out names[count + 1]))
        {
            count += 2;
        }

        _counts[lane] = count;
        edges.LookUp(text, names.AsSpan(0, count), _numbers[lane] ??= GC.AllocateUninitializedArray<long>(HalvedRows.MostEnds));
        return start;
    }

    public int Keep(ReadOnlySpan<byte> text, NamedEdges edges, int lane)
    {
        edges.Add(text, _names[lane].AsSpan(0, _counts[lane]), _numbers[lane].AsSpan(0, _counts[lane]));
        return _counts[lane] / 2;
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
