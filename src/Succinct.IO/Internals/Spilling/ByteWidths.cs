using System.Numerics;
using System.Runtime.InteropServices;

namespace Succinct.IO.Internals.Spilling;

/// <summary>Narrows 64-bit numbers to 1, 2 or 4 bytes, and widens them again. Both reach up to two vectors past the last.</summary>
internal static class ByteWidths
{
    /// <summary>
    /// Narrows the first numbers in place, as far as the largest allows, and returns the bytes that each then has.
    /// </summary>
    public static int Narrow(Span<ulong> numbers, int count)
    {
        Vector<ulong> all = default;
        for (int i = 0; i < count; i += Vector<ulong>.Count)
        {
            all |= new Vector<ulong>(numbers[i..]);
        }

        if (all >>> 32 != default)
        {
            return sizeof(ulong);
        }

        Span<uint> words = MemoryMarshal.Cast<ulong, uint>(numbers);
        for (int i = 0; i < count; i += Vector<uint>.Count)
        {
            Vector
                .Narrow(new Vector<ulong>(numbers[i..]), new Vector<ulong>(numbers[(i + Vector<ulong>.Count)..]))
                .CopyTo(words[i..]);
        }

        return all >>> 16 != default ? sizeof(uint)
            : all >>> 8 != default ? Narrow<ushort>(words[..count])
            : Narrow<byte>(words[..count]);
    }

    /// <summary>Widens numbers. They may lie within the target, if they end after it.</summary>
    public static void Widen(ReadOnlySpan<byte> stored, int width, Span<ulong> numbers, int count)
    {
        if (width == sizeof(byte))
        {
            Widen(stored, numbers[..count]);
        }
        else if (width == sizeof(ushort))
        {
            Widen(MemoryMarshal.Cast<byte, ushort>(stored), numbers[..count]);
        }

        for (int i = 0; width == sizeof(uint) && i < count; i += Vector<uint>.Count)
        {
            Vector.Widen(new Vector<uint>(stored[(sizeof(uint) * i)..]), out Vector<ulong> low, out Vector<ulong> high);
            low.CopyTo(numbers[i..]);
            high.CopyTo(numbers[(i + Vector<ulong>.Count)..]);
        }
    }

    private static unsafe int Narrow<T>(Span<uint> words)
        where T : unmanaged, IBinaryInteger<T>
    {
        Span<T> narrow = MemoryMarshal.Cast<uint, T>(words);
        for (int i = 0; i < words.Length; i++)
        {
            narrow[i] = T.CreateTruncating(words[i]);
        }

        return sizeof(T);
    }

    private static void Widen<T>(ReadOnlySpan<T> narrow, Span<ulong> numbers)
        where T : unmanaged, IBinaryInteger<T>
    {
        for (int i = 0; i < numbers.Length; i++)
        {
            numbers[i] = ulong.CreateTruncating(narrow[i]);
        }
    }
}
