using System.Globalization;
using System.Text;
using System.Text.Unicode;
using Succinct.Graphs.Internals.Input;
using Succinct.Graphs.Internals.Names;
using Succinct.Graphs.Internals.Sorting;
using Succinct.Graphs.Internals.Tables;

namespace Succinct.Graphs.Internals.EdgeLists;

/// <summary>Gathers an edge list's edges. Ids are integers until one is not; then all, the earlier ones too, are names.</summary>
internal sealed class IdCollector(RowReader rows, GraphReadOptions options, bool isBipartite, List<string> warnings) : IDisposable
{
    /// <summary>Windows-1252 from 0x80 to 0x9F. The rest of it is Latin-1.</summary>
    private const string Windows1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";

    private EdgeSpool _numbers = new(options, options.Weighted);
    private NamedEdges? _named;
    private ISpelling? _names;
    private readonly IntegerIds _integers = new();
    private bool _hasLegacyText;
    private bool _hasPadding;

    public EdgeSpool Edges => _named?.Edges ?? _numbers;

    /// <summary>Whether the first rows have integer ids, so that a name comes as a surprise and 2.0 means 2.</summary>
    public bool ExpectsIntegers { get; init; }

    public bool HasNames => _named is not null;

    /// <summary>Whether plain digits may go to <see cref="Edges"/> directly.</summary>
    public bool TakesPlainIntegers => _named is null && !isBipartite;

    /// <summary>Where names go that need no checks, once the ids are names and none has to be tidied.</summary>
    public NamedEdges? PlainNames => ExpectsIntegers ? null : _named;

    /// <inheritdoc cref="NamedEdges.FirstNamesRecur"/>
    public bool FirstNamesRecur => _named?.FirstNamesRecur == true;

    public void Add(ReadOnlySpan<byte> from, ReadOnlySpan<byte> to, long weight)
    {
        from = Tidy(from);
        to = Tidy(to);
        if (_named is null)
        {
            bool isFromInteger = _integers.TryParse(from, out ulong first);
            if (
                isFromInteger & _integers.TryParse(to, out ulong second)
                && !(isBipartite && (first | second) >= SidedIds.RightSide)
            )
            {
                Edges.Add(first, isBipartite ? second | SidedIds.RightSide : second, weight);
                return;
            }

            SwitchToNames(isFromInteger ? to : from);
        }

        AddNames(from, to, weight);
    }

    /// <summary>Adds a node that may have no edge.</summary>
    public void AddNode(ReadOnlySpan<byte> id)
    {
        Add(id, id, 1);
        Edges.LoneNodes++;
    }

    /// <summary>Ends the gathering. Only then do the edges between names have their numbers.</summary>
    public void Finish(CancellationToken cancellationToken) => _names ??= _named?.Finish(cancellationToken);

    /// <summary>After <see cref="Finish"/>, whether a name has come, given with a character for each byte.</summary>
    public bool Has(string name) => _names?.Find(Encoding.Latin1.GetBytes(name)) is not null;

    /// <summary>Takes other edges between the same ids.</summary>
    public void Replace(EdgeSpool edges)
    {
        Edges.Dispose();
        _numbers = edges;
        _named?.Edges = edges;
    }

    public SortedGraph Sort(bool skipsFirstEdge, CancellationToken cancellationToken)
    {
        Finish(cancellationToken);
        Edges.Rewind();
        _ = skipsFirstEdge && Edges.TryRead(out _, out _, out _);
        if (_named?.Twins is (byte[] one, byte[] other))
        {
            warnings.Add(
                $"{TextBuffer.Quote(one)} and {TextBuffer.Quote(other)} differ only in letter case or Unicode form. "
                    + "Such names stay apart"
            );
        }

        ISpelling spelling = _names ?? (isBipartite ? new SidedIds() : _integers);
        SortedGraph graph = SortedGraph.OfIds(
            Edges,
            _integers.HasHuge && _names is null ? 0 : (ulong)Edges.Least,
            spelling,
            options,
            cancellationToken
        );
        graph.Ids!.HasPadding = _hasPadding;
        return graph;
    }

    public void Dispose()
    {
        _numbers.Dispose();
        _named?.Dispose();
    }

    /// <summary>An id without the blanks and the zeros that exports add, if the ids are integers. Else the id itself.</summary>
    private ReadOnlySpan<byte> Tidy(ReadOnlySpan<byte> id)
    {
        if (!ExpectsIntegers || id.IndexOfAny(" .+"u8) < 0)
        {
            return id;
        }

        ReadOnlySpan<byte> number = id.Trim((byte)' ');
        return !Cells.IsWholeFloat(number, out decimal value)
                ? (number.IsEmpty || number.ContainsAnyExceptInRange((byte)'0', (byte)'9') ? id : number)
            : IntegerIds.IsRounded(number, value)
                ? throw rows.Fault(
                    $"the id {TextBuffer.Quote(id)} was rounded when it was saved as a float. Export the ids as text"
                )
            : Encoding.ASCII.GetBytes(((long)value).ToString(CultureInfo.InvariantCulture));
    }

    private void SwitchToNames(ReadOnlySpan<byte> culprit)
    {
        if (isBipartite)
        {
            throw rows.Fault(
                $"{TextBuffer.Quote(culprit)} is no id of a bipartite list, whose ends each have ids of their own: "
                    + "those are whole numbers below 2^62"
            );
        }

        if (Edges.Count > 0 || ExpectsIntegers || char.IsAsciiDigit((char)culprit[0]))
        {
            warnings.Add(
                $"line {rows.Line}: {TextBuffer.Quote(culprit)} is not a plain 64-bit integer, so all ids are names, "
                    + "in order of first appearance"
            );
        }

        using EdgeSpool integers = Edges;
        _named = new NamedEdges(integers.StartAnother(), options);
        Span<byte> first = stackalloc byte[24],
            second = stackalloc byte[24];
        for (integers.Rewind(); integers.TryRead(out ulong from, out ulong to, out long weight);)
        {
            AddNames(_integers.Spell(from, first), _integers.Spell(to, second), weight);
        }
    }

    private void AddNames(ReadOnlySpan<byte> from, ReadOnlySpan<byte> to, long weight) =>
        _named!.Add(Checked(from), Checked(to), weight);

    private ReadOnlySpan<byte> Checked(ReadOnlySpan<byte> name)
    {
        if (
            name.IndexOfAnyInRange((byte)0, (byte)31) >= 0
            && name.IndexOfAnyInRange((byte)0, (byte)8) + name.IndexOfAnyInRange((byte)10, (byte)31) > -2
        )
        {
            throw rows.Fault($"the id {TextBuffer.Quote(name)} has a control character or a line break: is this a text file?");
        }

        _hasPadding |= name[0] <= ' ' || name[^1] <= ' ';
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
            ? name
            : throw rows.Fault($"the id {TextBuffer.Quote(name)} is longer than the limit of {NameTable.MaxNameBytes} bytes");
    }
}
