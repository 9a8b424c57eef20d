using System.Buffers;
using System.Text;
using System.Text.Unicode;
using Succinct.Internals.Serialization;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>Looks at the different strings of a part before their codes are decoded, and returns whether that was enough.</summary>
internal delegate bool TextPreview(TextTable texts, bool hasNulls);

/// <summary>The strings that the codes of a batch name. Those from a file or a page stay bytes until they are asked for.</summary>
/// <remarks>
/// A string is its UTF-8 and the byte FF. One with a lone surrogate starts with FE, and has three bytes of 7 bits for each char.
/// Binary data is a string of the chars 0 to 255 in memory, and in a file its length and its bytes.
/// </remarks>
internal sealed class TextTable
{
    private const byte Terminator = 0xFF;
    private const byte Escape = 0xFE;

    /// <summary>An entry that no head names but a null.</summary>
    private static readonly string StandIn = new('?', 1);

    private string?[] _texts = [];
    private int[] _ends = [];
    private byte[] _bytes = [];
    private int _length;
    private bool _isBinary;

    public int Count { get; private set; }

    public string this[int code] => _texts[code] ??= _isBinary ? DecodeBinary(BytesOf(code)) : Decode(BytesOf(code)[..^1]);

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

    /// <summary>Writes binary data, and returns how many bytes it took.</summary>
    public static int EncodeBinary(string data, Span<byte> bytes)
    {
        int count = Varint.Write(data.Length, bytes);
        return count + Encoding.Latin1.GetBytes(data, bytes[count..]);
    }

    /// <summary>Reads what <see cref="Encode"/> has written, without its last byte.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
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

    public void Clear()
    {
        _texts.AsSpan(0, Count).Clear();
        Count = 0;
        _length = 0;
        _isBinary = false;
    }

    public int Add(string? text)
    {
        if (Count == _texts.Length)
        {
            Array.Resize(ref _texts, Math.Max(16, 2 * Count));
            Array.Resize(ref _ends, _texts.Length);
        }

        _texts[Count] = text;
        _ends[Count] = _length;
        return Count++;
    }

    /// <summary>Adds a string, or returns false for a null.</summary>
    public bool TryAdd(string? text) => text is not null && Add(text) >= 0;

    public void Replace(Func<string, string> change)
    {
        for (int code = 0; code < Count; code++)
        {
            _texts[code] = change(this[code]);
        }
    }

    public void AddStandIn() => Add(StandIn);

    public bool IsStandIn(int code) => ReferenceEquals(_texts[code], StandIn);

    /// <summary>Room for at least so many bytes of the next string. <see cref="AddEncoded"/> keeps them.</summary>
    public Span<byte> Extend(int count)
    {
        int needed = checked(_length + count + 1);
        return Reserve(needed <= _bytes.Length ? needed : (int)Math.Min(Array.MaxLength, 2L * needed))[_length..];
    }

    public void AddEncoded(int count)
    {
        _length += count + 1;
        Add(null);
    }

    /// <summary>Gives the UTF-8 of a string that has not been made an object yet.</summary>
    public bool TryGetUtf8(int code, out ReadOnlySpan<byte> text)
    {
        bool isBytes = _texts[code] is null && !_isBinary;
        text = isBytes ? BytesOf(code)[..^1] : default;
        return isBytes && text is not [Escape, ..];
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
    public bool TryLoad(int length, int count, bool isBinary)
    {
        Clear();
        _isBinary = isBinary;
        while (Count < count)
        {
            ReadOnlySpan<byte> rest = _bytes.AsSpan(_length..length);
            int size = isBinary ? MeasureBinary(rest) : Measure(rest);
            if (size == 0)
            {
                return false;
            }

            _length += size;
            Add(null);
        }

        return _length == length;
    }

    /// <summary>The bytes of the first string, or 0 if there is none.</summary>
    private static int Measure(ReadOnlySpan<byte> bytes)
    {
        int size = bytes.IndexOf(Terminator);
        return size >= 0 && (bytes[0] == Escape ? size % 3 == 1 : Utf8.IsValid(bytes[..size])) ? size + 1 : 0;
    }

    private static int MeasureBinary(ReadOnlySpan<byte> bytes) =>
        Varint.Read(bytes, out long size) is > 0 and int count && size <= bytes.Length - count ? count + (int)size : 0;

    private static string DecodeBinary(ReadOnlySpan<byte> bytes) => Encoding.Latin1.GetString(bytes[Varint.Read(bytes, out _)..]);

    private ReadOnlySpan<byte> BytesOf(int code) => _bytes.AsSpan((code == 0 ? 0 : _ends[code - 1]).._ends[code]);
}
