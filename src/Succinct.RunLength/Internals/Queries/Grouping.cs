using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Queries;

/// <summary>Adds up the numbers of one view by the keys of another.</summary>
internal static class Grouping<TElement, T, TNumberIn>
    where T : INumber<T>
    where TNumberIn : struct, INumberIn<TElement, T>
{
    private const int WindowLength = RunBuffers<TElement>.Capacity;

    /// <summary>From this mean length on, each run of a key is added in bulk.</summary>
    private const int LongKeyRun = 48;

    public static TResult[] Summarize<TKey, TResult>(
        RunLengthView<TElement> view,
        RunLengthView<TKey> keys,
        Func<TKey, GroupTotals<T>, TResult> describe
    )
    {
        ArgumentNullException.ThrowIfNull(view);
        view.RequireSameLength(keys);
        using var reader = new KeyReader<TKey>(keys.Source);
        using var buffers = new RunBuffers<TElement>();
        GroupTotals<T>[] totals = [];
        for (long done = 0; done < view.Length;)
        {
            RunBatch groups = reader.Read(keys.Start + done, keys.Start + keys.Length);
            groups.MoveTo(view.Start + done);
            if (totals.Length < reader.Keys.Count)
            {
                Array.Resize(ref totals, (int)Math.Min(Array.MaxLength, 2L * reader.Keys.Count));
            }

            Add(view.Source, groups, totals, buffers.Heads);
            done = groups.End - view.Start;
        }

        return [.. reader.Keys.Select((key, number) => describe(key, totals[number]))];
    }

    [SkipLocalsInit]
    private static void Add(RunSource<TElement> source, RunBatch groups, GroupTotals<T>[] totals, Span<TElement> elements)
    {
        Span<long> numbers = stackalloc long[WindowLength + HeadSpreader.Slack];
        Span<ulong> starts = stackalloc ulong[(WindowLength / 64) + 1];
        Span<long> ends = groups.FilledEnds();
        for (long position = groups.Start, next; position < groups.End; position = next)
        {
            int run = groups.RunAt(position);
            if (
                ends[run] - position >= RunSource.LongPiece
                && (next = Math.Min(ends[run], source.BoundsAt(position).End)) - position >= RunSource.LongPiece
            )
            {
                if (TNumberIn.TryGet(source.ValueAt(position), out T value))
                {
                    totals[groups.Low[run]].Add(value, next - position);
                }

                continue;
            }

            int length = (int)Math.Min(WindowLength, groups.End - position);
            int count = groups.RunAt((next = position + length) - 1) - run + 1;
            source.CopyTo(position, elements[..length]);
            if (
                length >= LongKeyRun * count
                && FieldCodec<TElement>.Kind is FieldKind.Int32 or FieldKind.Int64 or FieldKind.Single or FieldKind.Double
            )
            {
                for (int start = 0, end; start < length; start = end, run++)
                {
                    end = (int)Math.Min(length, ends[run] - position);
                    AddAll(elements[start..end], ref totals[groups.Low[run]], numbers);
                }

                continue;
            }

            groups.Low.Slice(run, count).CopyTo(numbers[(length - count)..]);
            starts.Clear();
            Bits.SetAscending(starts, ends.Slice(run, count - 1), position);

            HeadSpreader.Spread(numbers, length, count, starts);
            AddEach(elements[..length], numbers, totals);
        }
    }

    /// <summary>Adds numbers of one key. Their extremes are found with vector instructions.</summary>
    [SkipLocalsInit]
    private static void AddAll(ReadOnlySpan<TElement> elements, ref GroupTotals<T> totals, Span<long> limbs)
    {
        if (typeof(TElement) == typeof(long))
        {
            AddLongs(Element<TElement>.AsLongs(elements), ref totals);
            return;
        }

        Member member = FieldCodec<TElement>.Member!;
        Span<byte> nulls = stackalloc byte[member.IsNullable ? elements.Length : 0];
        member.Gather(
            ref FieldCodec<TElement>.FirstByte(elements),
            Unsafe.SizeOf<TElement>(),
            limbs[..elements.Length],
            default,
            nulls
        );
        Int128 sum = GroupTotals<T>.IsWhole ? Sums.OfWholes(limbs[..elements.Length]) : 0;
        if (Order.FindExtremes(member.Kind, limbs[..elements.Length], nulls) is not ( >= 0 and int least, int greatest))
        {
            return;
        }

        TNumberIn.TryGet(in elements[least], out T lowest);
        TNumberIn.TryGet(in elements[greatest], out T highest);
        totals.Enclose(lowest, highest);
        double real = totals.Real;
        for (int i = 0; !GroupTotals<T>.IsWhole && i < elements.Length; i++)
        {
            real = TNumberIn.TryGet(in elements[i], out T value) ? real + double.CreateTruncating(value) : real;
        }

        (totals.Count, totals.Whole, totals.Real) = (
            totals.Count + elements.Length - nulls.Count((byte)1),
            totals.Whole + sum,
            real
        );
    }

    private static void AddLongs(ReadOnlySpan<long> values, ref GroupTotals<T> totals)
    {
        var extent = Extent.Of(values);
        totals.Enclose(T.CreateTruncating(extent.Least), T.CreateTruncating(extent.Greatest));
        totals.Count += values.Length;
        totals.Whole += Sums.OfWholes(values, extent);
    }

    private static void AddEach(ReadOnlySpan<TElement> elements, ReadOnlySpan<long> numbers, GroupTotals<T>[] totals)
    {
        numbers = numbers[..elements.Length];
        for (int i = 0; i < elements.Length; i++)
        {
            if (TNumberIn.TryGet(in elements[i], out T value))
            {
                totals[numbers[i]].Add(value);
            }
        }
    }
}
