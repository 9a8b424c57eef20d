using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Succinct.Partitioning.Internals;

/// <summary>What the inner loops would otherwise pay a branch for.</summary>
internal static class Branchless
{
    /// <summary>An element, without a check of the bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(T[] array, long index) =>
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (nint)index);

    /// <summary>The smaller of two numbers. The JIT compiles <c>Math.Min</c> to a branch inside loops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Min(long a, long b) => b + ((a - b) & ((a - b) >> 63));
}
