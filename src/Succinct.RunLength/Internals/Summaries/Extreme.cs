using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals.Fields;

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
        if (FieldCodec<T>.Kind.HasKeys() && heads.Length >= 16)
        {
            heads = FindByKeys(heads) is >= 0 and int best ? heads.Slice(best, 1) : default;
        }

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

    /// <remarks>The statistics of strings are in ordinal order, which is not the default one.</remarks>
    public bool TryAdd(in Statistics later, long length)
    {
        if (!later.HasBounds || FieldCodec<T>.Kind == FieldKind.String)
        {
            return false;
        }

        Add(FieldCodec<T>.FromScalar(TDirection.IsUp ? later.Greatest : later.Least));
        return true;
    }

    [SkipLocalsInit]
    private static int FindByKeys(ReadOnlySpan<T> heads)
    {
        Member member = FieldCodec<T>.Member!;
        Span<long> low = stackalloc long[heads.Length];
        Span<long> high = stackalloc long[member.Kind.Size() > 8 ? heads.Length : 0];
        Span<byte> nulls = stackalloc byte[member.IsNullable ? heads.Length : 0];
        member.Gather(ref FieldCodec<T>.FirstByte(heads), Unsafe.SizeOf<T>(), low, high, nulls);
        (int least, int greatest) = Order.FindExtremes(member.Kind, low, nulls);
        return TDirection.IsUp ? greatest : least;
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
