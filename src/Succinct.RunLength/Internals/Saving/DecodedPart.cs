using System.Buffers;
using Succinct.Internals.Serialization;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Heads;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Saving;

/// <summary>The runs of one part, as plain arrays.</summary>
/// <param name="FirstRun">The number of its first run.</param>
/// <param name="Bounds">The start of each run, and the end of the last.</param>
/// <param name="Heads">The head of each run.</param>
internal sealed record DecodedPart<T>(long FirstRun, long[] Bounds, T[] Heads)
{
    public const int MaxRuns = PackedPage.Capacity;

    public long EndRun => FirstRun + Heads.Length;

    /// <summary>
    /// Writes the count of some runs, their lengths and their heads, and returns how many went in and where they end.
    /// </summary>
    /// <param name="writer">The part.</param>
    /// <param name="source">The runs.</param>
    /// <param name="run">The number of the first.</param>
    /// <param name="most">How many there are to write.</param>
    /// <param name="start">Where the first is cut off.</param>
    /// <param name="end">Where the last is cut off.</param>
    public static (int Count, long End) Write<TRuns>(PartWriter writer, TRuns source, long run, long most, long start, long end)
        where TRuns : IRuns<T>
    {
        T[] rented = ArrayPool<T>.Shared.Rent((int)Math.Min(most, MaxRuns));
        Span<T> heads = rented.AsSpan(0, (int)Math.Min(most, MaxRuns));
        source.CopyHeads(run, heads);
        heads = heads[..HeadFormat<T>.CountFitting(heads)];
        using var scratch = new Scratch(heads.Length);
        Span<long> lengths = scratch.Span;
        for (int next = 0; next < lengths.Length;)
        {
            next += source.CopyEnds(run + next, lengths[next..]);
        }

        lengths[^1] = Math.Min(lengths[^1], end);
        foreach (ref long length in lengths)
        {
            (length, start) = (length - start, length);
        }

        writer.WriteNumber(heads.Length);
        ColumnFormat.Write(writer, lengths);
        HeadFormat<T>.Write(writer, heads);
        ArrayPool<T>.Shared.Return(rented, clearArray: Lanes<T>.HasReferences);
        return (heads.Length, start);
    }

    /// <summary>Reads the rest of a part.</summary>
    /// <param name="part">The part.</param>
    /// <param name="version">Its format.</param>
    /// <param name="position">The elements before it.</param>
    /// <param name="run">The runs before it.</param>
    /// <param name="most">The most runs that it may have, and 0 if it has not even a count.</param>
    /// <param name="spare">A part that is no longer needed, whose arrays may be used.</param>
    public static DecodedPart<T> Read(
        PartReader part,
        int version,
        long position,
        long run,
        long most,
        DecodedPart<T>? spare = null
    )
    {
        DecodedPart<T> runs = ReadRuns(part, version, position, run, most, spare);
        part.Finish();
        return runs;
    }

    /// <summary>Does what <see cref="Read"/> does, where more may follow in the part.</summary>
    public static DecodedPart<T> ReadRuns(
        PartReader part,
        int version,
        long position,
        long run,
        long most,
        DecodedPart<T>? spare = null
    )
    {
        most = Math.Min(most, MaxRuns);
        int count =
            most == 0 ? 0 : (int)part.ReadNumber(version == 2 && Element<T>.IsInteger ? most : 1, most, "the runs in the part");
        (long[] bounds, T[] heads) =
            spare?.Heads.Length == count
                ? (spare.Bounds, spare.Heads)
                : (GC.AllocateUninitializedArray<long>(count + 1), GC.AllocateUninitializedArray<T>(count));
        bounds[0] = position;
        if (count > 0 && version == 2)
        {
            ColumnFormat.ReadRice(part, bounds.AsSpan(1), lowest: 1);
            Version2Heads<T>.Read(part, heads);
        }
        else if (count > 0)
        {
            ColumnFormat.Read(part, bounds.AsSpan(1));
            HeadFormat<T>.Read(part, heads);
        }

        long signs = 0;
        foreach (ref long bound in bounds.AsSpan(1))
        {
            signs |= bound | (bound - 1) | (bound = position += bound);
        }

        return signs >= 0 ? new(run, bounds, heads) : throw part.Damaged("the runs do not add up to the length");
    }

    public bool Holds(long key, bool isRun) => isRun ? key >= FirstRun && key < EndRun : key >= Bounds[0] && key < Bounds[^1];
}
