using System.Runtime.CompilerServices;

namespace Succinct.IO.Internals.Sorting;

/// <summary>A record that sorts by <see cref="High"/>, then by <see cref="Low"/>.</summary>
internal interface ISortKey
{
    ulong High { get; }

    ulong Low { get; }
}

internal static class SortKey
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Precedes<T>(this T a, T b)
        where T : unmanaged, ISortKey => a.High < b.High || (a.High == b.High && a.Low < b.Low);
}
