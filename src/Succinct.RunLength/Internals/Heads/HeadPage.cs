using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals.Storage;

namespace Succinct.RunLength.Internals.Heads;

/// <summary>The heads of consecutive runs, to be read.</summary>
/// <param name="First">The number of the first run.</param>
/// <param name="Count">The runs.</param>
/// <param name="Packed">
/// Integer heads themselves. For others their places among the values, or no words if those are in order.
/// </param>
/// <param name="Values">The values of heads that are not integers.</param>
internal readonly record struct HeadPage<T>(long First, int Count, IntPage Packed, T[]? Values)
{
    public long End => First + Count;

    /// <summary>Reads a head, unchecked.</summary>
    public T this[long run]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            Element<T>.IsInteger
                ? Element<T>.FromInteger(Packed.Get(run - First, narrow: Unsafe.SizeOf<T>() <= 4))
                : Values![PlaceOf(run)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PlaceOf(long run) => (int)(Packed.Words is null ? run - First : (long)Packed.FieldAt(run - First));
}
