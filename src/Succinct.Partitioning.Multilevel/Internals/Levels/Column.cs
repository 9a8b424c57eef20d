using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Succinct.Partitioning.Multilevel.Internals.Levels;

/// <summary>Stores numbers as their distances from the least, in as few whole bytes as the largest needs.</summary>
/// <remarks>
/// <code>| least (8) | width (1) | distances (width each) |</code>
/// Equal numbers, such as the weights of an unweighted graph, take no bytes. Both directions reach up to
/// <see cref="Padding"/> bytes past the end.
/// </remarks>
internal static class Column
{
    public const int HeaderBytes = 9;
    public const int Padding = 16;

    /// <summary>For each width from 1 to 4, the bytes that make four integers. 255 gives zero.</summary>
    private static ReadOnlySpan<uint> Spreads =>
        [
            0xFFFFFF00,
            0xFFFFFF01,
            0xFFFFFF02,
            0xFFFFFF03,
            0xFFFF0100,
            0xFFFF0302,
            0xFFFF0504,
            0xFFFF0706,
            0xFF020100,
            0xFF050403,
            0xFF080706,
            0xFF0B0A09,
            0x03020100,
            0x07060504,
            0x0B0A0908,
            0x0F0E0D0C,
        ];

    /// <summary>Writes numbers that are not negative, and moves the bytes on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Write<T>(ReadOnlySpan<T> numbers, ref Span<byte> bytes)
        where T : unmanaged, IBinaryInteger<T>
    {
        (long least, long greatest) = RangeOf(numbers);
        int width = (71 - BitOperations.LeadingZeroCount((ulong)(greatest - least))) >> 3;
        MemoryMarshal.Write(bytes, in least);
        bytes[8] = (byte)width;
        ref byte next = ref bytes.Slice(HeaderBytes, (numbers.Length * width) + Padding)[0];
        foreach (T number in width == 0 ? default : numbers)
        {
            Unsafe.WriteUnaligned(ref next, long.CreateTruncating(number) - least);
            next = ref Unsafe.Add(ref next, width);
        }

        bytes = bytes[(HeaderBytes + (numbers.Length * width))..];
    }

    /// <summary>Reads as many numbers as were written, and moves the bytes on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Read<T>(ref Span<byte> bytes, Span<T> numbers)
        where T : unmanaged, IBinaryInteger<T>
    {
        long least = MemoryMarshal.Read<long>(bytes);
        int width = bytes[8];
        ref byte next = ref bytes.Slice(HeaderBytes, (numbers.Length * width) + Padding)[0];
        bytes = bytes[(HeaderBytes + (numbers.Length * width))..];
        if (width == 0)
        {
            numbers.Fill(T.CreateTruncating(least));
            return;
        }

        int index = 0;
        if (typeof(T) == typeof(int) && (Ssse3.IsSupported || AdvSimd.Arm64.IsSupported))
        {
            Vector128<byte> spread = Vector128.Create(Spreads[(4 * (width - 1))..]).AsByte();
            Vector128<T> origin = Vector128.Create(T.CreateTruncating(least));
            for (; index <= numbers.Length - 4; index += 4, next = ref Unsafe.Add(ref next, 4 * width))
            {
                Vector128<byte> packed = Vector128.LoadUnsafe(ref next);
                Vector128<byte> four = Ssse3.IsSupported
                    ? Ssse3.Shuffle(packed, spread)
                    : AdvSimd.Arm64.VectorTableLookup(packed, spread);
                (four.As<byte, T>() + origin).StoreUnsafe(ref MemoryMarshal.GetReference(numbers), (nuint)index);
            }
        }

        long mask = (long)(ulong.MaxValue >> (64 - (8 * width)));
        foreach (ref T number in numbers[index..])
        {
            number = T.CreateTruncating((Unsafe.ReadUnaligned<long>(ref next) & mask) + least);
            next = ref Unsafe.Add(ref next, width);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (long Least, long Greatest) RangeOf<T>(ReadOnlySpan<T> numbers)
        where T : unmanaged, IBinaryInteger<T>
    {
        T least = numbers.IsEmpty ? T.Zero : numbers[0];
        T greatest = least;
        var low = new Vector<T>(least);
        Vector<T> high = low;
        ReadOnlySpan<Vector<T>> vectors = MemoryMarshal.Cast<T, Vector<T>>(numbers);
        foreach (Vector<T> vector in vectors)
        {
            (low, high) = (Vector.Min(low, vector), Vector.Max(high, vector));
        }

        for (int lane = 0; lane < Vector<T>.Count; lane++)
        {
            (least, greatest) = (T.Min(least, low[lane]), T.Max(greatest, high[lane]));
        }

        foreach (T number in numbers[(vectors.Length * Vector<T>.Count)..])
        {
            (least, greatest) = (T.Min(least, number), T.Max(greatest, number));
        }

        return (long.CreateTruncating(least), long.CreateTruncating(greatest));
    }
}
