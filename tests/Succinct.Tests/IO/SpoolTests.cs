using Succinct.IO.Internals.Spilling;

namespace Succinct.Tests.IO;

public sealed class SpoolTests
{
    [SeededProperty(60)]
    public void Numbers_of_any_width_come_back_twice_and_from_a_fork(int seed)
    {
        var random = new Random(seed);
        using var spool = new Spool(null, random.Pick(2, 64, 1 << 13), random.Pick(0, 1000, 1 << 16));
        for (int round = 0; round < 2; round++, spool.Clear())
        {
            List<ulong> model = [];
            for (int stretch = random.Next(6); stretch > 0; stretch--)
            {
                int shift = random.Pick(0, 31, 32, 47, 48, 55, 56, 63);
                ulong[] numbers =
                [
                    .. Enumerable
                        .Range(0, random.Pick(1, 70, 9000))
                        .Select(_ => (ulong)random.NextInt64(long.MinValue, long.MaxValue) >> shift),
                ];
                spool.Write(numbers[0]);
                spool.Write(numbers.AsSpan(1));
                model.AddRange(numbers);
            }

            spool.Rewind();
            Assert.Equal(model, Rest(spool));
            spool.Rewind();
            int skipped = random.Next(model.Count + 1);
            spool.Read([], skipped);
            Assert.Equal(model[skipped..], Rest(spool.Fork()));
            Assert.Equal(model[skipped..], Rest(spool));
        }

        static List<ulong> Rest(Spool spool)
        {
            List<ulong> numbers = [];
            while (spool.TryRead(out ulong number))
            {
                numbers.Add(number);
            }

            return numbers;
        }
    }

    [SeededProperty(30)]
    public void Texts_come_back_however_long_they_are(int seed)
    {
        var random = new Random(seed);
        byte[][] model =
        [
            .. Enumerable
                .Range(0, 300)
                .Select(_ => random.GetItems("ab\0\u007F"u8, random.Pick(1, 1, 2, 6, 7, random.Next(1, 3000)))),
        ];
        using var spool = new Spool(null, random.Pick(2, 64), memoryBytes: 0);
        Array.ForEach(model, text => spool.WriteText(text));
        spool.Rewind();
        Assert.All(model, text => Assert.Equal(text, spool.ReadText().ToArray()));
        Assert.True(spool.ReadText().IsEmpty);
    }

    [SeededProperty(30)]
    public void Spill_files_that_share_pages_read_back_any_range(int seed)
    {
        var random = new Random(seed);
        using var folder = new TempFolder();
        var pool = new PagePool(random.Next(5), pageBytes: 100);
        using SpillFile one = new(folder.Root, pool),
            other = new(folder.Root, pool);
        (SpillFile File, List<byte> Model)[] files = [(one, []), (other, [])];
        for (int step = 0; step < 60; step++)
        {
            (SpillFile file, List<byte> model) = random.Pick(files);
            if (random.Next(15) == 0)
            {
                file.Clear();
                model.Clear();
            }

            byte[] bytes = new byte[random.Next(130)];
            random.NextBytes(bytes);
            Assert.Equal(model.Count, file.Append(bytes));
            model.AddRange(bytes);
            int offset = random.Next(model.Count + 1);
            Assert.Equal(model.Skip(offset).Take(bytes.Length), bytes[..file.Read(offset, bytes)]);
        }
    }
}
