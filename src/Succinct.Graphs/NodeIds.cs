using System.Text;
using Succinct.Graphs.Internals.Names;
using Succinct.Graphs.Internals.Sorting;
using Succinct.Internals;
using Succinct.IO.Internals.Output;

namespace Succinct.Graphs;

/// <summary>
/// The ids that an edge list gave its nodes. They outlive their node stream. Any number of threads may read them.
/// </summary>
public sealed class NodeIds
{
    private const int BufferBytes = 24;

    private readonly KeySet _keys;
    private readonly ulong _origin;
    private readonly ISpelling _spelling;

    internal NodeIds(KeySet keys, ulong origin, ISpelling spelling)
    {
        _keys = keys;
        _origin = origin;
        _spelling = spelling;
    }

    /// <summary>The number of nodes.</summary>
    public long Count => _keys.Count;

    /// <summary>Whether some name starts or ends with a blank.</summary>
    internal bool HasPadding { get; set; }

    internal long SizeInBytes => _keys.SizeInBytes + _spelling.SizeInBytes;

    /// <summary>The id of a node, which is counted from 0 in stream order.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such node.</exception>
    public string this[long node]
    {
        get
        {
            Throw.IfNotBelow(node, Count);
            return Encoding.UTF8.GetString(Spell(node, stackalloc byte[BufferBytes]));
        }
    }

    /// <summary>The node that has an id, or -1.</summary>
    /// <remarks>O(1), unless a memory limit has sent the names to disk: then they are searched in order.</remarks>
    public long IndexOf(string id)
    {
        ArgumentNullException.ThrowIfNull(id);
        return Encode(id) is byte[] bytes ? NodeOf(_spelling.Find(bytes)) : -1;
    }

    /// <summary>The node that has an integer id, or -1.</summary>
    public long IndexOf(long id) => IndexOf(id.ToString(System.Globalization.CultureInfo.InvariantCulture));

    /// <summary>Writes one id a line, in stream order. The stream stays open.</summary>
    public void WriteText(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var output = new TextOutput(stream);
        for (long node = 0; node < Count; node++)
        {
            Write(node, output, "\n"u8);
        }

        output.Flush();
    }

    /// <summary>An id in UTF-8, or null if it has a lone surrogate.</summary>
    internal static byte[]? Encode(string id) =>
        Encoding.UTF8.GetBytes(id) is var bytes
        && (bytes.Length == id.Length && Ascii.IsValid(id) || Encoding.UTF8.GetString(bytes) == id)
            ? bytes
            : null;

    /// <summary>The node of each of some ids, or -1.</summary>
    internal long[] FindAll(NameTable wanted) => Array.ConvertAll(_spelling.FindAll(wanted), NodeOf);

    internal void Write(long node, TextOutput output, ReadOnlySpan<byte> separator)
    {
        output.Write(Spell(node, stackalloc byte[BufferBytes]));
        output.Write(separator);
    }

    /// <summary>Writes a line of an id, a tab and a number for each of some consecutive nodes.</summary>
    internal void WriteLines(long node, ReadOnlySpan<int> numbers, TextOutput output)
    {
        Span<byte> buffer = stackalloc byte[BufferBytes];
        Span<long> keys = stackalloc long[256];
        for (int start = 0; start < numbers.Length; start += keys.Length)
        {
            keys = keys[..Math.Min(keys.Length, numbers.Length - start)];
            _keys.CopyKeys(node + start, keys);
            for (int i = 0; i < keys.Length; i++)
            {
                output.Write(_spelling.Spell((ulong)keys[i] + _origin, buffer));
                output.Write("\t"u8);
                output.Write(numbers[start + i], '\n');
            }
        }
    }

    /// <summary>A hash of all ids in their order. It is stored, and so has to stay as it is.</summary>
    internal long Fingerprint()
    {
        Span<byte> buffer = stackalloc byte[BufferBytes];
        ulong hash = 0xCBF29CE484222325;
        for (long node = 0; node < Count; node++)
        {
            foreach (byte code in Spell(node, buffer))
            {
                hash = (hash ^ code) * 0x100000001B3;
            }

            hash = (hash ^ '\n') * 0x100000001B3;
        }

        return (long)hash;
    }

    internal bool Is(long node, ReadOnlySpan<byte> id) => Spell(node, stackalloc byte[BufferBytes]).SequenceEqual(id);

    private long NodeOf(ulong? id) => id is ulong known && _keys.Contains(known - _origin) ? _keys.NodeOf(known - _origin) : -1;

    private ReadOnlySpan<byte> Spell(long node, Span<byte> buffer) => _spelling.Spell(_keys.KeyOf(node) + _origin, buffer);
}
