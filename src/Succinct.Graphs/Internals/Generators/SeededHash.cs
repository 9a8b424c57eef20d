using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Succinct.Graphs.Internals.Generators;

/// <summary>Random numbers that are looked up rather than drawn in turn, so that any part of a graph can be made alone.</summary>
/// <remarks>Only integers and correctly rounded operations are used, so every platform gets the same.</remarks>
internal readonly struct SeededHash(ulong seed)
{
    /// <summary>Up to here, coins are tossed one by one.</summary>
    private const long MostTosses = 1024;

    private const ulong Step = 0x9E3779B97F4A7C15;
    private const ulong FirstFactor = 0xBF58476D1CE4E5B9;
    private const ulong SecondFactor = 0x94D049BB133111EB;

    /// <summary>The finaliser of SplitMix64, on the index-th step from the seed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong At(ulong index)
    {
        ulong hash = seed + ((index + 1) * Step);
        hash = (hash ^ (hash >> 30)) * FirstFactor;
        hash = (hash ^ (hash >> 27)) * SecondFactor;
        return hash ^ (hash >> 31);
    }

    /// <summary>An independent sequence for each index.</summary>
    public SeededHash Branch(ulong index) => new(At(index));

    /// <summary>A number below a bound, from the high half of a product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Below(ulong index, ulong bound) =>
        ArmBase.Arm64.IsSupported ? ArmBase.Arm64.MultiplyHigh(At(index), bound) : Math.BigMul(At(index), bound, out _);

    /// <summary>Replaces each number with the one <see cref="Below"/> it that has it as its index.</summary>
    /// <param name="numbers">The numbers.</param>
    /// <param name="scratch">As many others, which are overwritten.</param>
    /// <remarks>
    /// Each product has a loop of its own, since a processor overlaps short chains of steps better than long ones. ARM64
    /// multiplies 64 bits only outside its vectors.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BelowEach(Span<ulong> numbers, Span<ulong> scratch)
    {
        Span<Vector256<ulong>> bounds = Avx2.IsSupported ? MemoryMarshal.Cast<ulong, Vector256<ulong>>(numbers) : default;
        Span<Vector256<ulong>> hashes = MemoryMarshal.Cast<ulong, Vector256<ulong>>(scratch)[..bounds.Length];
        var start = Vector256.Create(seed + Step);
        for (int i = 0; i < bounds.Length; i++)
        {
            Vector256<ulong> hash = start + Times(bounds[i], Step);
            hashes[i] = hash ^ (hash >> 30);
        }

        foreach (ref Vector256<ulong> four in hashes)
        {
            Vector256<ulong> hash = Times(four, FirstFactor);
            four = hash ^ (hash >> 27);
        }

        foreach (ref Vector256<ulong> four in hashes)
        {
            Vector256<ulong> hash = Times(four, SecondFactor);
            four = hash ^ (hash >> 31);
        }

        for (int i = 0; i < bounds.Length; i++)
        {
            (Vector256<ulong> hash, Vector256<ulong> bound) = (hashes[i], bounds[i]);
            Vector256<ulong> middle = Halves(hash >> 32, bound) + (Halves(hash, bound) >> 32);
            Vector256<ulong> other = Halves(hash, bound >> 32) + (middle & Vector256.Create((ulong)uint.MaxValue));
            bounds[i] = Halves(hash >> 32, bound >> 32) + (middle >> 32) + (other >> 32);
        }

        foreach (ref ulong number in numbers[(4 * bounds.Length)..])
        {
            number = Below(number, number);
        }
    }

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

    /// <summary>The whole products of the low halves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> Halves(Vector256<ulong> a, Vector256<ulong> b) => Avx2.Multiply(a.AsUInt32(), b.AsUInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> Times(Vector256<ulong> a, ulong factor) =>
        Halves(a, Vector256.Create(factor))
        + ((Halves(a >> 32, Vector256.Create(factor)) + Halves(a, Vector256.Create(factor >> 32))) << 32);
}
