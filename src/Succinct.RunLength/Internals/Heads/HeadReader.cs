using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.RunLength.Internals.Columns;

namespace Succinct.RunLength.Internals.Heads;

/// <summary>Puts heads together from their columns, which are a vector's or a snapshot's. No bounds are checked.</summary>
internal static class HeadReader<T, TColumn>
    where TColumn : struct, IColumn
{
    /// <summary>The numbers that are decoded at once, in all lanes together.</summary>
    private const int BatchSize = 512;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Get(ref TColumn first, TColumn[] others, in ValueTable<T> table, long run) =>
        Element<T>.IsInteger ? Element<T>.FromInteger(first.Get(run, narrow: Unsafe.SizeOf<T>() <= 4))
        : Lanes<T>.HasReferences ? table[first.Get(run)]
        : GetLanes(ref first, others, run);

    [SkipLocalsInit]
    public static void CopyTo(ref TColumn first, TColumn[] others, in ValueTable<T> table, long run, Span<T> heads)
    {
        if (Element<T>.IsInteger && Unsafe.SizeOf<T>() == sizeof(long))
        {
            first.CopyTo(
                run,
                MemoryMarshal.CreateSpan(ref Unsafe.As<T, long>(ref MemoryMarshal.GetReference(heads)), heads.Length)
            );
            return;
        }

        int most = Math.Min(heads.Length, Math.Max(1, BatchSize / Lanes<T>.Count));
        Span<long> columns = stackalloc long[most * Lanes<T>.Count];
        for (int count; !heads.IsEmpty; heads = heads[count..], run += count)
        {
            count = Math.Min(heads.Length, most);
            for (int lane = 0; lane < Lanes<T>.Count; lane++)
            {
                (lane == 0 ? ref first : ref others[lane - 1]).CopyTo(run, columns.Slice(lane * count, count));
            }

            for (int i = 0; Lanes<T>.HasReferences && i < count; i++)
            {
                heads[i] = table[columns[i]];
            }

            if (!Lanes<T>.HasReferences)
            {
                Lanes<T>.Join(columns, heads[..count]);
            }
        }
    }

    [SkipLocalsInit]
    private static T GetLanes(ref TColumn first, TColumn[] others, long run)
    {
        Span<long> lanes = stackalloc long[Lanes<T>.Count];
        lanes[0] = first.Get(run);
        for (int lane = 1; lane < Lanes<T>.Count; lane++)
        {
            lanes[lane] = others[lane - 1].Get(run);
        }

        return Lanes<T>.Join(lanes);
    }
}
