using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>The order of <see cref="Order"/>, for values in their own type. Other types have their default order.</summary>
internal static class Ordering<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Compare(T a, T b) =>
        typeof(T) == typeof(string) ? string.CompareOrdinal(a as string, b as string) : Comparer<T>.Default.Compare(a, b);

    /// <summary>The first least and the first greatest head that is not null, or -1 if all are.</summary>
    public static (int Least, int Greatest) FindExtremes(RunSlice runs)
    {
        ReadOnlySpan<byte> nulls = runs.Nulls;
        if (FieldCodec<T>.Kind.HasKeys())
        {
            using var keys = new Scratch(runs.Count);
            Sequences.Copy(runs.Low, keys.Span);
            return Order.FindExtremes(FieldCodec<T>.Kind, keys.Span, nulls);
        }

        using var room = new PooledArray<T>();
        Span<T> heads = room.Take(runs.Count);
        runs.CopyTo(heads);
        int least = nulls.IsEmpty ? 0 : nulls.IndexOf((byte)0);
        int greatest = least;
        for (int run = least + 1; least >= 0 && run < heads.Length; run++)
        {
            if (nulls.IsEmpty || nulls[run] == 0)
            {
                least = Compare(heads[run], heads[least]) < 0 ? run : least;
                greatest = Compare(heads[run], heads[greatest]) > 0 ? run : greatest;
            }
        }

        return (least, greatest);
    }
}
