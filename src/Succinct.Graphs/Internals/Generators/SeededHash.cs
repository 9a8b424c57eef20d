using System.Numerics;
using System.Runtime.CompilerServices;

namespace Succinct.Graphs.Internals.Generators;

/// <summary>Random numbers that are looked up rather than drawn in turn, so that any part of a graph can be made alone.</summary>
/// <remarks>Only integers and correctly rounded operations are used, so every platform gets the same.</remarks>
internal readonly struct SeededHash(ulong seed)
{
    /// <summary>Up to here, coins are tossed one by one.</summary>
    private const long MostTosses = 1024;

    /// <summary>The finaliser of SplitMix64, on the index-th step from the seed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong At(ulong index)
    {
        ulong hash = seed + ((index + 1) * 0x9E3779B97F4A7C15);
        hash = (hash ^ (hash >> 30)) * 0xBF58476D1CE4E5B9;
        hash = (hash ^ (hash >> 27)) * 0x94D049BB133111EB;
        return hash ^ (hash >> 31);
    }

    /// <summary>An independent sequence for each index.</summary>
    public SeededHash Branch(ulong index) => new(At(index));

    /// <summary>A number below a bound, from the high half of a product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Below(ulong index, ulong bound) => (ulong)(((UInt128)At(index) * bound) >> 64);

    /// <summary>
    /// The heads in that many tosses of a fair coin. For many, twelve uniform numbers stand in for the bell curve.
    /// </summary>
    public long Heads(long tosses)
    {
        long sum = 0;
        if (tosses <= MostTosses)
        {
            for (long left = tosses; left > 0; left -= 64)
            {
                sum += BitOperations.PopCount(At((ulong)left) >> (int)Math.Max(0, 64 - left));
            }

            return sum;
        }

        for (ulong index = 0; index < 6; index++)
        {
            ulong pair = At(index);
            sum += (uint)pair + (long)(pair >> 32);
        }

        return (long)Math.Round((tosses + (((sum / 4294967296.0) - 6) * Math.Sqrt(tosses))) / 2);
    }
}
