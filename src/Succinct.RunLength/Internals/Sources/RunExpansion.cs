using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Sources;

/// <summary>Turns runs into elements.</summary>
/// <remarks>The heads wait at the far end of the destination, which their runs do not reach before they are read.</remarks>
internal static class RunExpansion
{
    /// <summary>The elements that are made at once. They stay in the fastest cache.</summary>
    private const int WindowLength = 2048;

    /// <summary>From this mean length on, filling run by run is faster than choosing a head for each element.</summary>
    private const int LongRun = 40;

    /// <summary>Fills the destination with the elements from a position on.</summary>
    [SkipLocalsInit]
    public static void CopyTo<T, TRuns>(TRuns runs, long position, Span<T> destination)
        where TRuns : IRuns<T>
    {
        Span<long> ends = stackalloc long[256];
        Span<ulong> starts = stackalloc ulong[(WindowLength / 64) + 1];
        for (int length; !destination.IsEmpty; destination = destination[length..], position += length)
        {
            length = Math.Min(destination.Length, WindowLength);
            long run = runs.RunAt(position);
            int count = (int)(runs.RunAt(position + length - 1) - run) + 1;
            if (count == length)
            {
                runs.CopyHeads(run, destination[..length]);
                continue;
            }

            if (count == 1)
            {
                length = (int)Math.Min(destination.Length, NumberedRuns<T, TRuns>.EndOf(runs, run) - position);
                destination[..length].Fill(runs.HeadAt(run));
                continue;
            }

            Span<T> window = destination[..Math.Min(destination.Length, length + HeadSpreader.Slack)];
            runs.CopyHeads(run, window.Slice(length - count, count));
            if (length >= LongRun * count)
            {
                FillRuns(runs, run, position, window[..length], count, ends);
                continue;
            }

            if (!runs.TryCopyStarts(run, position, length, starts))
            {
                MarkStarts<T, TRuns>(runs, run, position, count - 1, ends, starts[..Bits.Words(length)]);
            }

            HeadSpreader.Spread(window, length, count, starts);
        }
    }

    private static void FillRuns<T, TRuns>(TRuns runs, long run, long position, Span<T> window, int count, Span<long> ends)
        where TRuns : IRuns<T>
    {
        for (int next = 0, head = window.Length - count; head < window.Length;)
        {
            int copied = runs.CopyEnds(run, ends[..Math.Min(ends.Length, window.Length - head)]);
            run += copied;
            foreach (long end in ends[..copied])
            {
                int stop = (int)Math.Min(window.Length, end - position);
                window[next..stop].Fill(window[head++]);
                next = stop;
            }
        }
    }

    /// <summary>Sets a bit at the end of each of so many runs.</summary>
    private static void MarkStarts<T, TRuns>(TRuns runs, long run, long position, int count, Span<long> ends, Span<ulong> starts)
        where TRuns : IRuns<T>
    {
        starts.Clear();
        for (int copied; count > 0; count -= copied, run += copied)
        {
            copied = runs.CopyEnds(run, ends[..Math.Min(ends.Length, count)]);
            Bits.SetAscending(starts, ends[..copied], position);
        }
    }
}
