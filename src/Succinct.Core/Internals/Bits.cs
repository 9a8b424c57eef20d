using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Succinct.Internals;

/// <summary>Branch-free operations on words and on little-endian bit strings.</summary>
/// <remarks>
/// A bit string is a <c>ulong[]</c> with one spare word at its end, so that reads and writes may touch the word after a
/// field. Nothing here checks bounds.
/// </remarks>
internal static class Bits
{
    /// <summary>The bits that <see cref="Window"/> is sure to return: a word less the offset within a byte.</summary>
    public const int WindowWidth = 56;

    private const ulong ByteOnes = 0x0101010101010101;
    private const ulong ByteTops = 0x8080808080808080;

    /// <summary>A mask of the low <paramref name="width"/> bits, for a width below 64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mask(int width) => (1UL << width) - 1;

    /// <summary>The low <paramref name="width"/> bits of a value, for a width below 64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Lowest(ulong value, int width) =>
        Bmi2.X64.IsSupported ? Bmi2.X64.ZeroHighBits(value, (uint)width) : value & Mask(width);

    /// <summary>Takes the low bits off a window, for a width below 64, and adds that width to a position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long TakeLowest(ref ulong window, ref long bit, ulong width)
    {
        ulong field = Bmi2.X64.IsSupported ? Bmi2.X64.ZeroHighBits(window, width) : window & Mask((int)width);
        window >>= (int)width;
        bit += (long)width;
        return (long)field;
    }

    /// <summary>The bits needed to write <paramref name="value"/>; none for zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Width(ulong value) => 64 - BitOperations.LeadingZeroCount(value);

    /// <summary>The bits of a number below <paramref name="count"/>, and at least 1.</summary>
    public static int WidthFor(long count) => Width((ulong)Math.Max(1, count - 1));

    public static int Words(long bits) => (int)((bits + 63) >> 6);

    /// <summary>The smaller of two numbers. The JIT compiles <c>Math.Min</c> to a branch inside loops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Min(long a, long b)
    {
        long excess = a - b;
        return b + (excess & (excess >> 63));
    }

    /// <summary>All ones if <paramref name="a"/> is at most <paramref name="b"/>, else zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long AtMost(long a, long b) => ~((b - a) >> 63);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(T[] array, long index) =>
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (nint)index);

    /// <summary>The first word of a page that is probably not in the cache.</summary>
    /// <remarks>The JIT would test for null by reading the array's header, which is a second cache miss on every read.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref ulong StartOf(ulong[] page)
    {
        ArgumentNullException.ThrowIfNull(page);
        return ref MemoryMarshal.GetArrayDataReference(page);
    }

    /// <summary>The bits from <paramref name="bit"/> on, in one unaligned load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Window(ref ulong words, long bit) =>
        Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref Unsafe.As<ulong, byte>(ref words), (nint)(bit >> 3))) >> (int)(bit & 7);

    /// <summary>Reads a field of any width from 0 to 64, whose mask is <paramref name="mask"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Read(ref ulong words, long bit, ulong mask)
    {
        ref ulong word = ref Unsafe.Add(ref words, (nint)(bit >> 6));
        return ((word >> (int)bit) | (Unsafe.Add(ref word, 1) << 1 << ~(int)bit)) & mask;
    }

    /// <summary>Writes a field into bits that are still zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write(ref ulong words, long bit, ulong value)
    {
        ref ulong word = ref Unsafe.Add(ref words, (nint)(bit >> 6));
        word |= value << (int)bit;
        Unsafe.Add(ref word, 1) |= value >> 1 >> ~(int)bit;
    }

    /// <summary>
    /// Appends each value less <paramref name="origin"/>, cut to a width below 64, to a bit string that ends at a bit.
    /// </summary>
    public static void Pack(ref ulong words, long bit, ReadOnlySpan<long> values, long origin, int width)
    {
        ulong mask = Mask(width);
        ref ulong target = ref Unsafe.Add(ref words, (nint)(bit >> 6));
        ulong word = target;
        int filled = (int)bit & 63;
        foreach (long value in values)
        {
            ulong field = (ulong)(value - origin) & mask;
            word |= field << filled;
            filled += width;
            if (filled >= 64)
            {
                target = word;
                target = ref Unsafe.Add(ref target, 1);
                filled -= 64;
                word = field >> (width - filled);
            }
        }

        target |= word;
    }

    /// <summary>Sets the bits from <paramref name="start"/> up to a greater <paramref name="end"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SetRange(Span<ulong> words, long start, long end)
    {
        int first = (int)(start >> 6);
        int last = (int)((end - 1) >> 6);
        ulong head = ulong.MaxValue << (int)start;
        ulong tail = ulong.MaxValue >> (int)-end;
        if (first == last)
        {
            words[first] |= head & tail;
            return;
        }

        words[first] |= head;
        words[(first + 1)..last].Fill(ulong.MaxValue);
        words[last] |= tail;
    }

    /// <summary>Sets the bits at one or more ascending positions, less an origin.</summary>
    /// <remarks>
    /// Each position sets a byte, and a vector of bytes becomes bits at once. Or-ing each into its word would chain it to the
    /// last.
    /// </remarks>
    [SkipLocalsInit]
    public static void SetAscending(Span<ulong> words, ReadOnlySpan<long> positions, long origin)
    {
        Span<byte> flags = stackalloc byte[2048];
        ref byte first = ref flags[0];
        while (!positions.IsEmpty)
        {
            int word = (int)((positions[0] - origin) >> 6);
            long start = origin + (64L * word);
            int count = Words(Math.Min(flags.Length, positions[^1] - start + 1));
            flags[..(64 * count)].Clear();
            int taken = 0;
            for (; taken < positions.Length && (ulong)(positions[taken] - start) < (ulong)(64 * count); taken++)
            {
                Unsafe.Add(ref first, (nint)(positions[taken] - start)) = byte.MaxValue;
            }

            for (nuint next = 0; next < (nuint)count; next++)
            {
                words[word++] |= Vector512.LoadUnsafe(ref first, 64 * next).ExtractMostSignificantBits();
            }

            positions = positions[taken..];
        }
    }

    /// <summary>Fills words with the bits from <paramref name="bit"/> on, and with zeros past the source's end.</summary>
    public static void Copy(ReadOnlySpan<ulong> source, long bit, Span<ulong> target)
    {
        source = source[(int)(bit >> 6)..];
        int whole = Math.Min(target.Length, source.Length - 1);
        for (int i = 0; i < whole; i++)
        {
            target[i] = (source[i] >> (int)bit) | (source[i + 1] << 1 << ~(int)bit);
        }

        if (whole < target.Length)
        {
            target[whole] = source[whole] >> (int)bit;
            target[(whole + 1)..].Clear();
        }
    }

    /// <summary>Does what <see cref="Copy"/> does, but keeps the ones that the words have.</summary>
    public static void Or(ReadOnlySpan<ulong> source, long bit, Span<ulong> target)
    {
        source = source[(int)(bit >> 6)..];
        int shift = (int)bit & 63;
        int whole = Math.Min(target.Length, source.Length - 1);
        int i = 0;
        ref ulong from = ref MemoryMarshal.GetReference(source);
        ref ulong to = ref MemoryMarshal.GetReference(target);
        for (; Vector.IsHardwareAccelerated && i <= whole - Vector<ulong>.Count; i += Vector<ulong>.Count)
        {
            Vector<ulong> low = Vector.LoadUnsafe(ref from, (nuint)i) >>> shift;
            Vector<ulong> high = Vector.LoadUnsafe(ref from, (nuint)i + 1) << 1 << (63 - shift);
            (Vector.LoadUnsafe(ref to, (nuint)i) | low | high).StoreUnsafe(ref to, (nuint)i);
        }

        for (; i < whole; i++)
        {
            target[i] |= (source[i] >> shift) | (source[i + 1] << 1 << ~shift);
        }

        if (whole >= 0 && whole < target.Length)
        {
            target[whole] |= source[whole] >> shift;
        }
    }

    /// <summary>A bit for each of the first 64 words, set where it is not zero.</summary>
    public static ulong NonZero(ReadOnlySpan<ulong> words)
    {
        int count = Math.Min(64, words.Length);
        ulong zeros = 0;
        int i = 0;
        for (; i <= count - Vector512<ulong>.Count; i += Vector512<ulong>.Count)
        {
            Vector512<ulong> some = Vector512.LoadUnsafe(ref MemoryMarshal.GetReference(words), (nuint)i);
            zeros |= Vector512.Equals(some, Vector512<ulong>.Zero).ExtractMostSignificantBits() << i;
        }

        for (; i < count; i++)
        {
            zeros |= (words[i] == 0 ? 1UL : 0) << i;
        }

        return ~zeros & (ulong.MaxValue >> (64 - count));
    }

    public static int CountOnes(ReadOnlySpan<ulong> words)
    {
        long count = 0;
        ref ulong word = ref MemoryMarshal.GetReference(words);
        for (int left = words.Length >> 2; left > 0; left--, word = ref Unsafe.Add(ref word, 4))
        {
            count += (long)(ulong.PopCount(word) + ulong.PopCount(Unsafe.Add(ref word, 1)))
                + (long)(ulong.PopCount(Unsafe.Add(ref word, 2)) + ulong.PopCount(Unsafe.Add(ref word, 3)));
        }

        foreach (ulong last in words[(words.Length & -4)..])
        {
            count += BitOperations.PopCount(last);
        }

        return (int)count;
    }

    /// <summary>The position of the one numbered <paramref name="rank"/> in a word that has it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Select(ulong word, int rank) =>
        Bmi2.X64.IsSupported && Processor.HasFastDeposit
            ? BitOperations.TrailingZeroCount(Bmi2.X64.ParallelBitDeposit(1UL << rank, word))
            : SelectByPrefixSums(word, rank);

    /// <summary>Puts the lowest bits of a word, in order, where a mask has ones.</summary>
    public static ulong Deposit(ulong bits, ulong mask)
    {
        if (Bmi2.X64.IsSupported && Processor.HasFastDeposit)
        {
            return Bmi2.X64.ParallelBitDeposit(bits, mask);
        }

        ulong word = 0;
        for (; mask != 0; mask &= mask - 1, bits >>= 1)
        {
            word |= mask & (0 - mask) & (0 - (bits & 1));
        }

        return word;
    }

    /// <summary>Finds the byte from running totals of ones per byte, then the bit from a table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static int SelectByPrefixSums(ulong word, int rank)
    {
        ulong totals = word - ((word >> 1) & 0x5555555555555555);
        totals = (totals & 0x3333333333333333) + ((totals >> 2) & 0x3333333333333333);
        totals = ((totals + (totals >> 4)) & 0x0F0F0F0F0F0F0F0F) * ByteOnes;
        int shift = 8 * CountBytesAtMost(totals, rank);
        rank -= (byte)(totals << 8 >> shift);
        return shift + At(ByteSelects.Table, ((byte)(word >> shift) << 3) + (rank & 7));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountBytesAtMost(ulong bytes, int limit) =>
        BitOperations.TrailingZeroCount(~((((ulong)limit * ByteOnes) | ByteTops) - bytes) & ByteTops) >> 3;

    /// <summary>An element at a place that a caller has given, and that is therefore checked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref long Selected(Span<long> all, long selection)
    {
        Throw.IfNotBelow(selection, all.Length);
        return ref Unsafe.Add(ref MemoryMarshal.GetReference(all), (nint)selection);
    }

    private static class ByteSelects
    {
        /// <summary>For each byte, the positions of its ones in eight entries.</summary>
        public static readonly byte[] Table = Create();

        private static byte[] Create()
        {
            byte[] table = new byte[256 * 8];
            for (int value = 0; value < 256; value++)
            {
                for (int rest = value, rank = 0; rest != 0; rest &= rest - 1)
                {
                    table[(8 * value) + rank++] = (byte)BitOperations.TrailingZeroCount(rest);
                }
            }

            return table;
        }
    }
}
