using System.Buffers;
using System.Text;
using System.Text.Unicode;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Conditions;

/// <summary>Where a text has to be within a string.</summary>
internal enum TextPlace
{
    Anywhere,
    Start,
    Whole,
}

/// <summary>Looks for a text in strings, and makes no object of one that is stored as bytes. Immutable.</summary>
/// <remarks>An ordinal search compares UTF-8. The runtime's searches of spans use vector instructions.</remarks>
internal sealed class TextSearch
{
    private readonly string _text;
    private readonly TextPlace _place;
    private readonly StringComparison _comparison;

    /// <summary>The text as UTF-8, if comparing that gives the same answers.</summary>
    private readonly byte[]? _bytes;

    public TextSearch(string text, TextPlace place, StringComparison comparison)
    {
        (_text, _place, _comparison) = (text, place, comparison);
        byte[] bytes = new byte[Encoding.UTF8.GetByteCount(text)];
        bool isValid = Utf8.FromUtf16(text, bytes, out _, out _, replaceInvalidSequences: false) == OperationStatus.Done;
        _bytes = isValid && comparison == StringComparison.Ordinal ? bytes : null;
    }

    public bool IsIn(string? text) => text is not null && IsIn(text.AsSpan());

    public bool IsIn(TextTable texts, int code)
    {
        if (!texts.TryGetUtf8(code, out ReadOnlySpan<byte> bytes))
        {
            return IsIn(texts[code]);
        }

        if (_bytes is not null)
        {
            return _place switch
            {
                TextPlace.Anywhere => bytes.IndexOf(_bytes) >= 0,
                TextPlace.Start => bytes.StartsWith(_bytes),
                _ => bytes.SequenceEqual(_bytes),
            };
        }

        char[] chars = ArrayPool<char>.Shared.Rent(bytes.Length);
        bool isFound = IsIn(chars.AsSpan(0, Encoding.UTF8.GetChars(bytes, chars)));
        ArrayPool<char>.Shared.Return(chars);
        return isFound;
    }

    private bool IsIn(ReadOnlySpan<char> text) =>
        _place switch
        {
            TextPlace.Anywhere => text.Contains(_text, _comparison),
            TextPlace.Start => text.StartsWith(_text, _comparison),
            _ => text.Equals(_text, _comparison),
        };
}
