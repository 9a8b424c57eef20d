using Succinct.RunLength;

namespace Succinct.Tests.RunLength;

/// <summary>Filters whose results have many pages, and are appended in several batches.</summary>
public sealed class FilterTests
{
    private const int Length = 300_000;

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.5)]
    [InlineData(0.99)]
    public void A_long_result_has_the_elements_at_the_ones_before_and_after_trimming(double density)
    {
        var random = new Random(7);
        double[] odd = [double.NaN, -0.0, double.MaxValue, double.Epsilon, 1.0 / 3];
        Check(i => i % 50_000 == 9 ? odd[i / 50_000 % odd.Length] : random.Next(-200, 200) / 10.0);
        Check(_ => random.Next(9) == 0 ? null : (double?)(random.Next(9000) / 100.0));
        Check(i => long.MinValue + (1_000_000L * i * i));
        Check(_ => random.NextInt64(long.MinValue, long.MaxValue));
        Check(i => (Time: i, Value: random.Next(5)));
        Check(i => i / 1000 % 2 == 0 ? "long run" : $"{random.Next(99)}");

        void Check<T>(Func<int, T> valueAt)
        {
            T[] values = [.. Enumerable.Range(0, Length).Select(valueAt)];
            long[] ones = [.. Enumerable.Range(0, Length).Where(_ => random.NextDouble() < density).Select(one => (long)one)];
            var bits = new LearnedBitVector();
            bits.AppendOnes(ones);
            T[] expected = Array.ConvertAll(ones, one => values[one]);

            RunLengthVector<T> result = RunLengthVector.Create<T>(values).Snapshot().Filter(bits);
            RunLengthView<T> before = result.Snapshot();
            result.TrimExcess();
            Assert.True(expected.SequenceEqual(before) && expected.SequenceEqual(result));
        }
    }

    [Fact]
    public void A_result_of_decimal_doubles_is_small_at_once_and_as_small_as_any_vector_when_trimmed()
    {
        var random = new Random(7);
        double[] values = [.. Enumerable.Range(0, Length).Select(i => ((i / 50) + random.Next(8)) / 100.0)];
        var vector = RunLengthVector.Create<double>(values);
        vector.TrimExcess();
        var all = new LearnedBitVector();
        all.Append(true, Length);

        RunLengthVector<double> result = vector.Snapshot().Filter(all);
        Assert.InRange(result.SizeInBytes, 1.2 * vector.SizeInBytes, 2 * Length);
        result.TrimExcess();
        Assert.InRange(result.SizeInBytes, 0, 1.03 * vector.SizeInBytes);
    }
}
