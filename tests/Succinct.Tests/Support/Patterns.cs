namespace Succinct.Tests.Support;

/// <summary>Data for the containers.</summary>
internal static class Patterns
{
    public static long Geometric(this Random random, double mean) =>
        mean <= 1 ? 1 : 1 + (long)(Math.Log(1 - random.NextDouble()) / Math.Log(1 - (1 / mean)));

    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    /// <summary>Positive gaps that change their nature now and then, so that every encoding meets every other.</summary>
    public static IEnumerable<long> MixedGaps(Random random, int count, long largestScale)
    {
        while (count > 0)
        {
            long scale = (long)Math.Pow(largestScale, random.NextDouble() * random.NextDouble()) + 1;
            int kind = random.Next(7);
            long jitter = 0;
            for (int i = Math.Min(count, random.Pick(1, 3, 70, 256, 700, 3000, 9000)); i > 0; i--, count--)
            {
                long before = jitter;
                jitter = random.Next(3);
                yield return kind switch
                {
                    0 => 1,
                    1 => scale,
                    2 => scale + 2 + jitter - before,
                    3 => random.Next(60) == 0 ? 40 * scale : 1 + jitter,
                    4 => scale + (i % 3 == 0 ? 1 : 0),
                    _ => random.Geometric(Math.Min(scale, 1e15)),
                };
            }
        }
    }

    public static long[] MixedOnes(Random random, int count, long largestScale, long start = 0)
    {
        long position = start - 1;
        return [.. MixedGaps(random, count, largestScale).Select(gap => position += gap)];
    }

    public static LearnedBitVectorOptions Options(Random random) =>
        new() { BufferSize = random.Pick(1, 2, 7, 64, 256, 256, 256, 1000), LinesOnly = random.Next(4) == 0 };

    public static byte[] Bytes(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return stream.ToArray();
    }
}
