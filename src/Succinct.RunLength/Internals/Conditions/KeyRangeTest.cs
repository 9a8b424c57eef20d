using System.Numerics;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Scanning;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Conditions;

/// <summary>Finds the heads whose keys lie between two bounds, both included, a vector at a time. No null passes.</summary>
internal sealed class KeyRangeTest(FieldKind kind, long least, long greatest) : IHeadTest
{
    public bool? Judge(in Stretch stretch) => Judge(stretch.Statistics, margin: 0);

    /// <summary>Judges as if each key could be off by a margin.</summary>
    public bool? Judge(in Statistics known, long margin)
    {
        if (!known.HasBounds || !known.Least.IsPresent)
        {
            return known.HasBounds ? false : null;
        }

        long lowest = Order.KeyOf(kind, known.Least.Low) - margin;
        long highest = Order.KeyOf(kind, known.Greatest.Low) + margin;
        if (highest < least || lowest > greatest)
        {
            return false;
        }

        return known.NullCount == 0 && lowest >= least && highest <= greatest ? true : null;
    }

    public void Test(ScanField field, Selection candidates, Span<ulong> passes)
    {
        RunSlice runs = field.Read();
        using var room = new Scratch(64 * passes.Length);
        Span<long> keys = room.Span;
        Sequences.Copy(runs.Low, keys);
        Order.ToKeys(kind, keys);
        for (int index = 0; index < passes.Length; index++)
        {
            passes[index] = Test(keys.Slice(64 * index, 64));
        }

        ReadOnlySpan<byte> nulls = runs.Nulls;
        for (int run = 0; run < nulls.Length; run++)
        {
            passes[run >> 6] &= ~((ulong)nulls[run] << run);
        }
    }

    private ulong Test(Span<long> keys)
    {
        ulong fails = 0;
        if (Shuffles.IsSupported)
        {
            Span<Vector<long>> vectors = Sequences.VectorsOf(keys);
            var low = new Vector<long>(least);
            var high = new Vector<long>(greatest);
            for (int next = 0; next < vectors.Length; next++)
            {
                Vector<long> isOutside = Vector.LessThan(vectors[next], low) | Vector.GreaterThan(vectors[next], high);
                fails |= (ulong)Shuffles.SignsOf(isOutside) << (next * Vector<long>.Count);
            }
        }
        else
        {
            for (int next = 0; next < keys.Length; next++)
            {
                fails |= (keys[next] < least | keys[next] > greatest ? 1UL : 0) << next;
            }
        }

        return ~fails;
    }
}
