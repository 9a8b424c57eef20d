using System.Buffers.Text;
using System.Text;
using System.Text.Unicode;
using Succinct.Graphs.Internals.Input;
using Succinct.Graphs.Internals.Sorting;

namespace Succinct.Graphs.Internals.EdgeLists;

/// <summary>Gathers an edge list's edges. Ids are integers until one is not; then all, the earlier ones too, are names.</summary>
internal sealed class IdCollector(RowReader rows, GraphReadOptions options, bool isBipartite, List<string> warnings) : IDisposable
{
    /// <summary>Marks the ids of a bipartite list's second column.</summary>
    private const ulong RightSide = 1UL << 62;

    /// <summary>Windows-1252 from 0x80 to 0x9F. The rest of it is Latin-1.</summary>
    private const string Windows1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";

    private NameTable? _names;
    private bool _hasNegative;
    private bool _hasHuge;
    private bool _hasLegacyText;

    public EdgeSpool Edges { get; private set; } = new(options, options.Weighted);

    /// <summary>Whether a name would come as a surprise even in the first row.</summary>
    public bool ExpectsIntegers { get; init; }

    public bool HasNames => _names is not null;

    /// <summary>Whether plain digits may go to <see cref="Edges"/> directly.</summary>
    public bool TakesPlainIntegers => _names is null && !isBipartite;

    /// <summary>Whether a name of the first edge is in another one too.</summary>
    public bool FirstNamesRecur { get; private set; }

    public void Add(ReadOnlySpan<byte> from, ReadOnlySpan<byte> to, long weight)
    {
        if (_names is null)
        {
            bool isFromInteger = TryParse(from, out ulong first);
            if (isFromInteger & TryParse(to, out ulong second) && !(isBipartite && (first | second) >= RightSide))
            {
                Edges.Add(first, isBipartite ? second | RightSide : second, weight);
                return;
            }

            SwitchToNames(isFromInteger ? to : from);
        }

        AddNames(from, to, weight);
    }

    public SortedGraph Sort(bool skipsFirstEdge, CancellationToken cancellationToken)
    {
        Edges.Rewind();
        _ = skipsFirstEdge && Edges.TryRead(out _, out _, out _);
        NameTable? names = _names;
        IdFormatter formatter =
            names is not null ? (id, _) => names[(long)id]
            : isBipartite ? SpellSided
            : _hasHuge ? SpellUnsigned
            : SpellSigned;
        return SortedGraph.OfIds(
            Edges,
            _hasHuge && names is null ? 0 : (ulong)Edges.Least,
            formatter,
            options,
            cancellationToken
        );
    }

    public void Dispose() => Edges.Dispose();

    private static ReadOnlySpan<byte> SpellSigned(ulong id, Span<byte> buffer) =>
        Utf8Formatter.TryFormat((long)id, buffer, out int length) ? buffer[..length] : default;

    private static ReadOnlySpan<byte> SpellUnsigned(ulong id, Span<byte> buffer) =>
        Utf8Formatter.TryFormat(id, buffer, out int length) ? buffer[..length] : default;

    private static ReadOnlySpan<byte> SpellSided(ulong id, Span<byte> buffer)
    {
        buffer[0] = (byte)(id >= RightSide ? 'R' : 'L');
        return buffer[..(1 + SpellUnsigned(id & (RightSide - 1), buffer[1..]).Length)];
    }

    /// <summary>
    /// Takes only what would be spelt the same way again: 007 is a name. Negative ids and ids from 2^63 up exclude each
    /// other.
    /// </summary>
    private bool TryParse(ReadOnlySpan<byte> text, out ulong id)
    {
        id = 0;
        if (
            text is [(byte)'-', > (byte)'0', ..]
            && !_hasHuge
            && Utf8Parser.TryParse(text, out long negative, out int length)
            && length == text.Length
        )
        {
            id = (ulong)negative;
            return _hasNegative = true;
        }

        bool isInteger =
            text is [_] or [> (byte)'0', ..]
            && Utf8Parser.TryParse(text, out id, out length)
            && length == text.Length
            && !(_hasNegative && id > long.MaxValue);
        _hasHuge |= isInteger && id > long.MaxValue;
        return isInteger;
    }

    private void SwitchToNames(ReadOnlySpan<byte> culprit)
    {
        if (isBipartite)
        {
            throw rows.Fault(
                $"{TextBuffer.Quote(culprit)} is no id of a bipartite KONECT list: those are whole numbers below 2^62"
            );
        }

        if (Edges.Count > 0 || ExpectsIntegers || char.IsAsciiDigit((char)culprit[0]))
        {
            warnings.Add(
                $"line {rows.Line}: {TextBuffer.Quote(culprit)} is not a plain 64-bit integer, so all ids are names, in order of first appearance"
            );
        }

        using EdgeSpool integers = Edges;
        (Edges, _names) = (new EdgeSpool(options, options.Weighted), new NameTable());
        IdFormatter spell = _hasHuge ? SpellUnsigned : SpellSigned;
        Span<byte> first = stackalloc byte[24],
            second = stackalloc byte[24];
        for (integers.Rewind(); integers.TryRead(out ulong from, out ulong to, out long weight);)
        {
            AddNames(spell(from, first), spell(to, second), weight);
        }
    }

    private void AddNames(ReadOnlySpan<byte> from, ReadOnlySpan<byte> to, long weight)
    {
        (long first, long second) = (Intern(from), Intern(to));
        FirstNamesRecur |= Edges.Count > 0 && Math.Min(first, second) < 2;
        Edges.Add((ulong)first, (ulong)second, weight);
    }

    private long Intern(ReadOnlySpan<byte> name)
    {
        if (
            name.IndexOfAnyInRange((byte)0, (byte)31) >= 0
            && name.IndexOfAnyInRange((byte)0, (byte)8) + name.IndexOfAnyInRange((byte)10, (byte)31) > -2
        )
        {
            throw rows.Fault($"the id {TextBuffer.Quote(name)} has a control character or a line break: is this a text file?");
        }

        if (!Utf8.IsValid(name))
        {
            if (!_hasLegacyText)
            {
                warnings.Add(
                    $"line {rows.Line}: a name is not UTF-8, so such names are read as Windows-1252 and written as UTF-8"
                );
                _hasLegacyText = true;
            }

            name = Encoding.UTF8.GetBytes([
                .. name.ToArray().Select(code => code is >= 0x80 and < 0xA0 ? Windows1252[code - 0x80] : (char)code),
            ]);
        }

        return name.Length <= NameTable.MaxNameBytes
            ? _names!.Intern(name)
            : throw rows.Fault($"the id {TextBuffer.Quote(name)} is longer than the limit of {NameTable.MaxNameBytes} bytes");
    }
}
