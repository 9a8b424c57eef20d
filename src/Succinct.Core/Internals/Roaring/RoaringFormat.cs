namespace Succinct.Internals.Roaring;

/// <summary>The constants of RoaringFormatSpec. A container holds the ones among 2^16 positions.</summary>
internal static class RoaringFormat
{
    public const int CookieWithoutRuns = 12346;
    public const int CookieWithRuns = 12347;
    public const int ContainerLength = 1 << 16;
    public const int BitmapBytes = ContainerLength / 8;

    /// <summary>A container with more ones, unless it has runs, is a bitmap.</summary>
    public const int MostInArray = 4096;

    public static bool HasOffsets(bool hasRuns, int containerCount) => !hasRuns || containerCount >= 4;
}
