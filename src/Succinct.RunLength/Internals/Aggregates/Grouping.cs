using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Aggregates;

/// <summary>Gives each row the number of its group. Those count in the order of first appearance.</summary>
internal abstract class Grouping : IDisposable
{
    private readonly PooledArray<int> _numbers = new();

    public abstract int Count { get; }

    /// <summary>The numbers of the current rows.</summary>
    /// <param name="states">What is kept for each group. It is enlarged to have room for all.</param>
    public ReadOnlySpan<int> Number<TState>(ref TState[] states)
    {
        ReadOnlySpan<int> numbers = Number();
        if (states.Length < Count)
        {
            Array.Resize(ref states, (int)Math.Min(Array.MaxLength, Math.Max(Count, 2L * states.Length)));
        }

        return numbers;
    }

    /// <summary>The numbers of the current rows.</summary>
    public abstract ReadOnlySpan<int> Number();

    public virtual void Dispose() => _numbers.Dispose();

    protected Span<int> Room(int count) => _numbers.Take(count);
}

/// <inheritdoc/>
internal abstract class Grouping<TKey> : Grouping
{
    /// <summary>A group's key, as it first appeared.</summary>
    public abstract TKey KeyOf(int group);

    /// <summary>A result for each group, made of its key and of what was kept for it.</summary>
    public TResult[] Describe<TState, TResult>(TState[] states, Func<TKey, TState, TResult> describe)
    {
        var results = new TResult[Count];
        for (int group = 0; group < results.Length; group++)
        {
            results[group] = describe(KeyOf(group), states[group]);
        }

        return results;
    }
}
