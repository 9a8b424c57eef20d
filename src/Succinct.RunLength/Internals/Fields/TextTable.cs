using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>Looks at the different strings of a part before their codes are decoded, and returns whether that was enough.</summary>
internal delegate bool TextPreview(TextTable texts, bool hasNulls);

/// <summary>The strings that the codes of a batch name. Those read from a file stay bytes until they are asked for.</summary>
/// <remarks>
/// A string is its UTF-8 and the byte FF. One with a lone surrogate starts with FE, and has three bytes of 7 bits for each char.
/// </remarks>
internal sealed class TextTable
{
    private const byte Terminator = 0xFF;
    private const byte Escape = 0xFE;

    /// <summary>An entry that no head names but a null.</summary>
    public static readonly string StandIn = new('?', 1);

    private string?[] _texts = [];
    private int[] _ends = [];
    private byte[] _bytes = [];

    public int Count { get; private set; }

    public string this[int code] => _texts[code] ??= Decode(BytesOf(code));

    /// <summary>At most what <see cref="Encode"/> writes.</summary>
    public static long SizeOf(string text) =>
        text.Length > int.MaxValue / 4 || text.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF')
            ? (3L * text.Length) + 2
            : Encoding.UTF8.GetByteCount(text) + 1;

    /// <summary>Writes a string, and returns how many bytes it took.</summary>
    public static int Encode(string text, Span<byte> bytes)
    {
        if (Utf8.FromUtf16(text, bytes, out _, out int count, replaceInvalidSequences: false) != OperationStatus.Done)
        {
            (bytes[0], count) = (Escape, 1);
            foreach (char unit in text)
            {
                (bytes[count], bytes[count + 1], bytes[count + 2]) = (
                    (byte)(unit & 0x7F),
                    (byte)((unit >> 7) & 0x7F),
                    (byte)(unit >> 14)
                );
                count += 3;
            }
        }

        bytes[count] = Terminator;
        return count + 1;
    }

    public void Clear()
    {
        _texts.AsSpan(0, Count).Clear();
        Count = 0;
    }

    public int Add(string? text)
    {
        if (Count == _texts.Length)
        {
            Array.Resize(ref _texts, Math.Max(16, 2 * Count));
        }

        _texts[Count] = text;
        return Count++;
    }

    /// <summary>Room for at least so many encoded bytes. Those already there are kept.</summary>
    public Span<byte> Reserve(int count)
    {
        if (count > _bytes.Length)
        {
            Array.Resize(ref _bytes, count);
        }

        return _bytes;
    }

    /// <summary>Takes the first reserved bytes for so many strings, and says whether that is what they are.</summary>
    public bool TryLoad(int length, int count)
    {
        Clear();
        _ends = _ends.Length < count ? new int[Math.Max(count, 2 * _ends.Length)] : _ends;
        int start = 0;
        while (Count < count && _bytes.AsSpan(start..length).IndexOf(Terminator) is >= 0 and int size)
        {
            ReadOnlySpan<byte> own = _bytes.AsSpan(start, size);
            if (own is [Escape, ..] ? size % 3 != 1 : !Utf8.IsValid(own))
            {
                return false;
            }

            _ends[Add(null)] = start += size + 1;
        }

        return Count == count && start == length;
    }

    private static string Decode(ReadOnlySpan<byte> bytes)
    {
        if (bytes is not [Escape, ..])
        {
            return Encoding.UTF8.GetString(bytes);
        }

        char[] units = new char[bytes.Length / 3];
        for (int i = 0; i < units.Length; i++)
        {
            units[i] = (char)(bytes[(3 * i) + 1] | (bytes[(3 * i) + 2] << 7) | (bytes[(3 * i) + 3] << 14));
        }

        return new string(units);
    }

    private ReadOnlySpan<byte> BytesOf(int code) => _bytes.AsSpan((code == 0 ? 0 : _ends[code - 1])..(_ends[code] - 1));
}
