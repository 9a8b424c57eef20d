using Succinct.Internals.Serialization;

namespace Succinct.RunLength.Internals.Transforms;

/// <summary>Takes any number apart into two that are cheaper to store, and puts them together again without loss.</summary>
/// <remarks>Pages in memory and saved parts use the same transforms. They differ in how they store the two columns.</remarks>
internal interface ITransform<TSelf>
    where TSelf : struct, ITransform<TSelf>
{
    /// <summary>The form of a saved column that has this transform.</summary>
    static abstract int Form { get; }

    /// <summary>The transform that suits a sample of a page, if there is one.</summary>
    static abstract TSelf? For(ReadOnlySpan<long> sample);

    static abstract TSelf Read(FrameReader frame);

    void Write(FrameWriter writer);

    /// <summary>Replaces each value with its first number.</summary>
    void Split(Span<long> values, Span<long> seconds);

    long Join(long first, long second);

    /// <summary>Replaces each first number with its value. No second numbers stand for zeros.</summary>
    void Join(Span<long> values, ReadOnlySpan<long> seconds);
}

/// <summary>Something that is done with a transform of any kind.</summary>
internal interface ITransformUser
{
    /// <summary>Returns whether the transform was taken. If not, the next is asked.</summary>
    bool TryUse<TTransform>(Span<long> values)
        where TTransform : struct, ITransform<TTransform>;
}

internal static class TransformList
{
    /// <summary>Offers every kind of transform in turn, the surest first. A new kind is added here.</summary>
    public static bool Offer<TUser>(ref TUser user, Span<long> values)
        where TUser : struct, ITransformUser =>
        user.TryUse<DoubleDigits>(values)
        || user.TryUse<SingleDigits>(values)
        || user.TryUse<CommonFactor>(values)
        || user.TryUse<Halves>(values);
}
