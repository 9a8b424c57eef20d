using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Scanning;

namespace Succinct.RunLength.Internals.Aggregates;

/// <summary>Finds the elements with the greatest values of a field, or with the least. Nulls are left out.</summary>
internal abstract class Ranking
{
    /// <summary>Most kinds are ranked by their keys, which are plain integers.</summary>
    public static Ranking Of<T>(SelectedRows rows, RowField field, bool seeksGreatest) =>
        FieldCodec<T>.Kind.HasKeys()
            ? new KeyRanking(rows, field, seeksGreatest, FieldCodec<T>.Kind)
            : new HeadRanking<T>(rows, field, seeksGreatest);

    /// <summary>The best value, if there is any.</summary>
    public static (T Value, bool IsFound) Extreme<T>(SelectedRows rows, RowField field, bool seeksGreatest)
    {
        (T Value, bool IsFound) best = (default!, false);
        rows.Scan.Shortcut = () =>
        {
            if (field.TryGetStatistics(out Statistics known) && known.HasBounds)
            {
                Offer(BestOf(known));
                return true;
            }

            return field.TryGetBounds(out known) && !IsBetter(BestOf(known));
        };
        while (rows.MoveNext())
        {
            if (Ordering<T>.FindExtremes(field.Values) is ( >= 0 and int least, int greatest))
            {
                Offer(field.Values.HeadAt<T>(seeksGreatest ? greatest : least));
            }
        }

        return best;

        T BestOf(Statistics known) => FieldCodec<T>.FromScalar(seeksGreatest ? known.Greatest : known.Least);

        bool IsBetter(T value) =>
            value is not null
            && (
                !best.IsFound
                || (seeksGreatest ? Ordering<T>.Compare(value, best.Value) : Ordering<T>.Compare(best.Value, value)) > 0
            );

        void Offer(T value) => best = IsBetter(value) ? (value, true) : best;
    }

    /// <summary>The positions of the best so many elements, the best first. Among equals, the earlier is the better.</summary>
    public abstract long[] Top(int count);

    /// <summary>The position of each group's best element, or -1 if it has only nulls. Among equals, the later is the better.</summary>
    public abstract long[] BestByGroup(Grouping groups);

    private sealed class KeyRanking(SelectedRows rows, RowField field, bool seeksGreatest, FieldKind kind)
        : Ranking<long>(rows, field, seeksGreatest)
    {
        private long[] _keys = [];

        protected override long RankOf(Scalar value) => Order.KeyOf(kind, value.Low);

        protected override ReadOnlySpan<long> RanksOf(RunSlice values)
        {
            _keys = _keys.Length < values.Count ? new long[Math.Max(values.Count, 2 * _keys.Length)] : _keys;
            Span<long> keys = _keys.AsSpan(0, values.Count);
            Sequences.Copy(values.Low, keys);
            Order.ToKeys(kind, keys);
            return keys;
        }
    }

    private sealed class HeadRanking<T>(SelectedRows rows, RowField field, bool seeksGreatest)
        : Ranking<T>(rows, field, seeksGreatest)
    {
        private T[] _heads = [];

        protected override T RankOf(Scalar value) => FieldCodec<T>.FromScalar(value);

        protected override ReadOnlySpan<T> RanksOf(RunSlice values) => values.Heads(ref _heads);
    }
}

/// <inheritdoc/>
/// <typeparam name="TRank">What values are compared as.</typeparam>
internal abstract class Ranking<TRank>(SelectedRows rows, RowField field, bool seeksGreatest)
    : Ranking,
        IComparer<(TRank Rank, long Position)>
{
    public override long[] Top(int count)
    {
        // The worst of the best so far is at the front.
        var best = new PriorityQueue<long, (TRank Rank, long Position)>(this);
        rows.Scan.Shortcut = () => field.TryGetBounds(out Statistics known) && !MayImprove(known);
        while (rows.MoveNext())
        {
            ReadOnlySpan<TRank> ranks = RanksOf(field.Values);
            ReadOnlySpan<byte> nulls = field.Values.Nulls;
            best.TryPeek(out _, out (TRank Rank, long Position) worst);
            for (int row = 0; row < ranks.Length; row++)
            {
                if ((nulls.IsEmpty || nulls[row] == 0) && (best.Count < count || Compare(ranks[row], worst.Rank) >= 0))
                {
                    worst = Offer(best, count, ranks[row], row);
                }
            }
        }

        long[] positions = new long[best.Count];
        while (best.Count > 0)
        {
            positions[best.Count - 1] = best.Dequeue();
        }

        return positions;

        bool MayImprove(Statistics known) =>
            known.Least.IsPresent
            && (
                best.Count < count
                || !best.TryPeek(out _, out (TRank Rank, long Position) worst)
                || Compare((RankOf(seeksGreatest ? known.Greatest : known.Least), rows.Scan.Start), worst) > 0
            );
    }

    public override long[] BestByGroup(Grouping groups)
    {
        (TRank Rank, long End)[] bests = [];
        while (rows.MoveNext())
        {
            ReadOnlySpan<int> numbers = groups.Number(ref bests);
            KeepBests(numbers, RanksOf(field.Values), bests);
        }

        return [.. bests.Take(groups.Count).Select(best => best.End - 1)];
    }

    /// <summary>Above 0 if the first is the better.</summary>
    public int Compare((TRank Rank, long Position) x, (TRank Rank, long Position) y) =>
        Compare(x.Rank, y.Rank) is var order and not 0 ? order : y.Position.CompareTo(x.Position);

    protected abstract TRank RankOf(Scalar value);

    protected abstract ReadOnlySpan<TRank> RanksOf(RunSlice values);

    private int Compare(TRank a, TRank b) => seeksGreatest ? Ordering<TRank>.Compare(a, b) : Ordering<TRank>.Compare(b, a);

    /// <summary>Enters as many of a row's elements as are good enough, and returns the worst that is kept.</summary>
    private (TRank, long) Offer(PriorityQueue<long, (TRank Rank, long Position)> best, int count, TRank rank, int row)
    {
        long start = rows.PositionOf(row);
        long end = start + (rows.Weights.IsEmpty ? 1 : rows.Weights[row]);
        for (long position = start; position < end; position++)
        {
            if (best.Count < count)
            {
                best.Enqueue(position, (rank, position));
            }
            else if (best.EnqueueDequeue(position, (rank, position)) == position)
            {
                break;
            }
        }

        best.TryPeek(out _, out (TRank Rank, long Position) worst);
        return worst;
    }

    private void KeepBests(ReadOnlySpan<int> groups, ReadOnlySpan<TRank> ranks, (TRank Rank, long End)[] bests)
    {
        ReadOnlySpan<byte> nulls = field.Values.Nulls;
        ReadOnlySpan<long> weights = rows.Weights;
        int leastOrder = rows.Scan.IsReversed ? 1 : 0;
        long? first = rows.AreAll ? rows.Scan.Start : null;
        for (int row = 0; row < ranks.Length; row++)
        {
            ref (TRank Rank, long End) best = ref bests[groups[row]];
            if ((nulls.IsEmpty || nulls[row] == 0) && (best.End == 0 || Compare(ranks[row], best.Rank) >= leastOrder))
            {
                best = (ranks[row], (first + row ?? rows.PositionOf(row)) + (weights.IsEmpty ? 1 : weights[row]));
            }
        }
    }
}
