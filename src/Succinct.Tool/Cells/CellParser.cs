namespace Succinct.Tool.Cells;

internal delegate bool TryParse<T>(ReadOnlySpan<char> text, out T value);

/// <summary>Reads cells as one type, in one convention. For one thread.</summary>
internal abstract class CellParser(Convention convention)
{
    public abstract Type Type { get; }

    public Convention Convention => convention;

    /// <summary>Whether a cell stands for no value, in a column that is not text.</summary>
    public static bool IsMissing(ReadOnlySpan<char> text) =>
        text is "" or "NA" or "N/A" or "n/a" or "#N/A" or "NULL" or "null" or "\\N";

    /// <summary>An array that a table's writer takes.</summary>
    public abstract Array CreateColumn(int length);

    public abstract bool Accepts(ReadOnlySpan<char> text);

    /// <summary>Puts a cell's value into a row of a column, unless it has none of this type.</summary>
    public abstract bool TryRead(ReadOnlySpan<char> text, Array column, int row);

    /// <summary>A cell's value, or null if it has none of this type.</summary>
    public abstract object? Box(ReadOnlySpan<char> text);
}

internal sealed class StructParser<T>(TryParse<T> parse, Convention convention = Convention.None) : CellParser(convention)
    where T : struct
{
    public override Type Type => typeof(T);

    public override Array CreateColumn(int length) => new T?[length];

    public override bool Accepts(ReadOnlySpan<char> text) => parse(text, out _);

    public override bool TryRead(ReadOnlySpan<char> text, Array column, int row)
    {
        bool isRead = parse(text, out T value);
        ((T?[])column)[row] = value;
        return isRead;
    }

    public override object? Box(ReadOnlySpan<char> text) => parse(text, out T value) ? value : null;
}

/// <summary>Keeps cells as they are. One that recurs gets the same string, which spares the garbage collector.</summary>
internal sealed class TextParser() : CellParser(Convention.None)
{
    /// <summary>Longer strings would hold on to much memory.</summary>
    private const int MostKeptChars = 2048;

    private readonly string?[] _recent = new string?[1024];

    public override Type Type => typeof(string);

    public override Array CreateColumn(int length) => new string?[length];

    public override bool Accepts(ReadOnlySpan<char> text) => true;

    public override bool TryRead(ReadOnlySpan<char> text, Array column, int row)
    {
        ((string?[])column)[row] = Box(text);
        return true;
    }

    public override string Box(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty || text.Length > MostKeptChars)
        {
            return text.ToString();
        }

        int hash = text.Length;
        foreach (char letter in text[Math.Max(0, text.Length - 8)..])
        {
            hash = (31 * hash) + letter;
        }

        ref string? recent = ref _recent[hash & (_recent.Length - 1)];
        return text.SequenceEqual(recent) ? recent! : recent = text.ToString();
    }
}

internal sealed class Base64Parser() : CellParser(Convention.None)
{
    public override Type Type => typeof(byte[]);

    public override Array CreateColumn(int length) => new byte[]?[length];

    public override bool Accepts(ReadOnlySpan<char> text) => Box(text) is not null;

    public override bool TryRead(ReadOnlySpan<char> text, Array column, int row) =>
        (((byte[]?[])column)[row] = Box(text)) is not null;

    public override byte[]? Box(ReadOnlySpan<char> text)
    {
        byte[] bytes = new byte[text.Length];
        return Convert.TryFromBase64Chars(text, bytes, out int count) ? bytes[..count] : null;
    }
}
