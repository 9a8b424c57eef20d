using Succinct.RunLength;

namespace Succinct.Tests.Queries;

/// <summary>A record as an app first had it.</summary>
[RunLengthRecord]
internal partial record struct EarlySample(DateTime Time, string? Name, float Real, int? Whole);

/// <summary>Its next version has widened two fields and added one.</summary>
[RunLengthRecord]
internal partial record struct Sample(DateTime Time, string? Name, double Real, long? Whole, decimal? Price);

/// <summary>A sample and its position.</summary>
internal readonly record struct Placed(long Position, Sample Sample);

/// <summary>How the samples of a stretch of a table vary.</summary>
internal enum Texture
{
    /// <summary>Every field changes at every sample, and some come late.</summary>
    Noisy,

    /// <summary>The fields have runs of different short lengths.</summary>
    ShortRuns,

    /// <summary>They have runs of thousands.</summary>
    LongRuns,

    /// <summary>The fields rise, so that statistics rule parts out.</summary>
    Rising,
}

internal static class Samples
{
    public static readonly DateTime Noon = new(2026, 3, 8, 12, 0, 0, DateTimeKind.Utc);
    public static readonly string?[] Names = [null, "", "a", "A", "ab", "b", "é", "\uD800", new('z', 70)];
    public static readonly double[] Reals = [double.NaN, -0.0, 0, 1.5, -2, 64, double.PositiveInfinity, double.NegativeInfinity];
    public static readonly long?[] Wholes = [null, 0, -1, 7, 8, int.MaxValue, int.MinValue];
    public static readonly decimal?[] Prices = [null, 1.0m, 1.00m, -2.5m, 0, 1e15m];

    /// <summary>The samples of some stretches. Their sums are exact in any order.</summary>
    public static Sample[] Of(RandomStep<Texture>[] stretches, params DateTimeKind[] kinds)
    {
        List<Sample> samples = [];
        foreach ((Texture texture, int count, int choice) in stretches)
        {
            var random = new Random(choice);
            int runLength = texture == Texture.ShortRuns ? 3 : 4000;
            DateTimeKind kind = random.Pick(kinds);
            Sample last = Any(random, samples.Count, kind);
            for (int i = 0; i < (texture == Texture.LongRuns ? 3 * count : count); i++)
            {
                int position = samples.Count;
                if (texture == Texture.Rising)
                {
                    last = new(At(position, kind), $"n{position / 999:D3}", position / 4.0, position / 3, position / 100);
                }
                else if (texture == Texture.Noisy)
                {
                    last = Any(random, position, choice % 3 == 0 ? random.Pick(kinds) : kind);
                }
                else if (random.Next(runLength) == 0)
                {
                    Sample next = Any(random, position, kind);
                    last = random.Pick(
                        last with { Time = next.Time },
                        last with { Name = next.Name, Price = next.Price },
                        last with { Real = next.Real },
                        last with { Whole = next.Whole }
                    );
                }

                samples.Add(last);
            }
        }

        return [.. samples];
    }

    public static DateTime At(long position, DateTimeKind kind) => DateTime.SpecifyKind(Noon.AddSeconds(5 * position), kind);

    /// <summary>A value for each field: one at an edge, or one that the rising samples have near a position.</summary>
    public static Sample Any(Random random, long position, DateTimeKind kind)
    {
        bool isNear = random.Next(4) == 0;
        return new(
            At(position - random.Pick(0, 0, 0, 1, 9000), kind),
            isNear ? $"n{position / 999:D3}" : random.Pick(Names),
            isNear ? position / 4.0 : random.Pick(Reals),
            isNear ? position / 3 : random.Pick(Wholes),
            isNear ? position / 100 : random.Pick(Prices)
        );
    }
}
