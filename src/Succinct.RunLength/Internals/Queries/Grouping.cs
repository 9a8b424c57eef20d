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
        for (long done = 0; done < view.Length; )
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
            groups.Low.Slice(run, count).CopyTo(numbers[(length - count)..]);
            starts.Clear();
            Bits.SetAscending(starts, ends.Slice(run, count - 1), position);

            HeadSpreader.Spread(numbers, length, count, starts);
            AddEach(elements[..length], numbers, totals);
        }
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
