using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>The sum that a part's statistics store. Files hold its bits, so its order of operations is fixed.</summary>
internal static class RunSums
{
    public static Scalar Of(RunBatch batch, FieldKind kind) =>
        kind.IsWhole() ? Scalar.Of(Sums.OfWholes(batch.Low, batch.Start, batch.ListEnds(), kind == FieldKind.UInt64))
        : kind == FieldKind.Double ? Scalar.Of(OfDoubles(batch.Low, batch.Start, batch.ListEnds()))
        : kind.IsReal() ? Scalar.Of(OfReals(batch, kind))
        : kind == FieldKind.Decimal ? OfDecimals(batch)
        : default;

    /// <summary>Doubles have a method of their own, whose loop has no call and so keeps the sum in a register.</summary>
    private static double OfDoubles(ReadOnlySpan<long> heads, long start, ReadOnlySpan<long> ends)
    {
        double sum = 0;
        for (int run = 0; run < heads.Length; start = ends[run++])
        {
            sum += BitConverter.Int64BitsToDouble(heads[run]) * (ends[run] - start);
        }

        return sum;
    }

    private static double OfReals(RunBatch batch, FieldKind kind)
    {
        ReadOnlySpan<long> heads = batch.Low;
        ReadOnlySpan<long> ends = batch.ListEnds();
        (double sum, long start) = (0, batch.Start);
        for (int run = 0; run < heads.Length; start = ends[run++])
        {
            sum += Widening.RealOf(kind, heads[run]) * (ends[run] - start);
        }

        return sum;
    }

    /// <summary>A sum that overflows is absent.</summary>
    private static Scalar OfDecimals(RunBatch batch)
    {
        ReadOnlySpan<long> ends = batch.ListEnds();
        (decimal sum, long start) = (0, batch.Start);
        try
        {
            for (int run = 0; run < batch.Count; start = ends[run++])
            {
                sum += batch.HeadAt(run, FieldKind.Decimal).Decimal * (ends[run] - start);
            }

            return Scalar.Of(sum);
        }
        catch (OverflowException)
        {
            return default;
        }
    }
}
