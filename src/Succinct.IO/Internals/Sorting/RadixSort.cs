using System.Runtime.CompilerServices;
using Succinct.Internals;

namespace Succinct.IO.Internals.Sorting;

/// <summary>
/// Sorts by the leading bits in which keys differ, so the passes depend on the number of keys and not on their width.
/// </summary>
internal static class RadixSort
{
    /// <summary>More buckets would take fewer passes, and miss the cache and the TLB more in each.</summary>
    private const int MaxBits = 11;
    private const int MostForInsertion = 7;

    /// <summary>
    /// From here on, one digit would leave so many small buckets that their mispredicted loops took most of the time.
    /// </summary>
    private const int LeastForTwoDigits = 1 << 13;

    /// <param name="records">What to sort.</param>
    /// <param name="scratch">At least as much space again.</param>
    public static void Sort<T>(Span<T> records, Span<T> scratch)
        where T : unmanaged, ISortKey
    {
        if (
            records.Length <= MostForInsertion
            || TryDistribute(records, scratch, byLow: false)
            || TryDistribute(records, scratch, byLow: true)
        )
        {
            InsertionSort(records);
        }
    }

    /// <summary>
    /// Leaves each record within a short stretch of its place, or declines because that half of every key is the same.
    /// </summary>
    [SkipLocalsInit]
    private static bool TryDistribute<T>(Span<T> records, Span<T> scratch, bool byLow)
        where T : unmanaged, ISortKey
    {
        ulong first = byLow ? records[0].Low : records[0].High,
            differences = 0;
        foreach (T record in records)
        {
            differences |= (byLow ? record.Low : record.High) ^ first;
        }

        if (differences == 0)
        {
            return false;
        }

        if (!byLow && records.Length >= LeastForTwoDigits)
        {
            DistributeByTwoDigits(records, scratch, differences);
            return true;
        }

        int bits = Math.Min(
            Bits.Width(differences),
            Math.Min(Bits.Width((ulong)records.Length), MaxBits + (records.Length < 1 << 14 ? 2 : 0))
        );
        int shift = Bits.Width(differences) - bits,
            mask = (1 << bits) - 1;
        Span<int> next = stackalloc int[mask + 1];
        next.Clear();
        foreach (T record in records)
        {
            next[(int)((byLow ? record.Low : record.High) >> shift) & mask]++;
        }

        int total = 0,
            allSizes = 0;
        foreach (ref int bucket in next)
        {
            (bucket, total, allSizes) = (total, total + bucket, allSizes | bucket);
        }

        foreach (T record in records)
        {
            scratch[next[(int)((byLow ? record.Low : record.High) >> shift) & mask]++] = record;
        }

        scratch[..records.Length].CopyTo(records);
        for (int bucket = 0, start = 0; bucket <= mask && allSizes > MostForInsertion; start = next[bucket++])
        {
            if (next[bucket] - start > MostForInsertion)
            {
                Sort(records[start..next[bucket]], scratch);
            }
        }

        return true;
    }

    /// <summary>
    /// Sorts by the second digit and then by the first. Bits in which no keys differ are skipped between the two.
    /// </summary>
    private static void DistributeByTwoDigits<T>(Span<T> records, Span<T> scratch, ulong differences)
        where T : unmanaged, ISortKey
    {
        int firstBits = records.Length < 1 << 16 ? 13 : MaxBits;
        int secondBits = records.Length < 1 << 16 ? 8 : MaxBits;
        int firstShift = Math.Max(0, Bits.Width(differences) - firstBits);
        int secondShift = Math.Max(0, Bits.Width(differences & Bits.Mask(firstShift)) - secondBits);
        int firstMask = (1 << firstBits) - 1;
        int secondMask = (1 << secondBits) - 1;
        Span<int> firsts = stackalloc int[firstMask + 1];
        Span<int> seconds = stackalloc int[secondMask + 1];
        foreach (T record in records)
        {
            firsts[(int)(record.High >> firstShift) & firstMask]++;
            seconds[(int)(record.High >> secondShift) & secondMask]++;
        }

        Deal<T>(records, scratch, seconds, secondShift);
        Deal<T>(scratch[..records.Length], records, firsts, firstShift);
        for (int start = 0; start < records.Length - MostForInsertion; start++)
        {
            ulong prefix = records[start].High >> secondShift;
            int end = start + MostForInsertion;
            if (records[end].High >> secondShift == prefix)
            {
                while (end < records.Length && records[end].High >> secondShift == prefix)
                {
                    end++;
                }

                Sort(records[start..end], scratch);
                start = end - 1;
            }
        }
    }

    private static void Deal<T>(ReadOnlySpan<T> records, Span<T> dealt, Span<int> next, int shift)
        where T : unmanaged, ISortKey
    {
        int total = 0;
        foreach (ref int bucket in next)
        {
            (bucket, total) = (total, total + bucket);
        }

        foreach (T record in records)
        {
            dealt[next[(int)(record.High >> shift) & (next.Length - 1)]++] = record;
        }
    }

    private static void InsertionSort<T>(Span<T> records)
        where T : unmanaged, ISortKey
    {
        for (int i = 1; i < records.Length; i++)
        {
            T record = records[i];
            int place = i;
            for (; place > 0 && record.Precedes(records[place - 1]); place--)
            {
                records[place] = records[place - 1];
            }

            records[place] = record;
        }
    }
}
