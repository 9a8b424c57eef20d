using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Succinct.Internals;

namespace Succinct.RunLength.Internals.Numbers;

/// <summary>Plain bits, and the lists of offsets that stand for them.</summary>
internal static class Bitmaps
{
    /// <summary>Makes each bit the parity of all up to it.</summary>
    public static void FillBetween(Span<ulong> words)
    {
        ulong carry = 0;
        foreach (ref ulong word in words)
        {
            ulong parity = word;
            for (int shift = 1; shift < 64; shift *= 2)
            {
                parity ^= parity << shift;
            }

            word = parity ^ carry;
            carry = (ulong)((long)word >> 63);
        }
    }

    /// <summary>Lists where each run of ones among the first so many bits starts and ends, and returns the list's length.</summary>
    public static int FindEdges(ReadOnlySpan<ulong> words, int length, Span<long> edges)
    {
        int count = 0;
        ulong carry = 0;
        for (int index = 0; 64 * index < length; index++)
        {
            ulong changes = words[index] ^ ((words[index] << 1) | carry);
            changes &= length - (64 * index) < 64 ? ulong.MaxValue >> -length : ulong.MaxValue;
            carry = words[index] >> 63;
            for (; changes != 0; changes &= changes - 1)
            {
                edges[count++] = (64 * index) + BitOperations.TrailingZeroCount(changes);
            }
        }

        if (count % 2 == 1)
        {
            edges[count++] = length;
        }

        return count;
    }

    /// <summary>About how many starts and ends the runs of ones have.</summary>
    public static int CountEdges(ReadOnlySpan<ulong> words)
    {
        int count = 0;
        foreach (ulong word in words)
        {
            count += BitOperations.PopCount((word ^ (word >> 1)) << 1);
        }

        return count;
    }

    /// <summary>Lists the ones, for all of which there is room.</summary>
    public static void FindOnes(ReadOnlySpan<ulong> words, Span<int> offsets)
    {
        int count = 0;
        for (int index = 0; index < words.Length; index++)
        {
            for (ulong word = words[index]; word != 0; word &= word - 1)
            {
                offsets[count++] = (64 * index) + BitOperations.TrailingZeroCount(word);
            }
        }
    }

    /// <summary>Sets each bit to the lowest bit of its flag.</summary>
    public static void Pack(ReadOnlySpan<int> flags, Span<ulong> words)
    {
        ReadOnlySpan<Vector256<int>> vectors = MemoryMarshal.Cast<int, Vector256<int>>(flags);
        for (int index = 0; index < words.Length; index++)
        {
            ulong word = 0;
            for (int eighth = 0; eighth < 8; eighth++)
            {
                word |= (ulong)(vectors[(8 * index) + eighth] << 31).ExtractMostSignificantBits() << (8 * eighth);
            }

            words[index] = word;
        }
    }

    /// <summary>Gives each element the bit of its run.</summary>
    /// <param name="ofRuns">A bit for each run.</param>
    /// <param name="words">A one at each element that starts a run. They become the elements' bits.</param>
    public static void Spread(ReadOnlySpan<ulong> ofRuns, Span<ulong> words)
    {
        int run = 0;
        ulong last = 0;
        foreach (ref ulong word in words)
        {
            // A one is left at the start of each run whose bit differs from the one before.
            int count = BitOperations.PopCount(word);
            if (count > 0)
            {
                ulong next = (run >> 6) + 1 < ofRuns.Length ? ofRuns[(run >> 6) + 1] : 0;
                ulong own = (ofRuns[run >> 6] >> run) | (next << 1 << ~run);
                word = Bits.Deposit(own ^ ((own << 1) | last), word);
                last = (own >> (count - 1)) & 1;
                run += count;
            }
        }

        FillBetween(words);
    }

    /// <summary>Copies the values at the ones. The target may be the values, and has room for a vector more.</summary>
    public static void Pick(ReadOnlySpan<long> values, ReadOnlySpan<ulong> words, Span<long> target)
    {
        int count = 0;
        for (int index = 0; index < words.Length; index++)
        {
            ulong word = words[index];
            if (Shuffles.IsSupported && 64 * (index + 1) <= values.Length)
            {
                ref long source = ref Unsafe.AsRef(in values[64 * index]);
                ref long picked = ref target.Slice(count, BitOperations.PopCount(word) + Vector<long>.Count)[0];
                ref byte table = ref Shuffles.PickingLongs;
                count += BitOperations.PopCount(word);
                for (nuint next = 0; next < 64; next += (nuint)Vector<long>.Count, word >>= Vector<long>.Count)
                {
                    nuint bits = Shuffles.BitsOf(word);
                    Shuffles.Apply(Vector.LoadUnsafe(ref source, next), ref table, bits).StoreUnsafe(ref picked);
                    picked = ref Unsafe.Add(ref picked, Shuffles.CountOf(bits));
                }
            }

            for (; word != 0; word &= word - 1)
            {
                target[count++] = values[(64 * index) + BitOperations.TrailingZeroCount(word)];
            }
        }
    }

    /// <summary>Replaces each offset with the count of ones up to and including it.</summary>
    public static void Rank(ReadOnlySpan<ulong> words, Span<int> offsets)
    {
        Span<int> before = stackalloc int[words.Length];
        for (int index = 1; index < words.Length; index++)
        {
            before[index] = before[index - 1] + BitOperations.PopCount(words[index - 1]);
        }

        foreach (ref int offset in offsets)
        {
            offset = before[offset >> 6] + BitOperations.PopCount(words[offset >> 6] << ~offset);
        }
    }

    public static bool HasOneWithin(ReadOnlySpan<ulong> words, int start, int end)
    {
        int index = start >> 6;
        ulong word = words[index] & (ulong.MaxValue << start);
        while (word == 0 && 64 * ++index < end)
        {
            word = words[index];
        }

        return word != 0 && (64 * index) + BitOperations.TrailingZeroCount(word) < end;
    }
}
