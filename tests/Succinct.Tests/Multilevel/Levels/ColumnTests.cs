using Succinct.Partitioning.Multilevel.Internals.Levels;

namespace Succinct.Tests.Multilevel.Levels;

public sealed class ColumnTests
{
    [SeededProperty]
    public void Reads_back_numbers_of_every_width(int seed)
    {
        var random = new Random(seed);
        long[] wide = [.. Enumerable.Repeat(1L << random.Next(62), random.Next(40)).Select(bound => 5 + random.NextInt64(bound))];
        int[] narrow = [.. wide.Select(number => (int)number & int.MaxValue)];
        byte[] buffer = new byte[1000];
        Span<byte> rest = buffer;
        Column.Write<long>(wide, ref rest);
        Column.Write<int>(narrow, ref rest);

        (long[] wideCopy, int[] narrowCopy) = (new long[wide.Length], new int[wide.Length]);
        rest = buffer;
        Column.Read<long>(ref rest, wideCopy);
        Column.Read<int>(ref rest, narrowCopy);
        Assert.Equal(wide, wideCopy);
        Assert.Equal(narrow, narrowCopy);
    }
}
