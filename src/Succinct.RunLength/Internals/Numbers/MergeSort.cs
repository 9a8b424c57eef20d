using System.Numerics;
using System.Runtime.CompilerServices;

namespace Succinct.RunLength.Internals.Numbers;

/// <summary>Sorts a few thousand numbers at most, with no branch that depends on them. The runtime's sort mispredicts.</summary>
internal static class MergeSort
{
    public static void Sort(Span<long> values)
    {
        int length = (int)BitOperations.RoundUpToPowerOf2((uint)values.Length);
        using var scratch = new Scratch(2 * length);
        Span<long> source = scratch.Span[..length];
        Span<long> target = scratch.Span[length..];
        values.CopyTo(source);
        source[values.Length..].Fill(long.MaxValue);
        for (int half = 1; half < length; half *= 2)
        {
            for (int start = 0; start < length; start += 2 * half)
            {
                Merge(ref source[start], ref target[start], half);
            }

            Span<long> merged = target;
            target = source;
            source = merged;
        }

        source[..values.Length].CopyTo(values);
    }

    /// <summary>Merges two sorted halves from both ends. Each end takes half of the numbers, so neither runs out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Merge(ref long source, ref long target, nint half)
    {
        (nint left, nint leftLast) = (0, half - 1);
        for (nint front = 0, back = (2 * half) - 1; front < half; front++, back--)
        {
            (long first, long second) = (Unsafe.Add(ref source, left), Unsafe.Add(ref source, half + front - left));
            nint takesLeft = first <= second ? 1 : 0;
            Unsafe.Add(ref target, front) = second ^ ((first ^ second) & -takesLeft);
            left += takesLeft;

            (first, second) = (Unsafe.Add(ref source, leftLast), Unsafe.Add(ref source, half + back - 1 - leftLast));
            takesLeft = first > second ? 1 : 0;
            Unsafe.Add(ref target, back) = second ^ ((first ^ second) & -takesLeft);
            leftLast -= takesLeft;
        }
    }
}
