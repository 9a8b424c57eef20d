namespace Succinct.Tests.Core;

public sealed class SliceTests
{
    [SeededProperty(40)]
    public void A_few_changes_to_long_noise_give_a_vector_that_answers_and_grows(int seed)
    {
        var random = new Random(seed);
        (long position, int gap) = (0, random.Pick(9, 40, 3000));
        long[] ones = [.. Enumerable.Range(0, 20_000).Select(_ => position += random.Geometric(gap))];
        SortedSet<long> changes = [.. Enumerable.Range(0, random.Next(1, 9)).Select(_ => random.Pick(ones) + random.Next(2))];
        (LearnedBitVector noise, LearnedBitVector few) = (new(), new());
        noise.AppendOnes(ones);
        few.AppendOnes([.. changes]);

        LearnedBitVector result = noise.Xor(few);
        changes.SymmetricExceptWith(ones);
        long[] more = [.. ones.Take(600).Select(one => one + result.Length)];
        result.AppendOnes(more);
        LearnedBitVectorTests.AssertHolds([.. changes, .. more], result);
    }
}
