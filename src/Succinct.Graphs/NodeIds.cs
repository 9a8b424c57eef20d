using System.Text;
using Succinct.Graphs.Internals.Output;
using Succinct.Graphs.Internals.Sorting;
using Succinct.Internals;

namespace Succinct.Graphs;

/// <summary>Spells an id in UTF-8, in the buffer if it is not stored anywhere.</summary>
internal delegate ReadOnlySpan<byte> IdFormatter(ulong id, Span<byte> buffer);

/// <summary>
/// The ids that an edge list gave its nodes. They outlive their node stream. Any number of threads may read them.
/// </summary>
public sealed class NodeIds
{
    private const int BufferBytes = 24;

    private readonly KeySet _keys;
    private readonly ulong _origin;
    private readonly IdFormatter _formatter;

    internal NodeIds(KeySet keys, ulong origin, IdFormatter formatter) =>
        (_keys, _origin, _formatter) = (keys, origin, formatter);

    /// <summary>The number of nodes.</summary>
    public long Count => _keys.Count;

    /// <summary>Whether some name starts or ends with a blank.</summary>
    internal bool HasPadding { get; set; }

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

    internal void Write(long node, TextOutput output, ReadOnlySpan<byte> separator)
    {
        output.Write(Spell(node, stackalloc byte[BufferBytes]));
        output.Write(separator);
    }

    internal bool Is(long node, ReadOnlySpan<byte> id) => Spell(node, stackalloc byte[BufferBytes]).SequenceEqual(id);

    private ReadOnlySpan<byte> Spell(long node, Span<byte> buffer) => _formatter(_keys.KeyOf(node) + _origin, buffer);
}
