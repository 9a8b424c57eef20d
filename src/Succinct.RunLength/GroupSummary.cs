using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace Succinct.RunLength;

/// <summary>The numbers that have one key. Immutable, and so thread-safe.</summary>
/// <param name="Key">The key, as it first appeared.</param>
/// <param name="Count">How many of the numbers are not null.</param>
/// <param name="Min">The least, as LINQ finds it. It is null if all are.</param>
/// <param name="Max">The greatest.</param>
/// <param name="Average">The mean.</param>
public readonly record struct GroupSummary<TKey, TValue, TAverage>(TKey Key, long Count, TValue Min, TValue Max, TAverage Average)
{
    /// <summary>The sum, in the type of the mean so that it cannot overflow. A sum of integers is exact up to 2^53.</summary>
    /// <remarks>It is 0 if all numbers are null. The constructor does not set it, so equality and the text leave it out.</remarks>
    public TAverage Sum { get; init; } = default!;

    /// <summary>Whether all but the sums are equal.</summary>
    public bool Equals(GroupSummary<TKey, TValue, TAverage> other) =>
        (Key, Count, Min, Max, Average).Equals((other.Key, other.Count, other.Min, other.Max, other.Average));

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Key, Count, Min, Max, Average);

    [SuppressMessage("Style", "IDE0051", Justification = "The ToString that the compiler writes calls it.")]
    private bool PrintMembers(StringBuilder builder)
    {
        builder.Append(null, $"Key = {Key}, Count = {Count}, Min = {Min}, Max = {Max}, Average = {Average}");
        return true;
    }
}
