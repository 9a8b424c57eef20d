using System.CommandLine;
using System.IO.Compression;
using Roaring.Net.CRoaring;

namespace Succinct.Benchmarks.Containers;

/// <summary>Sizes and set operations on real bitmaps, beside run-optimised Roaring.</summary>
internal sealed class BitmapsCommand : Command
{
    private readonly Argument<FileInfo[]> _sets = new Argument<FileInfo[]>("sets")
    {
        Description = "Gzipped files with a bitmap a line, as the gaps between its ones.",
        Arity = ArgumentArity.OneOrMore,
    }.AcceptExistingOnly();

    public BitmapsCommand()
        : base("bitmaps", "Measure real bitmaps beside Roaring.Net.")
    {
        Add(_sets);
        SetAction(parsed =>
        {
            var table = new Table(
                Console.Out,
                "Set",
                "Bits a one: saved",
                "In memory",
                "Roaring",
                "µs, and times Roaring's: `And`",
                "`Or`",
                "`Xor`",
                "`AndNot`"
            );
            foreach (FileInfo set in parsed.GetRequiredValue(_sets))
            {
                Measure(table, set);
            }
        });
    }

    private static void Measure(Table table, FileInfo set)
    {
        long[][] bitmaps = Read(set);
        double ones = bitmaps.Sum(bitmap => bitmap.Length);
        LearnedBitVector[] ours = [.. bitmaps.Select(Ours)];
        Roaring32Bitmap[] theirs = [.. bitmaps.Select(Theirs)];
        using var saved = new MemoryStream();
        Array.ForEach(ours, bits => bits.Save(saved));
        table.Row(
            set.Name.Split('.')[0],
            $"{8 * saved.Length / ones:F2}",
            $"{8 * ours.Sum(bits => bits.SizeInBytes) / ones:F2}",
            $"{8 * theirs.Sum(bits => bits.Serialize(SerializationFormat.Portable).Length) / ones:F2}",
            Race((a, b) => a.And(b), (a, b) => a.And(b)),
            Race((a, b) => a.Or(b), (a, b) => a.Or(b)),
            Race((a, b) => a.Xor(b), (a, b) => a.Xor(b)),
            Race((a, b) => a.AndNot(b), (a, b) => a.AndNot(b))
        );
        Array.ForEach(theirs, bits => bits.Dispose());

        // Each bitmap with the next.
        string Race(
            Func<LearnedBitVector, LearnedBitVector, LearnedBitVector> own,
            Func<Roaring32Bitmap, Roaring32Bitmap, Roaring32Bitmap> other
        )
        {
            double[] times = Turns.Best(
                1000.0 * (ours.Length - 1),
                () => ours.Zip(ours.Skip(1), own).Sum(result => result.OneCount),
                () =>
                    theirs
                        .Zip(theirs.Skip(1), other)
                        .Sum(result =>
                        {
                            using (result)
                            {
                                return (long)result.Count;
                            }
                        })
            );
            return $"{times[0]:F1}, {times[0] / times[1]:F1}";
        }
    }

    private static LearnedBitVector Ours(long[] ones)
    {
        var bits = new LearnedBitVector();
        bits.AppendOnes(ones);
        bits.TrimExcess();
        return bits;
    }

    public static Roaring32Bitmap Theirs(long[] ones)
    {
        var bits = new Roaring32Bitmap([.. ones.Select(one => (uint)one)]);
        bits.Optimize();
        return bits;
    }

    private static long[][] Read(FileInfo set)
    {
        using var reader = new StreamReader(new GZipStream(set.OpenRead(), CompressionMode.Decompress));
        return
        [
            .. reader
                .ReadToEnd()
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line =>
                {
                    long position = 0;
                    return line.Split(' ', ',').Select(gap => position += long.Parse(gap, null)).ToArray();
                }),
        ];
    }
}
