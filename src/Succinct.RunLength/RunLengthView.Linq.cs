using Succinct.RunLength.Internals;
using Succinct.RunLength.Internals.Summaries;

namespace Succinct.RunLength;

// What LINQ would answer with a walk over every element. The results are LINQ's.
public sealed partial class RunLengthView<T>
{
    /// <summary>Whether there is any element. O(1).</summary>
    public bool Any() => Length > 0;

    /// <summary>The number of elements. O(1).</summary>
    public long LongCount() => Length;

    /// <summary>Whether any element equals a value. O(runs).</summary>
    /// <inheritdoc cref="CountOf" path="/remarks"/>
    public bool Contains(T value) => IndexOf(value) >= 0;

    /// <summary>The last element, in one read.</summary>
    /// <exception cref="InvalidOperationException">There is none.</exception>
    public T Last() => Length > 0 ? this[Length - 1] : throw LinqSums.NoElements();

    /// <summary>The last element in one read, or the default value if there is none.</summary>
    public T? LastOrDefault() => ElementAtOrDefault(^1);

    /// <inheritdoc cref="this[long]"/>
    public T ElementAt(int index) => this[index];

    /// <inheritdoc cref="this[long]"/>
    public T ElementAt(Index index) => this[index];

    /// <summary>An element in one read, or the default value if the index is outside.</summary>
    public T? ElementAtOrDefault(int index) => index < 0 ? default : ElementAtOrDefault(new Index(index));

    /// <inheritdoc cref="ElementAtOrDefault(int)"/>
    public T? ElementAtOrDefault(Index index) => (ulong)index.OffsetIn(Length) < (ulong)Length ? this[index] : default;
}
