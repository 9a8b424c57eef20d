using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Succinct.Internals;

/// <summary>Guards whose throwing half stays out of line, so that the callers stay small enough to inline.</summary>
internal static class Throw
{
    /// <summary>Requires <c>0 &lt;= value &lt; count</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void IfNotBelow(long value, long count, [CallerArgumentExpression(nameof(value))] string? name = null)
    {
        if ((ulong)value >= (ulong)count)
        {
            OutOfRange(value, "less than", count, name);
        }
    }

    /// <summary>Requires <c>0 &lt;= value &lt;= limit</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void IfAbove(long value, long limit, [CallerArgumentExpression(nameof(value))] string? name = null)
    {
        if ((ulong)value > (ulong)limit)
        {
            OutOfRange(value, "at most", limit, name);
        }
    }

    /// <summary>Requires that <paramref name="count"/> more elements keep the length within a <see cref="long"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void IfNoRoom(long length, long count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        if (count > long.MaxValue - length)
        {
            Full();
        }
    }

    /// <summary>Requires that the vector has lost no element since an enumerator or cursor was made.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void IfCleared(int expectedGeneration, int generation)
    {
        if (expectedGeneration != generation)
        {
            Cleared();
        }
    }

    /// <summary>The length as the <see cref="int"/> that collection interfaces want.</summary>
    public static int CountOrOverflow(long length) =>
        length <= int.MaxValue
            ? (int)length
            : throw new OverflowException($"The vector has {length} elements, too many for Count. Use Length.");

    [DoesNotReturn]
    private static void OutOfRange(long value, string relation, long limit, string? name) =>
        throw new ArgumentOutOfRangeException(name, value, $"The value must be at least 0 and {relation} {limit}.");

    [DoesNotReturn]
    private static void Full() => throw new OverflowException("The vector cannot grow past long.MaxValue elements.");

    [DoesNotReturn]
    private static void Cleared() =>
        throw new InvalidOperationException("The vector was cleared, or elements were removed, after this reader was created.");
}
