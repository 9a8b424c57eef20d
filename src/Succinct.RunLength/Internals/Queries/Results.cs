using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Segments;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Scanning;
using Succinct.RunLength.Internals.Sources;
using Succinct.RunLength.Internals.Stores;

namespace Succinct.RunLength.Internals.Queries;

/// <summary>Hands out what a scan selects: as positions, as elements, as bits or into a store.</summary>
internal static class Results
{
    /// <summary>The elements that are made at once.</summary>
    private const int BatchLength = 2048;

    /// <summary>What is appended to a store at once. It spans many pages, since those that come whole are sealed fastest.</summary>
    private const int StoreBatchBytes = 1 << 20;

    /// <summary>The window's selected ranges in the scan's order, counted from an origin.</summary>
    public static IEnumerable<ArraySegment<BitRun>> Ranges(Scan scan, long origin)
    {
        ReadOnlySpan<long> bounds = scan.Selection.ListBounds();
        var ranges = new BitRun[bounds.Length / 2];
        for (int next = 0; next < bounds.Length; next += 2)
        {
            ranges[next / 2] = new BitRun(scan.Start + bounds[next] + origin, bounds[next + 1] - bounds[next]);
        }

        if (scan.IsReversed)
        {
            Array.Reverse(ranges);
        }

        return [ranges];
    }

    /// <summary>The window's selected elements in the scan's order, a batch at a time. Each is valid until the next.</summary>
    public static IEnumerable<ArraySegment<T>> Elements<T>(Scan scan, RunSource<T> source)
    {
        using var room = new PooledArray<T>();
        if (scan.Selection.HasBits)
        {
            int count = (int)scan.Selection.Count;
            CopySelected(scan, source, room.Take(count));
            yield return room.Segment(count);
            yield break;
        }

        foreach (BitRun range in Ranges(scan, origin: 0).Single())
        {
            for (long done = 0; done < range.Length;)
            {
                int count = (int)Math.Min(BatchLength, range.Length - done);
                source.CopyTo(scan.IsReversed ? range.End - done - count : range.Start + done, room.Take(count));
                if (scan.IsReversed)
                {
                    room.Take(count).Reverse();
                }

                done += count;
                yield return room.Segment(count);
            }
        }
    }

    /// <summary>The elements at some positions. They are read in ascending order, so that each part is decoded once.</summary>
    public static T[] At<T>(RunSource<T> source, long[] positions)
    {
        var elements = new T[positions.Length];
        foreach (int index in Enumerable.Range(0, positions.Length).OrderBy(index => positions[index]))
        {
            elements[index] = source.ValueAt(positions[index]);
        }

        return elements;
    }

    /// <summary>A new vector of all that a scan selects. It takes a long run at once.</summary>
    public static RunLengthVector<T> ToVector<T>(Scan scan, RunSource<T> source, bool postponesEncoding)
    {
        var vector = new RunLengthVector<T>();
        if (postponesEncoding)
        {
            vector.Store.PostponeEncoding();
        }

        using var room = new PooledArray<T>();
        int count = 0;
        scan.Use(source);
        while (scan.MoveNext())
        {
            if (!scan.Selection.HasBits || (long)count * Unsafe.SizeOf<T>() >= StoreBatchBytes)
            {
                vector.Store.AddRange(room.Take(count));
                count = 0;
            }

            if (scan.Selection.HasBits)
            {
                CopySelected(scan, source, room.Take(count + (int)scan.Selection.Count)[count..]);
                count += (int)scan.Selection.Count;
            }
            else
            {
                AddRuns(scan, source, vector.Store);
            }
        }

        vector.Store.AddRange(room.Take(count));
        return vector;
    }

    /// <summary>A bit for each position from one on, set where a forward scan selects the element.</summary>
    [SkipLocalsInit]
    public static LearnedBitVector ToBits(Scan scan, long origin, long length)
    {
        var bits = new LearnedBitVector();
        Span<OneRun> room = stackalloc OneRun[OneRunWriter.MaxBatch];
        scan.Shortcut = () =>
        {
            if (scan.AllPass)
            {
                bits.Append(false, scan.Start - origin - bits.Length);
                bits.Append(true, scan.Length);
            }

            return scan.AllPass;
        };
        while (scan.MoveNext())
        {
            Selection selection = scan.Selection;
            if (selection.HasBits && 64 * Bitmaps.CountEdges(selection.Words) > selection.Length)
            {
                bits.AppendPlain(scan.Start - origin, selection.Words);
                continue;
            }

            ReadOnlySpan<long> bounds = selection.ListBounds();
            var writer = new OneRunWriter(bits, room);
            for (int next = 0; next < bounds.Length; next += 2)
            {
                writer.AddApart(new OneRun(scan.Start - origin + bounds[next], scan.Start - origin + bounds[next + 1]));
            }

            writer.Flush();
        }

        bits.Append(false, length - bits.Length);
        return bits;
    }

    private static void CopySelected<T>(Scan scan, RunSource<T> source, Span<T> destination)
    {
        if (scan.Selection.IsFull)
        {
            source.CopyTo(scan.Start, destination);
        }
        else
        {
            using var offsets = new PooledArray<int>();
            Bitmaps.FindOnes(scan.Selection.Words, offsets.Take(destination.Length));
            source.CopyAt(scan.Start, offsets.Take(destination.Length), destination);
        }

        if (scan.IsReversed)
        {
            destination.Reverse();
        }
    }

    private static void AddRuns<T>(Scan scan, RunSource<T> source, RunStore<T> store)
    {
        ReadOnlySpan<long> bounds = scan.Selection.ListBounds();
        using var buffers = new RunBuffers<T>();
        List<(T Head, long Length)> runs = [];
        for (int next = 0; next < bounds.Length; next += 2)
        {
            long end = scan.Start + bounds[next + 1];
            for (long position = scan.Start + bounds[next]; position < end;)
            {
                // A short range seldom has more than a few runs.
                int most = bounds.Length > 64 ? 8 : RunBuffers<T>.Capacity;
                int count = source.ReadPieces(position, end, buffers.Heads[..most], buffers.Ends[..most]);
                for (int run = 0; run < count; run++)
                {
                    runs.Add((buffers.Heads[run], buffers.Ends[run] - position));
                    position = buffers.Ends[run];
                }
            }
        }

        if (scan.IsReversed)
        {
            runs.Reverse();
        }

        runs.ForEach(run => store.Add(run.Head, run.Length));
    }
}
