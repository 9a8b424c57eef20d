using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Lists;

/// <summary>The values that the heads of a list's tree stand for.</summary>
internal static class ListHeads<T>
{
    /// <summary>The number of the first stored value.</summary>
    public const long FirstStored = 1 << 16;

    private static readonly bool AreIntegers =
        default(T) is not null && FieldCodec<T>.Kind is >= FieldKind.Boolean and <= FieldKind.UInt64;

    public static bool TryGetOwn(T value, out long head)
    {
        head = Element<T>.IsInteger && AreIntegers ? Element<T>.ToInteger(value) : FirstStored;
        return head is > -FirstStored and < FirstStored;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T ValueOf(RunSource<T> stored, long head) =>
        Element<T>.IsInteger && head < FirstStored ? Element<T>.FromInteger(head) : stored.ValueAt(head - FirstStored);
}
