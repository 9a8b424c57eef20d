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
            int kind = random.Next(8);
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
                    5 => random.Next(25) == 0 ? 30 * random.Geometric(scale) : 1,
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

    /// <summary>Values that change their nature now and then: narrow, far from zero, few, on a line, or noise.</summary>
    public static IEnumerable<long> MixedValues(Random random, int count)
    {
        while (count > 0)
        {
            int kind = random.Next(5);
            long origin = random.NextInt64(long.MinValue, long.MaxValue) >> random.Next(64);
            long step = random.NextInt64(-1L << 46, 1L << 46) >> random.Next(46);
            int few = random.Pick(3, 300, 3000);
            for (int i = Math.Min(count, random.Pick(5, 700, 9000, 20_000)); i > 0; i--, count--)
            {
                yield return kind switch
                {
                    0 => random.Next(-2, 9),
                    1 => origin + random.Next(few),
                    2 => origin * random.Next(few),
                    3 => origin + (step * i / 3) + random.Next(few),
                    _ => random.NextInt64() * 3,
                };
            }
        }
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
