using System.Buffers;

namespace Succinct.RunLength.Internals.Summaries;

/// <summary>A sum of nullable numbers, in which nulls count as zeros, and how many those are.</summary>
internal struct WithoutNulls<T> : IJoinable<T?, WithoutNulls<T>>
    where T : struct, System.Numerics.INumber<T>
{
    public Total<T> Total;

    public static bool NeedsLengths => true;

    public long NullCount { get; private set; }

    public void Add(ReadOnlySpan<T?> heads, long start, ReadOnlySpan<long> ends)
    {
        T[] values = ArrayPool<T>.Shared.Rent(heads.Length);
        for (int i = 0; i < heads.Length; i++)
        {
            values[i] = heads[i].GetValueOrDefault();
            NullCount += heads[i] is null ? ends[i] - (i == 0 ? start : ends[i - 1]) : 0;
        }

        Total.Add(values.AsSpan(0, heads.Length), start, ends);
        ArrayPool<T>.Shared.Return(values);
    }

    public void Add(WithoutNulls<T> later)
    {
        Total.Add(later.Total);
        NullCount += later.NullCount;
    }
}
