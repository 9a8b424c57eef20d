using System.Globalization;
using System.Numerics;

namespace Succinct.Tool.Cells;

/// <summary>Reads numbers as people write them, exactly or not at all.</summary>
/// <param name="mark">The char before a fraction. The other of point and comma may stand between thousands.</param>
/// <param name="isGuess">
/// Whether the column's type is still to be found. Then what would lose something as a number, such as 007 or +49, is none.
/// </param>
internal sealed class NumberText(char mark, bool isGuess)
{
    private const int MostChars = 400;

    /// <summary>A double holds every number of so many digits.</summary>
    private const int SureDigits = 15;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    private readonly char[] _plain = new char[MostChars];

    public bool TryParseWhole<T>(ReadOnlySpan<char> text, out T value)
        where T : struct, IBinaryInteger<T>
    {
        if (TryParseShort(text, out long digits, out int places) && places == 0 && (digits > 0 || text[0] != '-'))
        {
            long whole = text[0] == '-' ? -digits : digits;
            value = T.CreateSaturating(whole);
            return long.CreateSaturating(value) == whole;
        }

        value = default;
        ReadOnlySpan<char> plain = Normalize(text);
        return !(isGuess && plain is "-0")
            && T.TryParse(plain, isGuess ? NumberStyles.Integer : NumberStyles.Float, Invariant, out value);
    }

    public bool TryParseDouble(ReadOnlySpan<char> text, out double value)
    {
        if (!TryParseShort(text, out long digits, out int places))
        {
            return TryParseReal(text, out value);
        }

        // Both numbers are exact, so their quotient is rounded once.
        value = (text[0] == '-' ? -1.0 : 1.0) * digits / PowersOfTen[places];
        return true;
    }

    /// <summary>Reads a number if the value, printed with as many digits, gives the same digits.</summary>
    public bool TryParseReal<T>(ReadOnlySpan<char> text, out T value)
        where T : struct, IFloatingPointIeee754<T>
    {
        ReadOnlySpan<char> plain = Normalize(text);
        if (plain.IsEmpty || !T.TryParse(plain, NumberStyles.Float, Invariant, out value))
        {
            ReadOnlySpan<char> name = text is ['-' or '+', .. var unsigned] ? unsigned : text;
            bool isInfinite = Is(name, "inf") || Is(name, "Infinity");
            value =
                !isInfinite ? T.NaN
                : text[0] == '-' ? T.NegativeInfinity
                : T.PositiveInfinity;
            return isInfinite || Is(name, "NaN");
        }

        if (!plain.ContainsAny('.', 'e'))
        {
            return HasDigits(value, "F0", plain);
        }

        // The shortest form is quick to print, and is what most programs write.
        return HasDigits(value, "R", plain)
            || HasDigits(value, $"E{Math.Max(0, CountDigits(SignificantPart(plain)) - 1)}", plain);
    }

    public bool TryParseDecimal(ReadOnlySpan<char> text, out decimal value)
    {
        ReadOnlySpan<char> plain = Normalize(text);
        return decimal.TryParse(plain, NumberStyles.Float, Invariant, out value) && HasDigits(value, "G", plain);
    }

    private static bool Is(ReadOnlySpan<char> text, string name) => text.Equals(name, StringComparison.OrdinalIgnoreCase);

    private static int CountDigits(ReadOnlySpan<char> digits) => digits.Length - digits.Count('.');

    /// <summary>The digits from the first to the last that is not 0, perhaps with a point among them.</summary>
    private static ReadOnlySpan<char> SignificantPart(ReadOnlySpan<char> number) =>
        (number.IndexOfAny('e', 'E') is >= 0 and int exponent ? number[..exponent] : number).Trim("-0.");

    private static bool HasDigits<T>(T value, string format, ReadOnlySpan<char> plain)
        where T : ISpanFormattable
    {
        Span<char> printed = stackalloc char[MostChars + 16];
        value.TryFormat(printed, out int length, format, Invariant);
        ReadOnlySpan<char> own = SignificantPart(printed[..length]);
        foreach (char digit in SignificantPart(plain))
        {
            own = own is ['.', ..] ? own[1..] : own;
            if (digit != '.')
            {
                if (own.IsEmpty || own[0] != digit)
                {
                    return false;
                }

                own = own[1..];
            }
        }

        return own.IsEmpty;
    }

    private static int DigitsAtStart(ReadOnlySpan<char> text) =>
        text.IndexOfAnyExceptInRange('0', '9') is >= 0 and int count ? count : text.Length;

    /// <summary>Reads the most usual numbers, without their sign: a few digits, perhaps with a fraction.</summary>
    private bool TryParseShort(ReadOnlySpan<char> text, out long digits, out int places)
    {
        text = text is ['-', ..] ? text[1..] : text;
        digits = 0;
        places = 0;
        if (text.IsEmpty || text.Length > SureDigits || text is ['0', >= '0' and <= '9', ..])
        {
            return false;
        }

        for (int i = 0; i < text.Length; i++)
        {
            if (char.IsAsciiDigit(text[i]))
            {
                digits = (10 * digits) + (text[i] - '0');
            }
            else if (text[i] == mark && places == 0 && i < text.Length - 1)
            {
                places = text.Length - 1 - i;
            }
            else
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// The number with a point and without groups, valid until the next call. It is empty if the text is no number.
    /// </summary>
    private ReadOnlySpan<char> Normalize(ReadOnlySpan<char> text)
    {
        bool isNegative = text is ['-' or '\u2212', ..];
        text = isNegative || (text is ['+', ..] && !isGuess) ? text[1..] : text;
        int count = DigitsAtStart(text);
        if (text.Length >= MostChars || (isGuess && count > 1 && text[0] == '0'))
        {
            return default;
        }

        int length = 0;
        Append(isNegative ? "-" : "");
        Append(text[..count]);
        int groupCount = 0;
        bool mayHaveGroups = count is >= 1 and <= 3 && text[0] != '0';
        text = text[count..];
        while (mayHaveGroups && !text.IsEmpty && SeparatesThousands(text[0]) && DigitsAtStart(text[1..]) == 3)
        {
            Append(text[1..4]);
            text = text[4..];
            groupCount++;
        }

        if (isGuess && mark == ',' && groupCount == 3 && text.IsEmpty)
        {
            // It may be an IP address.
            return default;
        }

        if (!text.IsEmpty && text[0] == mark)
        {
            count = DigitsAtStart(text[1..]);
            Append(".");
            Append(text.Slice(1, count));
            text = text[(1 + count)..];
        }

        if (text is ['e' or 'E', _, ..])
        {
            Append("e");
            Append(text[1..]);
            text = default;
        }

        return text.IsEmpty ? _plain.AsSpan(0, length) : default;

        void Append(ReadOnlySpan<char> chars)
        {
            chars.CopyTo(_plain.AsSpan(length));
            length += chars.Length;
        }
    }

    /// <remarks>An ordinary space also stands in telephone numbers.</remarks>
    private bool SeparatesThousands(char letter) =>
        letter == (mark == '.' ? ',' : '.') || letter is '\'' or '\u2019' or '\u00A0' or '\u202F' || (letter == ' ' && !isGuess);
}
