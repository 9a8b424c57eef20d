using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Internals;

namespace Succinct.Graphs.Internals.Metis;

/// <summary>Parses text of digits, blanks and line ends in two sweeps, neither of which branches on a number's length.</summary>
/// <remarks>
/// The first sweep finds where numbers end and copies the eight bytes before each end into the output. The second turns
/// those words into integers in place, a vector at a time, with three multiplications. Numbers of 8 to 15 digits take a
/// second word each; a file that has shown one keeps to that wider form. Anything else is declined.
/// </remarks>
internal sealed class VectorNumberParser
{
    /// <summary>The most text in one call: the two sweeps then meet in the L1 cache.</summary>
    public const int MaxTextBytes = 8192;

    private ulong[]? _upperWords;

    private interface IForm
    {
        static abstract bool IsWide { get; }
    }

    /// <summary>Appends each number, less 1, to the batch's targets, and each line's end to its offsets.</summary>
    /// <param name="text">Text that neither starts nor ends inside a number, within a <c>TextBuffer</c>.</param>
    /// <param name="batch">A batch with room for a line a byte, and a number for every two.</param>
    /// <param name="numberCount">The numbers in the batch, those of an unfinished line included.</param>
    public bool TryParse(ReadOnlySpan<byte> text, NodeBatch batch, ref int numberCount)
    {
        ref ulong words = ref Unsafe.As<long, ulong>(ref batch.Targets[numberCount]);
        (int numbers, int lines) = _upperWords is null
            ? CopyWords<Narrow>(text, ref words, ref words, ref batch.Offsets[batch.Count + 1], numberCount)
            : CopyWords<Wide>(text, ref words, ref _upperWords[0], ref batch.Offsets[batch.Count + 1], numberCount);
        if (numbers < 0)
        {
            return false;
        }

        if (_upperWords is null && !Convert(ref words, numbers))
        {
            _upperWords = new ulong[(MaxTextBytes / 2) + NodeBatch.Padding];
            return TryParse(text, batch, ref numberCount);
        }

        if (_upperWords is not null && !ConvertWide(ref words, ref _upperWords[0], numbers))
        {
            return false;
        }

        numberCount += numbers;
        batch.Count += lines;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Numbers, int Lines) CopyWords<TForm>(
        ReadOnlySpan<byte> text,
        ref ulong words,
        ref ulong upperWords,
        ref int lineEnds,
        int before
    )
        where TForm : struct, IForm
    {
        ref byte block = ref MemoryMarshal.GetReference(text);
        nint numbers = 0,
            lines = 0;
        ulong carry = 0,
            foreign = 0;
        for (int left = text.Length; left > 0; left -= ByteClasses.Size, block = ref Unsafe.Add(ref block, ByteClasses.Size))
        {
            ByteClasses classes = ByteClasses.Of(ref block);
            ulong inside = left < ByteClasses.Size ? Bits.Mask(left) : ulong.MaxValue;
            ulong ends = ((classes.Digits << 1) | carry) & ~classes.Digits & inside;
            carry = classes.Digits >> 63;
            foreign |= classes.Foreign & inside;

            // The first line end is written whether or not there is one, and then counted or overwritten.
            ulong breaks = classes.LineEnds & inside;
            nint line = lines;
            lines += (nint)ulong.PopCount(breaks);
            do
            {
                Unsafe.Add(ref lineEnds, line++) = before + (int)numbers + BitOperations.PopCount(ends & (breaks ^ (breaks - 1)));
                breaks &= breaks - 1;
            } while (breaks != 0);

            // Likewise ten numbers at a time, which covers a block unless they have under six digits.
            nint next = numbers;
            numbers += (nint)ulong.PopCount(ends);
            do
            {
                ref ulong lower = ref Unsafe.Add(ref words, next);
                ref ulong upper = ref Unsafe.Add(ref upperWords, next);
                ends = CopyFive<TForm>(ref block, ends, ref lower, ref upper);
                ends = CopyFive<TForm>(ref block, ends, ref Unsafe.Add(ref lower, 5), ref Unsafe.Add(ref upper, 5));
                next += 10;
            } while (ends != 0);
        }

        return foreign == 0 ? ((int)numbers, (int)lines) : (-1, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong CopyFive<TForm>(ref byte block, ulong ends, ref ulong lower, ref ulong upper)
        where TForm : struct, IForm
    {
        ends = CopyOne<TForm>(ref block, ends, ref lower, ref upper, 0);
        ends = CopyOne<TForm>(ref block, ends, ref lower, ref upper, 1);
        ends = CopyOne<TForm>(ref block, ends, ref lower, ref upper, 2);
        ends = CopyOne<TForm>(ref block, ends, ref lower, ref upper, 3);
        return CopyOne<TForm>(ref block, ends, ref lower, ref upper, 4);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong CopyOne<TForm>(ref byte block, ulong ends, ref ulong lower, ref ulong upper, int slot)
        where TForm : struct, IForm
    {
        nint end = (nint)ulong.TrailingZeroCount(ends);
        Unsafe.Add(ref lower, slot) = Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref block, end - 8));
        if (TForm.IsWide)
        {
            Unsafe.Add(ref upper, slot) = Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref block, end - 16));
        }

        return ends & (ends - 1);
    }

    /// <summary>Converts the words, and returns false if one was all digits and so may be only part of its number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Convert(ref ulong words, int count)
    {
        Vector<ulong>.Zero.StoreUnsafe(ref words, (nuint)count);
        Vector<ulong> allStarted = Vector<ulong>.AllBitsSet;
        for (nuint i = 0; i < (nuint)count; i += (nuint)Vector<ulong>.Count)
        {
            Vector<ulong> text = Vector.LoadUnsafe(ref words, i);
            Vector<ulong> stale = BytesBeforeNumber(text);
            allStarted &= stale;
            (ValueOf(text, stale) - Vector<ulong>.One).StoreUnsafe(ref words, i);
        }

        return (allStarted & Vector<ulong>.One) == Vector<ulong>.One;
    }

    private static bool ConvertWide(ref ulong words, ref ulong upperWords, int count)
    {
        Vector<ulong>.Zero.StoreUnsafe(ref words, (nuint)count);
        Vector<ulong> allStarted = Vector<ulong>.AllBitsSet;
        for (nuint i = 0; i < (nuint)count; i += (nuint)Vector<ulong>.Count)
        {
            Vector<ulong> lower = Vector.LoadUnsafe(ref words, i);
            Vector<ulong> upper = Vector.LoadUnsafe(ref upperWords, i);
            Vector<ulong> staleLower = BytesBeforeNumber(lower);
            Vector<ulong> staleUpper = BytesBeforeNumber(upper) | ~Vector.Equals(staleLower, Vector<ulong>.Zero);
            allStarted &= staleUpper;
            (ValueOf(lower, staleLower) - Vector<ulong>.One).StoreUnsafe(ref words, i);
            ValueOf(upper, staleUpper).StoreUnsafe(ref upperWords, i);
        }

        for (nint i = 0; i < count; i++)
        {
            Unsafe.Add(ref words, i) += 100_000_000 * Unsafe.Add(ref upperWords, i);
        }

        return (allStarted & Vector<ulong>.One) == Vector<ulong>.One;
    }

    /// <summary>In each word, marks the last separator and every byte before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> BytesBeforeNumber(Vector<ulong> text)
    {
        Vector<ulong> stale = Vector.AsVectorUInt64(Vector.LessThan(Vector.AsVectorSByte(text), new Vector<sbyte>((sbyte)'0')));
        stale |= stale >>> 8;
        stale |= stale >>> 16;
        return stale | (stale >>> 32);
    }

    /// <summary>Joins digits into pairs, pairs into fours and fours into eights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> ValueOf(Vector<ulong> text, Vector<ulong> stale)
    {
        Vector<ulong> digits = Vector.AndNot(text & new Vector<ulong>(0x0F0F0F0F0F0F0F0F), stale);
        Vector<ushort> pairs = (Vector.AsVectorUInt16(digits) * new Vector<ushort>((10 << 8) + 1)) >>> 8;
        Vector<uint> fours = (Vector.AsVectorUInt32(pairs) * new Vector<uint>((100 << 16) + 1)) >>> 16;
        return Vector.AsVectorUInt64(fours * Vector.AsVectorUInt32(new Vector<ulong>(10_000)))
            + (Vector.AsVectorUInt64(fours) >>> 32);
    }

    private readonly struct Narrow : IForm
    {
        public static bool IsWide => false;
    }

    private readonly struct Wide : IForm
    {
        public static bool IsWide => true;
    }
}
