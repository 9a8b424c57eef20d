namespace Succinct.Graphs.Internals.Generators;

/// <summary>Numbers the cells of a square grid of side 2^levels so that consecutive cells touch.</summary>
/// <remarks>
/// Each level picks a quadrant, in the order lower left, upper left, upper right, lower right. The first quadrant's curve
/// is mirrored in the diagonal and the last one's in the other diagonal, which two bits keep track of.
/// </remarks>
internal static class HilbertCurve
{
    public static long IndexOf(int x, int y, int levels)
    {
        long index = 0;
        for (int level = levels - 1, swap = 0, flip = 0; level >= 0; level--)
        {
            int exchange = ((x ^ y) >> level) & swap;
            int right = ((x >> level) ^ exchange ^ flip) & 1,
                up = ((y >> level) ^ exchange ^ flip) & 1;
            index = (index << 2) + (right << 1) + (right ^ up);
            (swap, flip) = (swap ^ up ^ 1, flip ^ (right & ~up));
        }

        return index;
    }

    public static (int X, int Y) CellOf(long index, int levels)
    {
        (int x, int y) = (0, 0);
        for (int level = levels - 1, swap = 0, flip = 0; level >= 0; level--)
        {
            int right = (int)(index >> ((2 * level) + 1)) & 1,
                up = ((int)(index >> (2 * level)) & 1) ^ right;
            int change = ((right ^ up) & swap) ^ flip;
            (x, y) = ((x << 1) + (right ^ change), (y << 1) + (up ^ change));
            (swap, flip) = (swap ^ up ^ 1, flip ^ (right & ~up));
        }

        return (x, y);
    }
}
