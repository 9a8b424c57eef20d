using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals.Columns;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Heads;

/// <summary>Puts heads together from their columns, which are a vector's or a snapshot's. No bounds are checked.</summary>
internal static class HeadReader<T, TColumn>
    where TColumn : struct, IColumn
{
    /// <summary>The numbers that are decoded at once, in all limbs together.</summary>
    private const int BatchSize = 512;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Get(ref TColumn first, TColumn[] others, in ValueTable<T> table, long run) =>
        Element<T>.IsInteger ? Element<T>.FromInteger(first.Get(run, narrow: Unsafe.SizeOf<T>() <= 4))
        : Limbs<T>.HasReferences ? table[first.Get(run)]
        : GetLimbs(ref first, others, run);

    [SkipLocalsInit]
    public static void CopyTo(ref TColumn first, TColumn[] others, in ValueTable<T> table, long run, Span<T> heads)
    {
        if (Element<T>.IsInteger && Unsafe.SizeOf<T>() == sizeof(long))
        {
            first.CopyTo(run, Element<T>.AsLongs(heads));
            return;
        }

        int most = Math.Min(heads.Length, Math.Max(1, BatchSize / Limbs<T>.Count));
        Span<long> columns = stackalloc long[most * Limbs<T>.Count];
        for (int count; !heads.IsEmpty; heads = heads[count..], run += count)
        {
            count = Math.Min(heads.Length, most);
            for (int limb = 0; limb < Limbs<T>.Count; limb++)
            {
                (limb == 0 ? ref first : ref others[limb - 1]).CopyTo(run, columns.Slice(limb * count, count));
            }

            if (Limbs<T>.HasReferences)
            {
                table.CopyTo(columns[..count], heads);
            }
            else
            {
                Limbs<T>.Join(columns, count, heads[..count]);
            }
        }
    }

    [SkipLocalsInit]
    private static T GetLimbs(ref TColumn first, TColumn[] others, long run)
    {
        Span<long> limbs = stackalloc long[Limbs<T>.Count];
        limbs[0] = first.Get(run);
        for (int limb = 1; limb < Limbs<T>.Count; limb++)
        {
            limbs[limb] = others[limb - 1].Get(run);
        }

        return Limbs<T>.Join(limbs);
    }
}
