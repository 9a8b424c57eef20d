using System.Runtime.CompilerServices;

namespace Succinct.RunLength.Internals.Summaries;

internal interface IDirection
{
    static abstract bool IsUp { get; }
}

internal readonly struct Up : IDirection
{
    public static bool IsUp => true;
}

internal readonly struct Down : IDirection
{
    public static bool IsUp => false;
}

/// <summary>The first of the greatest or the least elements. Nulls are skipped.</summary>
internal struct Extreme<T, TDirection> : IJoinable<T, Extreme<T, TDirection>>
    where TDirection : struct, IDirection
{
    private T? _best;
    private bool _isFound;

    public static bool NeedsLengths => false;

    public readonly T? Value => _isFound || _best is null ? _best : throw new InvalidOperationException("There are no elements.");

    public void Add(ReadOnlySpan<T> heads, long start, ReadOnlySpan<long> ends)
    {
        Extreme<T, TDirection> own = this;
        foreach (T head in heads)
        {
            own.Add(head);
        }

        this = own;
    }

    public void Add(Extreme<T, TDirection> later)
    {
        if (later._isFound)
        {
            Add(later._best!);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(T value)
    {
        if (
            value is not null
            && (
                !_isFound || (Comparer<T>.Default.Compare(value, _best) is var order && (TDirection.IsUp ? order > 0 : order < 0))
            )
        )
        {
            (_best, _isFound) = (value, true);
        }
    }
}
