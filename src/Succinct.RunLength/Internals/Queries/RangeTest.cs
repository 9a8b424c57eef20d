using System.Numerics;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Queries;

/// <summary>Finds the values of a field that lie between two bounds, or those that are null if the bounds are.</summary>
/// <param name="kind">Any but bytes.</param>
/// <param name="from">The least value that passes.</param>
/// <param name="to">The upper bound.</param>
/// <param name="includesTo">Whether that passes too.</param>
internal sealed class RangeTest(FieldKind kind, Scalar from, Scalar to, bool includesTo)
{
    /// <summary>A batch of this many stays in the fastest cache.</summary>
    private const int BatchRuns = 8192;

    public LearnedBitVector Apply(RunSource source, long start, long end)
    {
        var writer = new MatchWriter(start);
        using var batch = new RunBatch();
        for (long position = start, next; position < end; position = next)
        {
            Stretch stretch = source.StretchAt(position, groupEnd: end);
            bool? verdict = Judge(stretch);
            if (verdict is null && stretch.Statistics.IsKnown)
            {
                verdict = Judge(stretch = source.StretchAt(position, groupEnd: 0));
            }

            next = Math.Min(end, stretch.End);
            if (verdict == true)
            {
                writer.AddAll(position, next);
            }

            for (; verdict is null && position < next; position = batch.End)
            {
                source.Read(position, next, BatchRuns, batch);
                Test(batch);
                writer.Add(position, batch.FilledEnds(), batch.Low);
            }
        }

        return writer.Finish(end - start);
    }

    private bool Passes(in Scalar value) => value.IsPresent && Order.Compare(kind, value, from) >= 0 && !IsAbove(value);

    private bool IsAbove(in Scalar value) => Order.Compare(kind, value, to) >= (includesTo ? 1 : 0);

    /// <summary>Whether all of a stretch passes or none, if its statistics tell.</summary>
    private bool? Judge(in Stretch stretch)
    {
        Statistics known = stretch.Statistics;
        return !known.IsKnown ? null
            : !from.IsPresent
                ? (
                    known.NullCount == 0 ? false
                    : known.NullCount == stretch.End - stretch.Start ? true
                    : null
                )
            : !known.HasBounds ? null
            : !known.Least.IsPresent || Order.Compare(kind, known.Greatest, from) < 0 || IsAbove(known.Least) ? false
            : known.NullCount == 0 && Passes(known.Least) && Passes(known.Greatest) ? true
            : null;
    }

    /// <summary>Replaces the first limbs with all ones for the runs that pass, and with 0 for the others.</summary>
    private void Test(RunBatch batch)
    {
        Span<long> limbs = batch.Low;
        if (!from.IsPresent)
        {
            limbs.Clear();
        }
        else if (kind.HasKeys())
        {
            Order.ToKeys(kind, limbs);
            TestKeys(limbs, Order.KeyOf(kind, from.Low), Order.KeyOf(kind, to.Low) - (includesTo ? 0 : 1));
        }
        else if (kind == FieldKind.String)
        {
            TestCodes(limbs, batch.Texts);
        }
        else
        {
            for (int run = 0; run < limbs.Length; run++)
            {
                limbs[run] = Passes(batch.HeadAt(run, kind)) ? -1 : 0;
            }
        }

        ReadOnlySpan<byte> nulls = batch.Nulls;
        long flip = from.IsPresent ? -1 : 0;
        for (int run = 0; run < nulls.Length; run++)
        {
            limbs[run] = (limbs[run] | ~flip) & (-nulls[run] ^ flip);
        }
    }

    private static void TestKeys(Span<long> keys, long least, long greatest)
    {
        Span<Vector<long>> vectors = Sequences.VectorsOf(keys);
        foreach (ref Vector<long> vector in vectors)
        {
            vector = ~(Vector.LessThan(vector, new Vector<long>(least)) | Vector.GreaterThan(vector, new Vector<long>(greatest)));
        }

        foreach (ref long key in keys[(vectors.Length * Vector<long>.Count)..])
        {
            key = key >= least && key <= greatest ? -1 : 0;
        }
    }

    private void TestCodes(Span<long> codes, TextTable texts)
    {
        using var scratch = new Scratch(texts.Count + 1);
        Span<long> outcomes = scratch.Span;
        for (int code = 0; code < texts.Count; code++)
        {
            outcomes[code] = Passes(Scalar.Of(texts[code])) ? -1 : 0;
        }

        foreach (ref long code in codes)
        {
            code = outcomes[(int)code];
        }
    }
}
