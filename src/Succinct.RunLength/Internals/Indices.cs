namespace Succinct.RunLength.Internals;

internal static class Indices
{
    /// <summary>What <see cref="Index.GetOffset"/> gives, for a length that may not fit an <see cref="int"/>.</summary>
    public static long OffsetIn(this Index index, long length) => index.IsFromEnd ? length - index.Value : index.Value;
}
