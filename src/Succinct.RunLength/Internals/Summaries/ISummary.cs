using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Summaries;

/// <summary>What a query needs to know of consecutive runs. The default value stands for none.</summary>
internal interface ISummary<T, TSelf>
    where TSelf : struct, ISummary<T, TSelf>
{
    /// <summary>Whether the runs' lengths matter. If not, they are not decoded.</summary>
    static abstract bool NeedsLengths { get; }

    /// <summary>Runs that are shorter than this may come as their elements, with no ends.</summary>
    static virtual int ShortRun => 0;

    /// <summary>
    /// Takes in the next runs. The first starts at <paramref name="start"/>, and each of the others at the end before.
    /// </summary>
    void Add(ReadOnlySpan<T> heads, long start, ReadOnlySpan<long> ends);
}

/// <summary>A summary that can be put together from those of shorter stretches, and is therefore worth keeping.</summary>
internal interface IJoinable<T, TSelf> : ISummary<T, TSelf>
    where TSelf : struct, IJoinable<T, TSelf>
{
    void Add(TSelf later);

    /// <summary>Takes in so many next elements, if their statistics say enough.</summary>
    bool TryAdd(in Statistics later, long length);
}
