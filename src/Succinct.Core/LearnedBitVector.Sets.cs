using Succinct.Internals.Sets;

namespace Succinct;

public sealed partial class LearnedBitVector
{
    /// <summary>A new vector with a one where both have one. It is as long as the longer, and has this one's options.</summary>
    /// <remarks>
    /// Stretches that only one vector has ones in are skipped or copied a segment at a time. Elsewhere bitmaps are combined
    /// word by word, and the other encodings run by run.
    /// </remarks>
    public LearnedBitVector And(LearnedBitVector other) => SetOperation<Intersection>.Apply(this, other);

    /// <summary>A new vector with a one where either has one. It is as long as the longer, and has this one's options.</summary>
    /// <inheritdoc cref="And" path="/remarks"/>
    public LearnedBitVector Or(LearnedBitVector other) => SetOperation<Union>.Apply(this, other);

    /// <summary>A new vector with a one where the two differ. It is as long as the longer, and has this one's options.</summary>
    /// <inheritdoc cref="And" path="/remarks"/>
    public LearnedBitVector Xor(LearnedBitVector other) => SetOperation<SymmetricDifference>.Apply(this, other);

    /// <summary>
    /// A new vector with the ones that the other lacks. It is as long as the longer, and has this one's options.
    /// </summary>
    /// <inheritdoc cref="And" path="/remarks"/>
    public LearnedBitVector AndNot(LearnedBitVector other) => SetOperation<Difference>.Apply(this, other);

    /// <summary>A new vector of the same length and options, with a one where this has a zero.</summary>
    /// <inheritdoc cref="And" path="/remarks"/>
    public LearnedBitVector Not()
    {
        var ones = new LearnedBitVector();
        ones.Append(true, Length);
        return Xor(ones);
    }
}
