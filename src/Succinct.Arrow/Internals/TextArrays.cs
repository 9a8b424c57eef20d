using Apache.Arrow;
using Apache.Arrow.Types;

namespace Succinct.RunLength.Internals;

/// <summary>Makes arrays of strings in bulk: ordinary ones, or codes of one dictionary that all batches have.</summary>
internal sealed class TextArrays
{
    /// <summary>Each batch carries the dictionary, so it has to be small.</summary>
    private const int MostEntries = 1024;
    private const int MostChars = 1 << 16;

    private readonly Dictionary<string, int> _codes = [];
    private readonly ArrowBuffer.Builder<int> _numbers = new();
    private readonly ArrowBuffer.Builder<byte> _bytes = new();

    /// <summary>
    /// Gives each different string a code, if they are few and recur. One that UTF-8 cannot hold is left to be refused.
    /// </summary>
    public bool TryMakeDictionary(IEnumerable<string?> texts)
    {
        (long count, long chars) = (0, 0);
        foreach (string text in texts.OfType<string>())
        {
            count++;
            if (
                _codes.TryAdd(text, _codes.Count)
                && (_codes.Count > MostEntries || (chars += text.Length) > MostChars || text.Any(char.IsSurrogate))
            )
            {
                return false;
            }
        }

        return count > 2 * _codes.Count;
    }

    public IArrowArray Build(IArrowType type, ReadOnlySpan<string?> texts)
    {
        byte[] nulls = new byte[texts.Length];
        Span<int> numbers = _numbers.Resize(texts.Length + 1).Span;
        (int length, numbers[0]) = (0, 0);
        for (int i = 0; i < texts.Length; i++)
        {
            nulls[i] = texts[i] is null ? (byte)1 : (byte)0;
            if (type is DictionaryType)
            {
                numbers[i] = texts[i] is string text ? _codes[text] : 0;
                continue;
            }

            if (texts[i] is string own)
            {
                int most = checked(length + (3 * own.Length));
                length += Codecs.Utf8.GetBytes(own, _bytes.Resize(most).Span[length..]);
            }

            numbers[i + 1] = length;
        }

        int nullCount = nulls.AsSpan().Count((byte)1);
        ArrowBuffer validity = nullCount == 0 ? ArrowBuffer.Empty : LimbArrays.BitsOf<byte>(nulls, 0);
        return type is DictionaryType coded
            ? new DictionaryArray(
                coded,
                new Int32Array(_numbers.Build(), validity, texts.Length, nullCount, 0),
                Build(StringType.Default, [.. _codes.OrderBy(pair => pair.Value).Select(pair => pair.Key)])
            )
            : new StringArray(texts.Length, _numbers.Build(), _bytes.Resize(length).Build(), validity, nullCount);
    }
}
