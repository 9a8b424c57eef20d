using System.Globalization;

namespace Succinct.Tool.Cells;

/// <summary>The value of <c>--date-format</c>: a date, with or without a time of day, in .NET's notation.</summary>
internal sealed class DateFormat
{
    private readonly string _pattern;

    private DateFormat(string pattern) => _pattern = pattern;

    /// <remarks>A format that lacks the month, as dd/mm/yyyy does, would put every date into January.</remarks>
    public static DateFormat? Parse(string? pattern) =>
        pattern is null ? null
        : "yMd".All(pattern.Contains) && !pattern.Contains('%') ? new DateFormat(pattern)
        : throw new ArgumentException("--date-format needs y for the year, M for the month and d for the day, as in dd/MM/yyyy.");

    public bool TryParse(ReadOnlySpan<char> text, out Moment moment)
    {
        const DateTimeStyles Styles = DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowWhiteSpaces;
        bool isRead = DateTimeOffset.TryParseExact(text, _pattern, CultureInfo.InvariantCulture, Styles, out DateTimeOffset time);
        moment = new Moment(time.Ticks, HasTime: _pattern.AsSpan().ContainsAny('H', 'h'))
        {
            Offset = _pattern.AsSpan().ContainsAny("zKZ") ? time.TotalOffsetMinutes : null,
        };
        return isRead;
    }
}
