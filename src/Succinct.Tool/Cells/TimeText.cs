using System.Globalization;
using System.Runtime.CompilerServices;

namespace Succinct.Tool.Cells;

/// <summary>A date as it was written, perhaps with a time of day.</summary>
/// <param name="Ticks">The clock reading.</param>
/// <param name="HasTime">Whether it has a time of day.</param>
internal readonly record struct Moment(long Ticks, bool HasTime)
{
    /// <summary>The minutes by which the clock is ahead of UTC, if it has a zone.</summary>
    public int? Offset { get; init; }

    /// <summary>Whether the other order of day and month might give another date.</summary>
    public bool DependsOnOrder { get; init; }

    /// <summary>Whether the year has two digits. Then neither its century nor its place is known.</summary>
    public bool HasShortYear { get; init; }
}

/// <summary>Reads the usual spellings of dates and times, exactly or not at all.</summary>
/// <remarks>.NET's own parser would round fractions, and fill in from today's date whatever a text lacks.</remarks>
internal static class TimeText
{
    private const int MostOffsetMinutes = 14 * 60;

    private static readonly string[] NamedMonths =
    [
        .. from weekday in (string[])["", "ddd, ", "dddd, "]
        from month in (string[])["MMM", "MMMM"]
        from date in (string[])[$"d {month} yyyy", $"d-{month}-yyyy", $"d. {month} yyyy", $"{month} d, yyyy", $"{month} d yyyy"]
        select weekday + date,
    ];

    private static ReadOnlySpan<int> TicksPerDigit => [10_000_000, 1_000_000, 100_000, 10_000, 1000, 100, 10, 1];

    /// <param name="text">A date, and perhaps a time of day and a zone.</param>
    /// <param name="order">The order of day and month in 03/04/2026. Without one, such a date is not read.</param>
    /// <param name="format">A format to try first.</param>
    /// <param name="moment">What it says.</param>
    public static bool TryParse(ReadOnlySpan<char> text, Convention order, DateFormat? format, out Moment moment)
    {
        if (format is not null && format.TryParse(text, out moment))
        {
            return true;
        }

        if (TryTakeIso(ref text, out long seconds))
        {
            bool isWhole = TryTakeFraction(ref text, out long fraction);
            moment = new Moment(seconds + fraction, HasTime: true);
            return isWhole && TryAddZone(text, ref moment);
        }

        int colon = text.IndexOf(':');
        int timeStart = colon < 0 ? text.Length : text[..colon].LastIndexOfAnyExceptInRange('0', '9') + 1;
        ReadOnlySpan<char> date = colon < 0 ? text : text[..timeStart].TrimEnd("T, ");
        bool isRead = format is not null && format.TryParse(date, out moment) || TryParseDate(date, order, out moment);
        if (!isRead || colon < 0)
        {
            return isRead;
        }

        ReadOnlySpan<char> rest = text[timeStart..];
        if (date.Length == timeStart || !TryTakeTime(ref rest, out long ticks))
        {
            return false;
        }

        moment = moment with { Ticks = moment.Ticks + ticks, HasTime = true };
        return TryAddZone(rest, ref moment);
    }

    public static bool TryParseTimeOfDay(ReadOnlySpan<char> text, out TimeOnly time)
    {
        bool isRead = TryTakeTime(ref text, out long ticks) && text.IsEmpty;
        time = isRead ? new TimeOnly(ticks) : default;
        return isRead;
    }

    /// <summary>
    /// Takes 2026-06-01 10:00:00, in which most programs write times, several times as fast as the general way does.
    /// </summary>
    private static bool TryTakeIso(ref ReadOnlySpan<char> text, out long ticks)
    {
        ticks = 0;
        if (text is not [_, _, _, _, '-', _, _, '-', _, _, 'T' or ' ', _, _, ':', _, _, ':', _, _, ..] || text[^1] is 'M' or 'm')
        {
            return false;
        }

        int year = (100 * TwoDigits(text, 0)) + TwoDigits(text, 2);
        int hour = TwoDigits(text, 11);
        int minute = TwoDigits(text, 14);
        int second = TwoDigits(text, 17);
        if (
            year > 9999
            || hour >= 24
            || minute >= 60
            || second >= 60
            || !TryMake(year, TwoDigits(text, 5), TwoDigits(text, 8), out Moment date)
        )
        {
            return false;
        }

        ticks = date.Ticks + (((((hour * 60) + minute) * 60) + second) * TimeSpan.TicksPerSecond);
        text = text[19..];
        return true;
    }

    /// <summary>The number at a place, or one that is too great for any part of a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TwoDigits(ReadOnlySpan<char> text, int start) =>
        char.IsAsciiDigit(text[start]) && char.IsAsciiDigit(text[start + 1])
            ? (10 * (text[start] - '0')) + (text[start + 1] - '0')
            : 10_000;

    private static bool TryAddZone(ReadOnlySpan<char> text, ref Moment moment)
    {
        if (text.IsEmpty)
        {
            return true;
        }

        bool isZone = TryParseZone(text.TrimStart(), out int offset);
        moment = moment with { Offset = offset };
        return isZone && (ulong)(moment.Ticks - (offset * TimeSpan.TicksPerMinute)) <= (ulong)DateTime.MaxValue.Ticks;
    }

    private static bool TryParseDate(ReadOnlySpan<char> text, Convention order, out Moment moment)
    {
        ReadOnlySpan<char> rest = text;
        int firstDigits = TakeNumber(ref rest, out int first);
        char mark = rest.IsEmpty ? ' ' : rest[0];
        int second = 0;
        int third = 0;
        int secondDigits = mark is '-' or '/' or '.' && TryTake(ref rest, mark) ? TakeNumber(ref rest, out second) : 0;
        int thirdDigits = secondDigits is 1 or 2 && TryTake(ref rest, mark) ? TakeNumber(ref rest, out third) : 0;
        moment = default;
        if (firstDigits == 0 || thirdDigits == 0 || !rest.IsEmpty)
        {
            bool isNamed = DateOnly.TryParseExact(text, NamedMonths, CultureInfo.InvariantCulture, default, out DateOnly named);
            moment = new Moment(named.DayNumber * TimeSpan.TicksPerDay, HasTime: false);
            return isNamed;
        }

        if (firstDigits == 4)
        {
            return thirdDigits <= 2 && TryMake(first, second, third, out moment);
        }

        // With points it might be a version, unless it has all its zeros.
        bool hasShortYear = thirdDigits == 2 && (mark != '.' || firstDigits + secondDigits == 4);
        if (firstDigits > 2 || (thirdDigits != 4 && !hasShortYear) || order == Convention.None)
        {
            return false;
        }

        // No country puts the month first and writes points.
        int year = hasShortYear ? 2000 + third : third;
        bool isDayFirst = order == Convention.DayFirst || mark == '.';
        bool isDate = isDayFirst ? TryMake(year, second, first, out moment) : TryMake(year, first, second, out moment);
        moment = moment with { DependsOnOrder = mark != '.' && first != second, HasShortYear = hasShortYear };
        return isDate;
    }

    private static bool TryMake(int year, int month, int day, out Moment moment)
    {
        bool isDate = year >= 1 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        moment = isDate ? new Moment(new DateTime(year, month, day).Ticks, HasTime: false) : default;
        return isDate;
    }

    /// <summary>Takes hours and minutes, and perhaps seconds, their fraction, and AM or PM.</summary>
    private static bool TryTakeTime(ref ReadOnlySpan<char> text, out long ticks)
    {
        ticks = 0;
        int second = 0;
        if (
            TakeNumber(ref text, out int hour) is not (1 or 2)
            || !TryTake(ref text, ':')
            || TakeNumber(ref text, out int minute) != 2
        )
        {
            return false;
        }

        if (TryTake(ref text, ':') && (TakeNumber(ref text, out second) != 2 || !TryTakeFraction(ref text, out ticks)))
        {
            return false;
        }

        ReadOnlySpan<char> half = text.TrimStart();
        if (half is [('A' or 'a' or 'P' or 'p') and char letter, 'M' or 'm', ..])
        {
            text = half[2..];
            hour = hour is >= 1 and <= 12 ? (hour % 12) + (letter is 'P' or 'p' ? 12 : 0) : 24;
        }

        ticks += ((((hour * 60) + minute) * 60) + second) * TimeSpan.TicksPerSecond;
        return hour < 24 && minute < 60 && second < 60;
    }

    /// <summary>Takes the fraction of a second if there is one. It fails for one that is finer than a tick.</summary>
    private static bool TryTakeFraction(ref ReadOnlySpan<char> text, out long ticks)
    {
        ticks = 0;
        if (text is not ['.' or ',', >= '0' and <= '9', ..])
        {
            return true;
        }

        int count = 1;
        bool isWhole = true;
        while (count < text.Length && char.IsAsciiDigit(text[count]))
        {
            ticks += count < TicksPerDigit.Length ? (text[count] - '0') * TicksPerDigit[count] : 0;
            isWhole &= count < TicksPerDigit.Length || text[count] == '0';
            count++;
        }

        text = text[count..];
        return isWhole;
    }

    private static bool TryParseZone(ReadOnlySpan<char> text, out int offset)
    {
        offset = 0;
        if (text is "+00:00" or "Z" or "z" or "UTC" or "GMT")
        {
            return true;
        }

        int sign =
            TryTake(ref text, '+') ? 1
            : TryTake(ref text, '-') ? -1
            : 0;
        int digits = TakeNumber(ref text, out int hours);
        int minutes = 0;
        if (digits == 4)
        {
            (hours, minutes) = Math.DivRem(hours, 100);
        }
        else if (digits != 2 || (TryTake(ref text, ':') && TakeNumber(ref text, out minutes) != 2))
        {
            return false;
        }

        offset = sign * ((hours * 60) + minutes);
        return sign != 0 && text.IsEmpty && minutes < 60 && Math.Abs(offset) <= MostOffsetMinutes;
    }

    /// <summary>Takes up to five digits, and returns how many.</summary>
    private static int TakeNumber(ref ReadOnlySpan<char> text, out int number)
    {
        number = 0;
        int count = 0;
        while (count < text.Length && count < 5 && char.IsAsciiDigit(text[count]))
        {
            number = (10 * number) + (text[count++] - '0');
        }

        text = text[count..];
        return count;
    }

    private static bool TryTake(ref ReadOnlySpan<char> text, char wanted)
    {
        bool isThere = !text.IsEmpty && text[0] == wanted;
        text = isThere ? text[1..] : text;
        return isThere;
    }
}
