using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Encodings;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Columns;

/// <summary>Gives a page that is finished its smallest form.</summary>
internal static class PageSealer
{
    private const int ProbeStretches = 4;
    private const int ProbeLength = 16;
    private const int NarrowWidth = 32;

    /// <summary>A page that comes out larger than this beside its model gets a search of its own.</summary>
    private const double MostGrowth = 1.06;

    /// <summary>The result may share the page's words.</summary>
    /// <param name="page">The page.</param>
    /// <param name="count">Its values.</param>
    /// <param name="packedWidth">Up to this width, values stay packed for the sake of fast reads.</param>
    /// <param name="model">The encoding of a page that was probably like this one.</param>
    [SkipLocalsInit]
    public static IntPage Seal(IntPage page, int count, int packedWidth, PageEncoding? model)
    {
        Span<long> probe = stackalloc long[ProbeStretches * ProbeLength];
        for (int stretch = 0; stretch < ProbeStretches && count > probe.Length; stretch++)
        {
            page.CopyTo(Estimates.StartOf(stretch, ProbeStretches, count), probe.Slice(stretch * ProbeLength, ProbeLength));
        }

        if (
            count > probe.Length
            && (page.Width <= packedWidth ? Extent.Of(probe).Width == page.Width : PageEncoder.LooksLikeNoise(probe, page.Width))
        )
        {
            return Trimmed(page, count);
        }

        using var scratch = new Scratch(count);
        page.CopyTo(0, scratch.Span);
        var extent = Extent.Of(scratch.Span);
        return TryEncode(scratch.Span, extent, packedWidth, model)
            ?? (extent.Width < page.Width ? Packed(scratch.Span, extent) : Trimmed(page, count));
    }

    /// <summary>A sealed page of some values.</summary>
    [SkipLocalsInit]
    public static IntPage Seal(ReadOnlySpan<long> values, int packedWidth, PageEncoding? model)
    {
        var extent = Extent.Of(values);
        return PageEncoder.LooksLikeNoise(Estimates.Sample(values, stackalloc long[ProbeStretches * ProbeLength]), extent.Width)
            ? Packed(values, extent)
            : TryEncode(values, extent, packedWidth, model) ?? Packed(values, extent);
    }

    /// <summary>A sealed page that takes little work: no encoding is sought, and only wide values are transformed.</summary>
    /// <remarks>Wide pages would cost the garbage collector more time than the transform takes.</remarks>
    public static IntPage SealQuickly(ReadOnlySpan<long> values)
    {
        var extent = Extent.Of(values);
        if (extent.Width <= NarrowWidth)
        {
            return Packed(values, extent);
        }

        using var copy = new Scratch(values.Length);
        Sequences.Copy(values, copy.Span);
        return PageOf(PageEncoder.TryTransformAndPack(copy.Span), values, extent) ?? Packed(values, extent);
    }

    /// <inheritdoc cref="SealQuickly(ReadOnlySpan{long})"/>
    public static IntPage SealQuickly(IntPage page, int count)
    {
        if (page.Width <= NarrowWidth)
        {
            return Trimmed(page, count);
        }

        using var scratch = new Scratch(count);
        page.CopyTo(0, scratch.Span);
        return SealQuickly(scratch.Span);
    }

    private static IntPage? TryEncode(ReadOnlySpan<long> values, Extent extent, int packedWidth, PageEncoding? model)
    {
        PageEncoding? encoding =
            extent.Width == 0 ? new PackedEncoding(values, extent)
            : extent.Width > packedWidth ? TryEncodeLike(model, values) ?? Search(values, extent)
            : null;
        return PageOf(encoding, values, extent);
    }

    /// <summary>An encoding that was chosen on a sample may turn out larger than packed values. It is then dropped.</summary>
    private static IntPage? PageOf(PageEncoding? encoding, ReadOnlySpan<long> values, Extent extent)
    {
        if (encoding is null || encoding.SizeInBytes >= 8L * PackedPage.Words(values.Length, Math.Max(1, extent.Width)))
        {
            return null;
        }

        var page = new IntPage { Words = [], Encoding = encoding };
        AssertHolds(page, values);
        return page;
    }

    private static PageEncoding? Search(ReadOnlySpan<long> values, Extent extent)
    {
        using var copy = new Scratch(values.Length);
        Sequences.Copy(values, copy.Span);
        return PageEncoder.TryEncode(copy.Span, extent, depth: 0, out PageEncoding? encoding) ? encoding : null;
    }

    /// <summary>The values encoded as a model is, if that makes them about as small.</summary>
    private static PageEncoding? TryEncodeLike(PageEncoding? model, ReadOnlySpan<long> values)
    {
        if (model is null or PackedEncoding || values.Length < PackedPage.Capacity)
        {
            return null;
        }

        using var copy = new Scratch(values.Length);
        Sequences.Copy(values, copy.Span);
        PageEncoding encoding = model.EncodeLike(copy.Span, depth: 0);
        return encoding.SizeInBytes <= MostGrowth * model.SizeInBytes ? encoding : null;
    }

    [Conditional("DEBUG")]
    private static void AssertHolds(IntPage page, ReadOnlySpan<long> values)
    {
        using var copy = new Scratch(values.Length);
        page.CopyTo(0, copy.Span);
        for (int slot = 0; slot < values.Length; slot++)
        {
            Debug.Assert(copy.Span[slot] == values[slot] && page.Get(slot) == values[slot], "A sealed page changed a value.");
        }
    }

    public static IntPage Packed(ReadOnlySpan<long> values, Extent extent)
    {
        var page = IntPage.Create(values.Length, Math.Max(1, extent.Width), extent.Least);
        BitFields.Pack(ref page.Words[0], 0, values, page.Lowest, page.Width);
        AssertHolds(page, values);
        return page;
    }

    public static IntPage Trimmed(IntPage page, int count)
    {
        Array.Resize(ref page.Words, PackedPage.Words(count, page.Width));
        return page with { Room = 0 };
    }
}
