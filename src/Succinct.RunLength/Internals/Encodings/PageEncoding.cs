namespace Succinct.RunLength.Internals.Encodings;

/// <summary>
/// The numbers of a sealed page in a form that reads any of them in O(1). It never changes, and checks no bounds.
/// </summary>
/// <remarks>
/// Encodings nest: most turn a page into smaller or simpler pages, which <see cref="PageEncoder"/> encodes in turn.
/// </remarks>
internal abstract class PageEncoding
{
    /// <summary>The most values that are decoded at once, which bounds the stack that nested encodings take.</summary>
    public const int MaxBatch = 512;

    /// <summary>About what one more encoding costs in objects, whatever its length.</summary>
    public const int OverheadBits = 8 * 100;

    public abstract long SizeInBytes { get; }

    public abstract long Get(int index);

    /// <summary>Fills the values from an index on. There are from 1 to <see cref="MaxBatch"/>.</summary>
    public abstract void Decode(int index, Span<long> values);

    /// <summary>Encodes other values with the choices that were made for these, and overwrites them.</summary>
    /// <remarks>
    /// The result holds every value, and may be large. A page is as a rule like the one before, so this spares the search.
    /// </remarks>
    public abstract PageEncoding EncodeLike(Span<long> values, int depth);
}
