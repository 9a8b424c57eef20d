using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Succinct.Internals;
using Succinct.Internals.Storage;

namespace Succinct.RunLength.Internals.Encodings;

/// <summary>Some positions of a page, with rank: 1.125 bits a position, or about a byte a member if those are few.</summary>
/// <remarks>
/// <code>
/// dense:   | a bit a position | for each pair of words, the members before its second (16) |
/// sparse:  | for each cell of 256 positions and one more, the members before it (16) | each member's low byte | spare |
/// </code>
/// </remarks>
internal readonly struct PositionSet
{
    private const int CellShift = 8;

    /// <summary>Fewer members than one in this many are listed. More would make a rank scan too many.</summary>
    private const int SparseShare = 12;

    private readonly ulong[] _words;

    /// <summary>Where the second region starts, in bytes.</summary>
    private readonly int _second;
    private readonly bool _isDense;

    /// <param name="members">A bit for each position, in an even number of words.</param>
    /// <param name="length">The positions.</param>
    /// <param name="count">The members.</param>
    public PositionSet(ReadOnlySpan<ulong> members, int length, int count)
    {
        _isDense = SparseShare * count > length;
        _second = _isDense ? 8 * members.Length : 2 * (((length - 1) >> CellShift) + 2);
        _words = new ulong[(_second + (_isDense ? members.Length : count + Vector128<byte>.Count) + 7) / 8];
        Span<byte> second = MemoryMarshal.AsBytes(_words.AsSpan())[_second..];
        Span<ushort> counts = _isDense
            ? MemoryMarshal.Cast<byte, ushort>(second)
            : MemoryMarshal.Cast<ulong, ushort>(_words.AsSpan());
        members[..(_isDense ? members.Length : 0)].CopyTo(_words);
        int before = 0;
        for (int index = 0; index < members.Length; index++)
        {
            if (_isDense)
            {
                counts[index / 2] = (ushort)before;
                before += BitOperations.PopCount(members[index]);
                continue;
            }

            for (ulong word = members[index]; word != 0; word &= word - 1)
            {
                second[before++] = (byte)((64 * index) + BitOperations.TrailingZeroCount(word));
            }

            counts[1 + (index >> (CellShift - 6))] = (ushort)before;
        }
    }

    public long HeapBytes => Footprint.Of(_words);

    /// <summary>The words that the constructor wants for so many positions.</summary>
    public static int WordsFor(int length) => 2 * ((length + 127) >> 7);

    public static double BitsFor(int length, double count) =>
        SparseShare * count > length ? 1.125 * length : (8 * count) + (length / 16.0);

    /// <summary>Counts the members up to and including a position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CountThrough(int position, out bool isMember)
    {
        ref ulong words = ref Bits.StartOf(_words);
        ref byte second = ref Unsafe.Add(ref Unsafe.As<ulong, byte>(ref words), _second);
        if (_isDense)
        {
            ulong word = Unsafe.Add(ref words, position >> 6);
            int backwards = ((position >> 6) & 1) - 1;
            int near = BitOperations.PopCount(word & (((2UL << position) - 1) ^ (ulong)(long)backwards));
            isMember = ((word >> position) & 1) != 0;
            return Unsafe.Add(ref Unsafe.As<byte, ushort>(ref second), position >> 7) + ((near ^ backwards) - backwards);
        }

        ref ushort cell = ref Unsafe.Add(ref Unsafe.As<ulong, ushort>(ref words), position >> CellShift);
        (int count, int end) = (cell, Unsafe.Add(ref cell, 1));
        int found;
        do
        {
            uint atMost = Vector128
                .LessThanOrEqual(Vector128.LoadUnsafe(ref second, (nuint)count), Vector128.Create((byte)position))
                .ExtractMostSignificantBits();
            count += found = (int)Bits.Min(BitOperations.TrailingZeroCount(~atMost), end - count);
        } while (found == Vector128<byte>.Count);
        isMember = (count > cell) & (Unsafe.Add(ref second, count - 1) == (byte)position);
        return count;
    }

    public int CountBefore(int position) => position == 0 ? 0 : CountThrough(position - 1, out _);

    /// <summary>Fills words with a bit for each of some positions.</summary>
    public void CopyTo(int start, int length, Span<ulong> members)
    {
        if (_isDense)
        {
            Bits.Copy(_words, start, members);
            return;
        }

        members.Clear();
        ReadOnlySpan<ushort> counts = MemoryMarshal.Cast<ulong, ushort>(_words);
        ReadOnlySpan<byte> lows = MemoryMarshal.AsBytes<ulong>(_words)[_second..];
        for (
            int member = CountBefore(start), end = CountBefore(start + length), cell = start >> CellShift;
            member < end;
            member++
        )
        {
            while (member >= counts[cell + 1])
            {
                cell++;
            }

            int offset = (cell << CellShift) + lows[member] - start;
            members[offset >> 6] |= 1UL << offset;
        }
    }
}
