using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Sources;
using Succinct.RunLength.Internals.Stores;

namespace Succinct.RunLength.Internals.Queries;

/// <summary>Appends the elements at the ones of a bit vector to an empty store. It reads no part that has no one.</summary>
/// <remarks>
/// A long run is taken at once, and a lone one is read alone. Elsewhere a window of elements is decoded and sifted.
/// </remarks>
internal static class Filtering
{
    private const int WindowLength = 2048;

    /// <summary>What is appended at once. It spans many pages, since those that come whole are sealed fastest.</summary>
    private const int BatchBytes = 1 << 20;

    /// <summary>Decoding this many elements takes about as long as reading one.</summary>
    private const int ElementsPerRead = 64;

    [SkipLocalsInit]
    public static void Apply<T>(RunSource<T> source, long origin, LearnedBitVector bits, RunStore<T> result)
    {
        Span<ulong> words = stackalloc ulong[WindowLength / 64];
        int room = Math.Max(0, (BatchBytes / Unsafe.SizeOf<T>()) - WindowLength);
        T[] buffer = ArrayPool<T>.Shared.Rent((int)Math.Min(bits.OneCount, room) + WindowLength);
        int count = 0;
        for (long rank = 0; rank < bits.OneCount; rank = result.End + count)
        {
            long first = bits.Select(rank);
            long pieceEnd = Math.Min(source.BoundsAt(origin + first).End - origin, bits.Length);
            if (pieceEnd - first >= RunSource.LongPiece)
            {
                result.AddRange(buffer.AsSpan(0, count));
                result.Add(source.ValueAt(origin + first), bits.Rank(pieceEnd) - rank);
                count = 0;
                continue;
            }

            bits.CopyWords(first, words);
            count += Sift(source, origin + first, words[..(words.LastIndexOfAnyExcept(0UL) + 1)], buffer.AsSpan(count));
            if (count > buffer.Length - WindowLength)
            {
                result.AddRange(buffer.AsSpan(0, count));
                count = 0;
            }
        }

        result.AddRange(buffer.AsSpan(0, count));
        ArrayPool<T>.Shared.Return(buffer, clearArray: RuntimeHelpers.IsReferenceOrContainsReferences<T>());
    }

    /// <summary>Copies the elements at the ones of some words, of which the last has one, and returns how many.</summary>
    private static int Sift<T>(RunSource<T> source, long position, ReadOnlySpan<ulong> words, Span<T> elements)
    {
        (int length, int ones, int count) = ((64 * words.Length) - BitOperations.LeadingZeroCount(words[^1]), 0, 0);
        foreach (ulong word in words)
        {
            ones += BitOperations.PopCount(word);
        }

        bool isDecoded = ElementsPerRead * ones > length;
        source.CopyTo(position, elements[..(isDecoded ? length : 0)]);
        for (int index = 0; index < words.Length && ones < length; index++)
        {
            if (isDecoded && words[index] == ulong.MaxValue)
            {
                elements.Slice(64 * index, 64).CopyTo(elements[count..]);
                count += 64;
                continue;
            }

            if (isDecoded && CanPick<T>())
            {
                count += Pick(elements.Slice(64 * index, 64), words[index], ref elements[count]);
                continue;
            }

            for (ulong word = words[index]; word != 0; word &= word - 1)
            {
                int offset = (64 * index) + BitOperations.TrailingZeroCount(word);
                elements[count++] = isDecoded ? elements[offset] : source.ValueAt(position + offset);
            }
        }

        return ones;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool CanPick<T>() =>
        Shuffles.IsSupported && Unsafe.SizeOf<T>() == sizeof(long) && !RuntimeHelpers.IsReferenceOrContainsReferences<T>();

    /// <summary>Moves those of 64 elements whose bits are set to their start or before it, and returns how many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Pick<T>(Span<T> elements, ulong word, ref T destination)
    {
        ref long source = ref Unsafe.As<T, long>(ref elements[0]);
        ref long target = ref Unsafe.As<T, long>(ref destination);
        ref byte table = ref Shuffles.PickingLongs;
        nint count = 0;
        for (nuint next = 0; word != 0; next += (nuint)Vector<long>.Count, word >>= Vector<long>.Count)
        {
            nuint bits = Shuffles.BitsOf(word);
            Shuffles.Apply(Vector.LoadUnsafe(ref source, next), ref table, bits).StoreUnsafe(ref target, (nuint)count);
            count += Shuffles.CountOf(bits);
        }

        return (int)count;
    }
}
