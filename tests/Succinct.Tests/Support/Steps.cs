using FsCheck;
using FsCheck.Fluent;

namespace Succinct.Tests.Support;

/// <summary>One operation of a generated sequence, and two numbers that it may use.</summary>
public sealed record RandomStep<TKind>(TKind Kind, int Size, int Choice);

/// <summary>Generates sequences of operations. They shrink by losing operations, and by getting smaller numbers.</summary>
internal static class Steps
{
    /// <param name="mostSteps">The length of the longest sequence.</param>
    /// <param name="kinds">The operations. One that is listed twice comes twice as often.</param>
    /// <param name="sizes">The sizes to choose from.</param>
    public static Arbitrary<RandomStep<TKind>[]> Of<TKind>(int mostSteps, TKind[] kinds, params int[] sizes)
    {
        Gen<RandomStep<TKind>> step =
            from kind in Gen.Elements(kinds)
            from size in Gen.Elements(sizes)
            from choice in Gen.Choose(0, 1_000_000)
            select new RandomStep<TKind>(kind, size, choice);
        return Arb.From(Gen.Choose(1, mostSteps).SelectMany(count => step.ArrayOf(count)), Shrink);
    }

    private static IEnumerable<RandomStep<TKind>[]> Shrink<TKind>(RandomStep<TKind>[] steps)
    {
        for (int count = steps.Length / 2; count > 0; count /= 2)
        {
            for (int start = 0; start + count <= steps.Length; start += count)
            {
                yield return [.. steps[..start], .. steps[(start + count)..]];
            }
        }

        for (int index = 0; index < steps.Length; index++)
        {
            RandomStep<TKind> step = steps[index];
            RandomStep<TKind>[] smaller = [step with { Size = step.Size / 2 }, step with { Choice = 0 }];
            foreach (RandomStep<TKind> other in smaller.Where(other => other != step))
            {
                yield return [.. steps[..index], other, .. steps[(index + 1)..]];
            }
        }
    }
}
