using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Internals;

namespace Succinct.RunLength.Internals.Numbers;

/// <summary>Arithmetic on whole columns, which wraps around.</summary>
internal static class Sequences
{
    public static ReadOnlySpan<long> Indices => [0, 1, 2, 3, 4, 5, 6, 7];

    /// <summary>Fills the values with consecutive numbers.</summary>
    public static void CountUp(Span<long> values, long first)
    {
        Span<Vector<long>> vectors = VectorsOf(values);
        Vector<long> next = new Vector<long>(Indices) + new Vector<long>(first);
        foreach (ref Vector<long> vector in vectors)
        {
            vector = next;
            next += new Vector<long>(Vector<long>.Count);
        }

        for (int i = vectors.Length * Vector<long>.Count; i < values.Length; i++)
        {
            values[i] = first + i;
        }
    }

    /// <summary>Copies values to a place that does not overlap them.</summary>
    /// <remarks>On Zen 3, the C library's copy of a page is ten times as slow at some distances between the two.</remarks>
    public static void Copy(ReadOnlySpan<long> values, Span<long> destination)
    {
        Span<Vector<long>> vectors = VectorsOf(destination[..values.Length]);
        ReadOnlySpan<Vector<long>> source = MemoryMarshal.Cast<long, Vector<long>>(values)[..vectors.Length];
        for (int i = 0; i < vectors.Length; i++)
        {
            vectors[i] = source[i];
        }

        int done = vectors.Length * Vector<long>.Count;
        values[done..].CopyTo(destination[done..]);
    }

    public static void Add(Span<long> values, long term)
    {
        Span<Vector<long>> vectors = VectorsOf(values);
        foreach (ref Vector<long> vector in vectors)
        {
            vector += new Vector<long>(term);
        }

        foreach (ref long value in values[(vectors.Length * Vector<long>.Count)..])
        {
            value += term;
        }
    }

    /// <summary>Adds a first term to the first value, and one step more to each later one.</summary>
    public static void AddLine(Span<long> values, long term, long step)
    {
        Span<Vector<long>> vectors = VectorsOf(values);
        (Vector<long> terms, Vector<long> steps) = (
            (new Vector<long>(Indices) * step) + new Vector<long>(term),
            new(step * Vector<long>.Count)
        );
        foreach (ref Vector<long> vector in vectors)
        {
            vector += terms;
            terms += steps;
        }

        for (int i = vectors.Length * Vector<long>.Count; i < values.Length; i++)
        {
            values[i] += term + (step * i);
        }
    }

    /// <summary>Fills the differences with each value but the first less the one before. They may overwrite the values.</summary>
    public static void Subtract(ReadOnlySpan<long> values, Span<long> differences)
    {
        Span<Vector<long>> vectors = VectorsOf(differences);
        ref long first = ref MemoryMarshal.GetReference(values[..(differences.Length + 1)]);
        for (int i = 0; i < vectors.Length; i++)
        {
            nuint place = (nuint)(i * Vector<long>.Count);
            vectors[i] = Vector.LoadUnsafe(ref first, place + 1) - Vector.LoadUnsafe(ref first, place);
        }

        for (int i = vectors.Length * Vector<long>.Count; i < differences.Length; i++)
        {
            differences[i] = values[i + 1] - values[i];
        }
    }

    /// <summary>Replaces each value with the sum of a start and all up to it.</summary>
    /// <remarks>One addition a value is as fast as the shuffles that a vector would need.</remarks>
    public static void Accumulate(Span<long> values, long sum)
    {
        ref long next = ref MemoryMarshal.GetReference(values);
        for (int left = values.Length >> 2; left > 0; left--, next = ref Unsafe.Add(ref next, 4))
        {
            next = sum += next;
            Unsafe.Add(ref next, 1) = sum += Unsafe.Add(ref next, 1);
            Unsafe.Add(ref next, 2) = sum += Unsafe.Add(ref next, 2);
            Unsafe.Add(ref next, 3) = sum += Unsafe.Add(ref next, 3);
        }

        foreach (ref long value in values[(values.Length & -4)..])
        {
            value = sum += value;
        }
    }

    /// <summary>How many of one or more ascending numbers, none negative, are at most a bound.</summary>
    public static int CountAtMost(ReadOnlySpan<long> sorted, long bound)
    {
        int low = 0;
        for (int size = sorted.Length; size > 1; size -= size >> 1)
        {
            low += (size >> 1) & (int)Bits.AtMost(sorted[low + (size >> 1)], bound);
        }

        return low - (int)Bits.AtMost(sorted[low], bound);
    }

    /// <summary>The whole vectors at the start of some values, or none if the processor has no vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<long>> VectorsOf(Span<long> values) =>
        Vector.IsHardwareAccelerated ? MemoryMarshal.Cast<long, Vector<long>>(values) : default;
}
