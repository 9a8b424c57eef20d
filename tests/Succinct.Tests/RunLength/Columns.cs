namespace Succinct.Tests.RunLength;

/// <summary>Numbers of the kinds that the encodings are made for.</summary>
internal static class Columns
{
    public const int KindCount = 13;

    public static long[] OfKind(int kind, Random random, int count)
    {
        long origin = random.Pick(0, 1000, -5000, 1L << 40, long.MaxValue - 999, long.MinValue);
        long step = random.Pick(3, 1000, 3_600_000, 1L << 35);
        long[] few =
        [
            .. Enumerable.Range(0, random.Pick(3, 20, 300)).Select(_ => random.NextInt64(long.MinValue, long.MaxValue)),
        ];
        long walk = 0;
        Func<int, long> next = kind switch
        {
            0 => _ => origin + random.NextInt64(step),
            1 => _ => origin + (walk += random.Next(-9, 10)),
            2 => _ => origin + (walk += random.Next(300) == 0 ? 77 * step : step),
            3 => _ => origin + (step * random.Next(500)),
            4 => _ => few[random.Next(few.Length)],
            5 => _ => few[(int)(few.Length * Math.Pow(random.NextDouble(), 9))],
            6 => _ => random.Next(60) == 0 ? random.NextInt64() : origin + random.Next(30),
            7 => _ =>
                BitConverter.DoubleToInt64Bits(
                    random.Next(400) == 0
                        ? random.Pick(double.NaN, -0.0, double.NegativeInfinity, 5e-324, 1e300, Math.PI)
                        : (128_000 + (walk += random.Next(-9, 10))) / 100.0
                ),
            8 => _ =>
                random.Next(400) == 0
                    ? random.Next() | 0x7F80_0000
                    : BitConverter.SingleToInt32Bits(random.Next(-400, 400) / 10f),
            9 => _ => ((long)random.Next(-5, 5) << 32) | (uint)random.Next(-5, 5),
            10 => _ => walk = random.Next(20) == 0 ? random.NextInt64() : walk,
            11 => _ => walk += random.Next(15) == 0 ? random.Next(999) : 100 * random.Next(9),
            _ => _ => random.NextInt64(long.MinValue, long.MaxValue),
        };
        return [.. Enumerable.Range(0, count).Select(next)];
    }

    /// <summary>A column that changes its nature several times, within pages and between them.</summary>
    public static long[] Changing(Random random) =>
        [
            .. Enumerable
                .Range(0, random.Next(1, 5))
                .SelectMany(_ => OfKind(random.Next(KindCount), random, random.Pick(1, 70, 3000, 8192, 9000))),
        ];
}
