using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Scanning;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Conditions;

/// <summary>Selects the values at the ones of a bit vector, for a scan that needs no positions and has no other condition.</summary>
/// <param name="scan">The scan, which ends with the bits.</param>
/// <param name="values">The values.</param>
/// <param name="bits">The bits.</param>
/// <param name="origin">The position of the first.</param>
internal sealed class MaskCondition(Scan scan, RunSource values, LearnedBitVector bits, long origin) : IScanCondition
{
    /// <summary>In a long window, up to this many ones are looked up one by one, and no run is read.</summary>
    private const int FewOnes = 64;

    private readonly ScanField _field = scan.Use(values);
    private long _rank;
    private long _count;

    public bool? Judge()
    {
        _rank = bits.Rank(scan.Start - origin);
        _count = bits.Rank(scan.End - origin) - _rank;
        return _count == 0 || _count == scan.Length ? _count > 0 : null;
    }

    [SkipLocalsInit]
    public void Apply(Selection selection)
    {
        long start = scan.Start - origin;
        if (selection.HasBits)
        {
            Span<ulong> words = stackalloc ulong[Bits.Words(scan.Length)];
            bits.CopyWords(start, words);
            selection.SelectBits(scan.Length, words);
            return;
        }

        ReadOnlySpan<long> runEnds = _count <= FewOnes ? default : _field.ReadEnds();
        using var room = new Scratch(2 * Math.Max(FewOnes, runEnds.Length));
        int count = 0;
        for (long rank = _rank; rank < _rank + _count; count += 2)
        {
            // Each element of a run has the same value, so its ones may be taken to follow one another.
            long first = bits.Select(rank) - start;
            long end = runEnds.IsEmpty ? first + 1 : runEnds[Sequences.CountAtMost(runEnds, first)];
            long ones = bits.Rank(start + end) - rank;
            room.Span[count] = first;
            room.Span[count + 1] = first + ones;
            rank += ones;
        }

        selection.SelectRanges(scan.Length, room.Span[..count]);
    }
}
