using Succinct.Internals;
using Succinct.Internals.Sets;

namespace Succinct;

public sealed partial class LearnedBitVector
{
    /// <summary>A new, trimmed vector with a one at each position. It ends with its last one.</summary>
    /// <param name="positions">In any order, and with repeats. They are sorted in an array of 8 bytes each.</param>
    /// <exception cref="ArgumentOutOfRangeException">One is negative or <see cref="long.MaxValue"/>.</exception>
    public static LearnedBitVector FromOnes(IEnumerable<long> positions)
    {
        ArgumentNullException.ThrowIfNull(positions);
        long[] ones = [.. positions];
        Array.Sort(ones);
        int count = 0;
        foreach (long one in ones)
        {
            Throw.IfNotBelow(one, long.MaxValue, nameof(positions));
            if (count == 0 || ones[count - 1] != one)
            {
                ones[count++] = one;
            }
        }

        var vector = new LearnedBitVector();
        vector.AppendOnesUnchecked(ones.AsSpan(0, count));
        vector.TrimExcess();
        return vector;
    }

    /// <summary>A new vector with a one where any has one. It is as long as the longest, and has the first one's options.</summary>
    /// <remarks>It is much faster than one <see cref="Or"/> after another.</remarks>
    public static LearnedBitVector OrAll(IEnumerable<LearnedBitVector> vectors) => ManyUnion.Of(ListOf(vectors));

    /// <summary>A new vector with a one where all have one. It is as long as the longest, and has the first one's options.</summary>
    /// <remarks>It starts with those that have the fewest ones. Of no vectors it gives an empty one.</remarks>
    public static LearnedBitVector AndAll(IEnumerable<LearnedBitVector> vectors)
    {
        LearnedBitVector[] all = ListOf(vectors);
        return all.Length <= 1
            ? ManyUnion.Of(all)
            : all.OrderBy(vector => vector.OneCount)
                .Aggregate((shared, next) => SetOperation<Intersection>.Apply(shared, next, all[0].Options));
    }

    /// <summary>Counts the ones that both have. It builds no vector, and allocates nothing.</summary>
    public long AndCount(LearnedBitVector other) => SharedOnes.Count(this, other, enough: long.MaxValue);

    /// <summary>Whether both have a one at any position. It allocates nothing.</summary>
    public bool Intersects(LearnedBitVector other) => SharedOnes.Count(this, other, enough: 1) > 0;

    /// <summary>Whether both have the same ones, whatever their lengths. It allocates nothing.</summary>
    public bool SetEquals(LearnedBitVector other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return OneCount == other.OneCount && AndCount(other) == OneCount;
    }

    /// <summary>A new vector with a one where both have one. It is as long as the longer, and has this one's options.</summary>
    /// <remarks>
    /// Stretches that only one vector has ones in are skipped or copied a segment at a time. Elsewhere dense ones are
    /// combined word by word, and sparse ones run by run.
    /// </remarks>
    public LearnedBitVector And(LearnedBitVector other) => SetOperation<Intersection>.Apply(this, other, Options);

    /// <summary>A new vector with a one where either has one. It is as long as the longer, and has this one's options.</summary>
    /// <inheritdoc cref="And" path="/remarks"/>
    public LearnedBitVector Or(LearnedBitVector other) => SetOperation<Union>.Apply(this, other, Options);

    /// <summary>A new vector with a one where the two differ. It is as long as the longer, and has this one's options.</summary>
    /// <inheritdoc cref="And" path="/remarks"/>
    public LearnedBitVector Xor(LearnedBitVector other) => SetOperation<SymmetricDifference>.Apply(this, other, Options);

    /// <summary>
    /// A new vector with the ones that the other lacks. It is as long as the longer, and has this one's options.
    /// </summary>
    /// <inheritdoc cref="And" path="/remarks"/>
    public LearnedBitVector AndNot(LearnedBitVector other) => SetOperation<Difference>.Apply(this, other, Options);

    /// <summary>A new vector of the same length and options, with a one where this has a zero.</summary>
    /// <inheritdoc cref="And" path="/remarks"/>
    public LearnedBitVector Not()
    {
        var ones = new LearnedBitVector();
        ones.Append(true, Length);
        return Xor(ones);
    }

    private static LearnedBitVector[] ListOf(IEnumerable<LearnedBitVector> vectors)
    {
        ArgumentNullException.ThrowIfNull(vectors);
        LearnedBitVector[] all = [.. vectors];
        return Array.IndexOf(all, null) is >= 0 and int index
            ? throw new ArgumentException($"Vector {index} is null.", nameof(vectors))
            : all;
    }
}
