using System.Buffers;
using System.Numerics;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Summaries;

/// <summary>A sum of nullable numbers, in which nulls count as zeros, and how many those are.</summary>
internal struct WithoutNulls<T> : IJoinable<T?, WithoutNulls<T>>
    where T : struct, INumber<T>
{
    public Total<T> Total;

    public static bool NeedsLengths => true;

    public long NullCount { get; private set; }

    public void Add(ReadOnlySpan<T?> heads, long start, ReadOnlySpan<long> ends)
    {
        T[] values = ArrayPool<T>.Shared.Rent(heads.Length);
        long nullCount = NullCount;
        for (int i = 0; i < heads.Length; i++)
        {
            values[i] = heads[i].GetValueOrDefault();
            if (heads[i] is null)
            {
                nullCount += ends[i] - (i == 0 ? start : ends[i - 1]);
            }
        }

        NullCount = nullCount;

        Total.Add(values.AsSpan(0, heads.Length), start, ends);
        ArrayPool<T>.Shared.Return(values);
    }

    public void Add(WithoutNulls<T> later)
    {
        Total.Add(later.Total);
        NullCount += later.NullCount;
    }

    public bool TryAdd(in Statistics later, long length)
    {
        bool isAdded = Total.TryAdd(later, length);
        NullCount += isAdded ? later.NullCount : 0;
        return isAdded;
    }
}
