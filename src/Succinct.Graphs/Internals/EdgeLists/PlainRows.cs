using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Succinct.Graphs.Internals.Input;
using Succinct.Graphs.Internals.Sorting;

namespace Succinct.Graphs.Internals.EdgeLists;

/// <summary>The fast path of edge lists and matrices: rows that start with two plain integers and have no quotes.</summary>
/// <param name="delimiter">What separates fields.</param>
/// <param name="origin">The least id that is allowed. It is subtracted.</param>
/// <param name="idCount">The number of ids that are allowed.</param>
internal sealed class PlainRows(byte delimiter, ulong origin, ulong idCount) : IPlainParser<EdgeSpool>
{
    private const int MostDigits = 19;

    private readonly byte _otherDelimiter = delimiter == Fields.Blanks ? (byte)'\t' : delimiter;
    private readonly ulong[]?[] _ends = new ulong[2][];
    private readonly int[] _counts = new int[2];

    /// <summary>Whether a row had a third field.</summary>
    public bool HasFurtherColumns { get; set; }

    public int Parse(ReadOnlySpan<byte> text, EdgeSpool edges, int lane)
    {
        ulong[] ends = _ends[lane] ??= GC.AllocateUninitializedArray<ulong>(HalvedRows.MostEnds);
        int start = 0;
        int count = 0;
        while (start < text.Length)
        {
            // The margins of the text allow loads past its end and before its start.
            ref byte row = ref Unsafe.Add(ref MemoryMarshal.GetReference(text), start);
            ulong others = NonDigits(ref row, 0) | NonDigits(ref row, 16) | NonDigits(ref row, 32) | (3UL << 48);
            int middle = BitOperations.TrailingZeroCount(others);
            int length = BitOperations.TrailingZeroCount(others & (others - 1));
            int end = start + length;
            if (
                !IsDelimiter(Unsafe.Add(ref row, middle))
                || !TryParse(ref row, middle, out ulong from)
                || !TryParse(ref Unsafe.Add(ref row, middle + 1), length - middle - 1, out ulong to)
                || (text[end] != '\n' && !TrySkipRest(text, ref end))
            )
            {
                break;
            }

            (ends[count], ends[count + 1]) = (from, to);
            count += 2;
            start = end + 1;
        }

        _counts[lane] = count;
        return start;
    }

    public int Keep(ReadOnlySpan<byte> text, EdgeSpool edges, int lane)
    {
        edges.Add(_ends[lane].AsSpan(0, _counts[lane]));
        return _counts[lane] / 2;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsDelimiter(byte letter) => letter == delimiter || letter == _otherDelimiter;

    /// <summary>Goes from the end of a row's second field to the end of the row, unless a quote is in the way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TrySkipRest(ReadOnlySpan<byte> text, ref int at)
    {
        ReadOnlySpan<byte> rest = text.Slice(at, text[at..].IndexOfAny("\n\""u8));
        at += rest.Length;
        if (text[at] != '\n' || !IsDelimiter(rest[0]))
        {
            return false;
        }

        // Both lanes come here, so it is only ever set.
        if (!HasFurtherColumns && rest.IndexOfAnyExcept(delimiter, (byte)' ', (byte)'\t') >= 0)
        {
            HasFurtherColumns = true;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong NonDigits(ref byte row, int offset) =>
        (ulong)
            Vector128
                .LessThan(
                    Vector128.LoadUnsafe(ref row, (nuint)offset).AsSByte() + Vector128.Create((sbyte)(127 - '9')),
                    Vector128.Create((sbyte)(127 - 9))
                )
                .ExtractMostSignificantBits() << offset;

    /// <summary>The number in the last 1 to 8 bytes before a place: digits are joined into pairs, fours and eights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong DigitsBefore(ref byte end, int count)
    {
        ulong digits =
            Unsafe.ReadUnaligned<ulong>(ref Unsafe.Subtract(ref end, 8)) & (0x0F0F0F0F0F0F0F0FUL << (64 - (8 * count)));
        digits = ((digits * ((10 << 8) + 1)) >> 8) & 0x00FF00FF00FF00FF;
        digits = ((digits * ((100 << 16) + 1)) >> 16) & 0x0000FFFF0000FFFF;
        return (digits * ((10_000UL << 32) + 1)) >> 32;
    }

    private static ulong ManyDigitsBefore(ref byte end, int count) =>
        count <= 8
            ? DigitsBefore(ref end, count)
            : DigitsBefore(ref end, 8) + (100_000_000 * ManyDigitsBefore(ref Unsafe.Subtract(ref end, 8), count - 8));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryParse(ref byte first, int count, out ulong id)
    {
        ref byte end = ref Unsafe.Add(ref first, count);
        id = (count <= 8 ? DigitsBefore(ref end, count) : ManyDigitsBefore(ref end, count)) - origin;
        return (uint)(count - 1) < MostDigits && id < idCount && (first != '0' || count == 1);
    }
}
