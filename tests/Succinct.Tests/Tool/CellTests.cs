using System.Globalization;
using Succinct.Tool.Cells;

namespace Succinct.Tests.Tool;

/// <summary>Numbers and times, as .NET prints them, against what a cell's parser makes of that.</summary>
public sealed class CellTests
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    [SeededProperty(4000)]
    public void A_printed_double_comes_back_with_its_bits(int high, int low, byte places, bool hasComma)
    {
        var numbers = new NumberText(hasComma ? ',' : '.', isGuess: true);
        double[] values =
        [
            BitConverter.Int64BitsToDouble(HashCode(high, low)),
            high / Math.Pow(10, places % 20),
            ((double[])[-0.0, double.Epsilon, double.MaxValue, double.MinValue, 1e23, 1L << 53])[places % 6],
        ];
        foreach (double value in values.Where(double.IsFinite))
        {
            foreach (string format in (string[])["R", "G17", "E18"])
            {
                string text = value.ToString(format, Invariant).Replace('.', hasComma ? ',' : '.');
                Assert.True(numbers.TryParseDouble(text, out double read) || IsWholeAndRounded(text, value), text);
                Assert.Equal(BitConverter.DoubleToInt64Bits(value), BitConverter.DoubleToInt64Bits(read));
            }
        }

        static long HashCode(int high, int low) => unchecked((((long)high << 32) + low) * 0x2545F4914F6CDD1D);

        static bool IsWholeAndRounded(string text, double value) =>
            !text.AsSpan().ContainsAny(".,E") && text != value.ToString("F0", Invariant);
    }

    [SeededProperty(2000)]
    public void An_integer_is_read_only_by_the_types_that_hold_it(long small, byte shift)
    {
        var numbers = new NumberText('.', isGuess: true);
        Int128 value = ((Int128)(small < 0 ? -1 : 1) << (shift % 66)) + (small % 3);
        foreach (string text in (string[])[value.ToString("D", Invariant), value.ToString("N0", Invariant)])
        {
            Assert.Equal(value == int.CreateSaturating(value), numbers.TryParseWhole(text, out int narrow) && narrow == value);
            Assert.Equal(value == long.CreateSaturating(value), numbers.TryParseWhole(text, out long wide) && wide == value);
            Assert.Equal(value == ulong.CreateSaturating(value), numbers.TryParseWhole<ulong>(text, out _));
            Assert.Equal(value == (Int128)(double)value, numbers.TryParseDouble(text, out _));
        }
    }

    [SeededProperty(2000)]
    public void A_printed_time_comes_back_with_its_offset(uint days, uint ticks, sbyte quarters)
    {
        long reading = ((1 + (days * 3L % 3_652_057)) * TimeSpan.TicksPerDay) + (ticks * 864_013L % TimeSpan.TicksPerDay);
        var time = new DateTimeOffset(reading, TimeSpan.FromMinutes(15 * (quarters % 57)));
        foreach (
            string format in (string[])
                ["O", "yyyy-MM-dd HH:mm:ss.FFFFFFF zzz", "d/M/yyyy h:mm:ss.fffffff tt zzz", "d MMM yyyy, H:mm:ss.FFFFFFFzzz"]
        )
        {
            Assert.True(
                TimeText.TryParse(time.ToString(format, Invariant), Convention.DayFirst, null, out Moment moment),
                format
            );
            Assert.Equal((reading, time.TotalOffsetMinutes), (moment.Ticks, moment.Offset));
        }
    }

    [SeededProperty(4000)]
    public void No_text_makes_a_parser_throw_or_differ_from_itself(byte sample, byte place, byte letter, byte length)
    {
        string[] samples =
        [
            "9999-12-31T23:59:59.9999999-14:00",
            "0001-01-01 00:00:00+00:00",
            "12/31/2026 12:00 AM",
            "-1,234.5e+10",
        ];
        const string Letters = "0129:-+.,/eTZ M\u0661";
        char[] text = [.. samples[sample % samples.Length]];
        text[place % text.Length] = Letters[letter % Letters.Length];
        string cell = new(text, 0, text.Length - (length % 2 == 0 ? 0 : length % text.Length));
        Assert.All(CellParsers.Guesses(new Notation(null, null)), parser =>
            Assert.Equal(parser.Accepts(cell), parser.Box(cell) is not null)
        );
    }
}
