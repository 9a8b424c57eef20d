using System.Buffers;
using System.Globalization;
using System.Text;

namespace Succinct.Tool.Output;

/// <summary>Writes a value of a field as JSON, with nothing lost.</summary>
/// <remarks>
/// NaN and the infinities are strings, since JSON has no such numbers. Half of a surrogate pair is escaped, and bytes are Base64.
/// </remarks>
internal static class JsonValues
{
    private static readonly SearchValues<char> Plain = SearchValues.Create([
        .. Enumerable.Range(' ', 95).Select(code => (char)code).Except("\"\\"),
    ]);

    public static void Write<T>(ArrayBufferWriter<byte> json, T value)
    {
        switch (value)
        {
            case null:
                json.Write("null"u8);
                break;
            case bool flag:
                json.Write(flag ? "true"u8 : "false"u8);
                break;
            case string text:
                WriteText(json, text);
                break;
            case byte[] bytes:
                WriteText(json, Convert.ToBase64String(bytes));
                break;
            case object?[] items:
                WriteAll(json, items, "[]"u8, item => Write(json, item));
                break;
            case Dictionary<string, object?> members:
                WriteAll(json, members, "{}"u8, member =>
                {
                    WriteText(json, member.Key);
                    json.Write(":"u8);
                    Write(json, member.Value);
                });
                break;
            case char letter:
                WriteText(json, [letter]);
                break;
            case double real:
                WriteReal(json, real, double.IsFinite(real));
                break;
            case float real:
                WriteReal(json, real, float.IsFinite(real));
                break;
            case Half real:
                WriteReal(json, (float)real, Half.IsFinite(real));
                break;
            case DateTime time:
                WriteQuoted(
                    json,
                    time.Kind == DateTimeKind.Local ? DateTime.SpecifyKind(time, DateTimeKind.Unspecified) : time,
                    "O"
                );
                break;
            case DateTimeOffset or DateOnly or TimeOnly:
                WriteQuoted(json, (IUtf8SpanFormattable)value, "O");
                break;
            case Guid or TimeSpan:
                WriteQuoted(json, (IUtf8SpanFormattable)value, "");
                break;
            default:
                Format(json, (IUtf8SpanFormattable)value, "");
                break;
        }
    }

    private static void WriteAll<T>(
        ArrayBufferWriter<byte> json,
        IEnumerable<T> items,
        ReadOnlySpan<byte> brackets,
        Action<T> write
    )
    {
        json.Write(brackets[..1]);
        ReadOnlySpan<byte> separator = [];
        foreach (T item in items)
        {
            json.Write(separator);
            write(item);
            separator = ","u8;
        }

        json.Write(brackets[1..]);
    }

    private static void WriteText(ArrayBufferWriter<byte> json, ReadOnlySpan<char> text)
    {
        json.Write("\""u8);
        while (!text.IsEmpty)
        {
            int count = text.IndexOfAnyExcept(Plain) is >= 0 and int found ? found : text.Length;
            bool isEscaped =
                count == 0
                && (
                    Rune.DecodeFromUtf16(text, out Rune rune, out count) != OperationStatus.Done
                    || rune.Value is < 0xA0 or 0x2028 or 0x2029
                );
            Encoding.UTF8.GetBytes(
                !isEscaped ? text[..count]
                    : text[0] is '"' or '\\' ? $"\\{text[0]}"
                    : $"\\u{(int)text[0]:x4}",
                json
            );
            text = text[count..];
        }

        json.Write("\""u8);
    }

    /// <summary>
    /// A whole number gets a fraction, so that readers take it for floating-point, and keep the sign of a zero.
    /// </summary>
    private static void WriteReal<T>(ArrayBufferWriter<byte> json, T value, bool isFinite)
        where T : IUtf8SpanFormattable
    {
        if (!isFinite)
        {
            WriteQuoted(json, value, "");
        }
        else if (!Format(json, value, "").ContainsAny((byte)'.', (byte)'E'))
        {
            json.Write(".0"u8);
        }
    }

    private static void WriteQuoted<T>(ArrayBufferWriter<byte> json, T value, string format)
        where T : IUtf8SpanFormattable
    {
        json.Write("\""u8);
        Format(json, value, format);
        json.Write("\""u8);
    }

    private static ReadOnlySpan<byte> Format<T>(ArrayBufferWriter<byte> json, T value, string format)
        where T : IUtf8SpanFormattable
    {
        value.TryFormat(json.GetSpan(64), out int count, format, CultureInfo.InvariantCulture);
        json.Advance(count);
        return json.WrittenSpan[^count..];
    }
}
