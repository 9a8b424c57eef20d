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

    /// <summary>The elements after the first so many, as a slice. O(1).</summary>
    public IEnumerable<T> Skip(int count) => Slice(Clamp(count), Length - Clamp(count));

    /// <summary>The first so many elements, as a slice. O(1).</summary>
    public IEnumerable<T> Take(int count) => Slice(0, Clamp(count));

    /// <summary>The last so many elements, as a slice. O(1).</summary>
    public IEnumerable<T> TakeLast(int count) => Slice(Length - Clamp(count), Clamp(count));

    /// <summary>The elements from the last to the first. It reads only those that are asked for, a few at a time.</summary>
    public IEnumerable<T> Reverse()
    {
        var some = new T[Math.Min(Length, 256)];
        for (long end = Length; end > 0;)
        {
            int count = (int)Math.Min(end, some.Length);
            CopyTo(end -= count, some.AsSpan(0, count));
            while (count > 0)
            {
                yield return some[--count];
            }
        }
    }

    private long Clamp(int count) => Math.Clamp(count, 0, Length);
}
