using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.RunLength.Internals.Encodings;

namespace Succinct.RunLength.Internals.Sources;

/// <summary>Runs by their numbers. Positions and numbers are the source's own, and are not checked.</summary>
internal interface IRuns<T>
{
    /// <summary>The number of the run that holds a position.</summary>
    long RunAt(long position);

    /// <summary>Copies the ends of one or more runs from that one on, and returns how many.</summary>
    int CopyEnds(long run, Span<long> ends);

    void CopyHeads(long run, Span<T> heads);

    T HeadAt(long run);
}

internal static class RunExpansion
{
    /// <summary>The copies of a head that are stored at once. Most runs of real data are no longer.</summary>
    private const int Stride = 4;

    /// <summary>Fills the destination with the elements from a position on.</summary>
    [SkipLocalsInit]
    public static void CopyTo<T, TRuns>(TRuns runs, long position, Span<T> destination)
        where TRuns : IRuns<T>
    {
        long run = destination.IsEmpty ? 0 : runs.RunAt(position);
        long lastRun = destination.IsEmpty ? -1 : runs.RunAt(position + destination.Length - 1);
        Span<long> buffer = stackalloc long[(int)Math.Min(PageEncoding.MaxBatch, lastRun - run + 1)];
        while (run <= lastRun)
        {
            Span<long> ends = buffer[..runs.CopyEnds(run, buffer[..(int)Math.Min(buffer.Length, lastRun - run + 1)])];
            int length = (int)Math.Min(ends[^1] - position, destination.Length);
            ends[^1] = position + length;

            // The heads wait at the far end of the destination, which their runs do not reach before they are read.
            runs.CopyHeads(run, length == ends.Length ? destination[..length] : destination[^ends.Length..]);
            if (length > ends.Length)
            {
                Expand(ends, position, destination);
            }

            destination = destination[length..];
            position += length;
            run += ends.Length;
        }
    }

    private static void Expand<T>(ReadOnlySpan<long> ends, long position, Span<T> destination)
    {
        ref T elements = ref MemoryMarshal.GetReference(destination);
        (int next, int head) = (0, destination.Length - ends.Length);
        foreach (long runEnd in ends)
        {
            T value = Unsafe.Add(ref elements, head++);
            int end = (int)(runEnd - position);
            if (end - next <= Stride && next + Stride <= head)
            {
                ref T place = ref Unsafe.Add(ref elements, next);
                place = Unsafe.Add(ref place, 1) = Unsafe.Add(ref place, 2) = Unsafe.Add(ref place, 3) = value;
            }
            else
            {
                destination[next..end].Fill(value);
            }

            next = end;
        }
    }
}
