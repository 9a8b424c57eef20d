using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Transforms;

namespace Succinct.RunLength.Internals.Encodings;

/// <summary>
/// Chooses the encoding of a page. It judges by a sample and builds only the winner, so that appends stay fast.
/// </summary>
internal static class PageEncoder
{
    /// <summary>Bounds the steps of one read.</summary>
    private const int MostDepth = 5;

    /// <summary>Any other form is slower to read than packed values, and has to save an eighth.</summary>
    private const double MostShare = 0.875;

    /// <summary>Encodes one or more values, and overwrites them.</summary>
    /// <param name="values">The page.</param>
    /// <param name="depth">How many encodings this one is nested in.</param>
    public static PageEncoding Encode(Span<long> values, int depth)
    {
        var extent = Extent.Of(values);
        return TryEncode(values, extent, depth, out PageEncoding? encoding) ? encoding : new PackedEncoding(values, extent);
    }

    /// <summary>Encodes the values and overwrites them, unless packing them is about as small.</summary>
    [SkipLocalsInit]
    public static bool TryEncode(Span<long> values, Extent extent, int depth, [NotNullWhen(true)] out PageEncoding? encoding)
    {
        double mostBits = MostShare * values.Length * extent.Width;
        encoding = null;
        if (depth == MostDepth || mostBits < 2 * PageEncoding.OverheadBits)
        {
            return false;
        }

        Span<long> sample = Estimates.Sample(values, stackalloc long[Estimates.SampleSize]);
        long step = RepeatEncoding.UsualStep(sample);
        int breaks = RepeatEncoding.CountBreaks(values, step);
        if (8 * breaks < values.Length && PositionSet.BitsFor(values.Length, breaks) + (breaks * extent.Width) < mostBits)
        {
            encoding = new RepeatEncoding(values, step, depth);
            return true;
        }

        encoding = TryTransform(values, depth) ?? Cheapest(values, extent, sample, mostBits, depth);
        return encoding is not null;
    }

    /// <summary>Transforms the values and only packs the result, if a transform suits them. It then overwrites them.</summary>
    public static PageEncoding? TryTransformAndPack(Span<long> values) => TryTransform(values, MostDepth - 1);

    /// <summary>
    /// Whether a few stretches of narrow values show that no encoding would pay. That spares unpacking the page.
    /// </summary>
    public static bool LooksLikeNoise(ReadOnlySpan<long> sample, int width)
    {
        const int MostWidth = 16;
        if (width > MostWidth || Extent.Of(sample).Width < width || Estimates.CommonStep(sample) > 1)
        {
            return false;
        }

        Span<bool> isSeen = stackalloc bool[1 << 10];
        long steps = 0;
        for (int i = 0; i < sample.Length; i++)
        {
            isSeen[(int)sample[i] & (isSeen.Length - 1)] = true;
            steps += i == 0 ? 0 : Math.Abs(sample[i] - sample[i - 1]);
        }

        // About how many different values a uniform sample has. Its mean step is a third of its range.
        double range = Math.Min(1 << width, isSeen.Length);
        double expected = sample.Length * range / (range + (0.6 * sample.Length));
        return isSeen.Count(true) >= 0.85 * expected && 7 * steps >= (long)sample.Length << width;
    }

    private static PageEncoding? TryTransform(Span<long> values, int depth)
    {
        var transforming = new Transforming(depth);
        return TransformList.Offer(ref transforming, values) ? transforming.Result : null;
    }

    private static PageEncoding? Cheapest(Span<long> values, Extent extent, Span<long> sample, double mostBits, int depth)
    {
        int length = values.Length;
        (long? slope, double blockBits) =
            extent.Width <= BlockEncoding.MostWidth && sample.Length >= Estimates.StretchLength
                ? BlockEncoding.Plan(values, sample, extent)
                : (null, 64);
        blockBits = (blockBits * length) + PageEncoding.OverheadBits;
        MergeSort.Sort(sample);
        (Extent usual, double patchedBits) = PatchedEncoding.Plan(sample, length, extent.Width);
        double bestBits = Math.Min(mostBits, Math.Min(blockBits, patchedBits));

        // Repeats are judged as if the values that are left cost what all do now.
        int breaks = RepeatEncoding.CountBreaks(values, 0);
        double repeatBits =
            PositionSet.BitsFor(length, breaks) + (breaks * (1 + (bestBits / length))) + PageEncoding.OverheadBits;
        if (repeatBits < MostShare * bestBits)
        {
            return new RepeatEncoding(values, 0, depth);
        }

        return DictionaryEncoding.LeastBitsPerValue(sample) + 0.5 < bestBits / length
            && DictionaryEncoding.TryCreate(values, extent, bestBits, depth) is PageEncoding coded
                ? coded
            : bestBits == mostBits ? null
            : bestBits == blockBits ? new BlockEncoding(values, extent.Least, slope)
            : PatchedEncoding.Create(values, usual, depth);
    }

    private struct Transforming(int depth) : ITransformUser
    {
        public PageEncoding? Result { get; private set; }

        [SkipLocalsInit]
        public bool TryUse<TTransform>(Span<long> values)
            where TTransform : struct, ITransform<TTransform>
        {
            if (TTransform.For(Estimates.Sample(values, stackalloc long[Estimates.SampleSize])) is not TTransform transform)
            {
                return false;
            }

            using var seconds = new Scratch(values.Length);
            transform.Split(values, seconds.Span);
            Result = new TransformedEncoding<TTransform>(
                transform,
                Encode(values, depth + 1),
                seconds.Span.ContainsAnyExcept(0) ? Encode(seconds.Span, depth + 1) : null
            );
            return true;
        }
    }
}
