using System.Runtime.InteropServices;
using Succinct.Graphs.Internals.Names;
using Succinct.Graphs.Internals.Sorting;

namespace Succinct.Graphs.Internals.EdgeLists;

/// <summary>Turns edges between names into edges between their numbers, within a memory limit if there is one.</summary>
internal sealed class NamedEdges(EdgeSpool edges, GraphReadOptions options) : IDisposable
{
    /// <summary>Under a limit, names that take more leave the memory to the phases that follow.</summary>
    private const int FewBytes = 1 << 19;

    private readonly long _memory = options.NameBytes;
    private NameTable? _table = new(options.ReportMemoryReleased);

    /// <summary>Once the table is full, it takes all names. The later edges then wait in the spool without their ends.</summary>
    private NameSorter? _sorter;
    private long _numberedEdges;
    private long _numberedNames;

    public EdgeSpool Edges { get; set; } = edges;

    /// <summary>Whether a name of the first edge is in another one too. It is known after <see cref="Finish"/>.</summary>
    public bool FirstNamesRecur { get; private set; }

    /// <inheritdoc cref="NameTable.Twins"/>
    public (byte[] One, byte[] Other)? Twins { get; private set; }

    public void Add(ReadOnlySpan<byte> from, ReadOnlySpan<byte> to, long weight)
    {
        if (HasRoom(2, from.Length + to.Length))
        {
            Add(_table!.Intern(from), _table.Intern(to), weight);
            return;
        }

        NameSorter sorter = _sorter ?? StartSorter();
        sorter.Add(from);
        sorter.Add(to);
        Edges.Add(0, 0, weight);
    }

    /// <inheritdoc cref="NameTable.LookUp"/>
    public void LookUp(ReadOnlySpan<byte> text, ReadOnlySpan<(int Start, int Length)> names, Span<long> numbers)
    {
        if (_sorter is null)
        {
            _table!.LookUp(text, names, numbers);
        }
    }

    /// <summary>Adds unweighted edges, each as two names within a text, after <see cref="LookUp"/>.</summary>
    public void Add(ReadOnlySpan<byte> text, ReadOnlySpan<(int Start, int Length)> names, Span<long> numbers)
    {
        if (!HasRoom(names.Length, names[^1].Start + names[^1].Length - names[0].Start))
        {
            for (int i = 0; i < names.Length; i += 2)
            {
                Add(text.Slice(names[i].Start, names[i].Length), text.Slice(names[i + 1].Start, names[i + 1].Length), 1);
            }

            return;
        }

        _table!.Intern(text, names, numbers);
        for (int i = 0; i < numbers.Length && !FirstNamesRecur; i += 2)
        {
            NoteEdge(Edges.Count + (i / 2), numbers[i], numbers[i + 1]);
        }

        Edges.Add(MemoryMarshal.Cast<long, ulong>(numbers));
    }

    /// <summary>Completes <see cref="Edges"/>, and returns the names.</summary>
    public ISpelling Finish(CancellationToken cancellationToken)
    {
        ISpelling names =
            _sorter is not null ? Renumber(_sorter, cancellationToken)
            : options.MemoryLimit is not null && _table!.SizeInBytes > FewBytes ? NameFile.Of(_table.CopyTo, options.TempFolder)
            : _table!;
        Twins ??= _table!.Twins;
        _table = null;
        return names;
    }

    public void Dispose()
    {
        Edges.Dispose();
        _sorter?.Dispose();
    }

    private void Add(long from, long to, long weight)
    {
        NoteEdge(Edges.Count, from, to);
        Edges.Add((ulong)from, (ulong)to, weight);
    }

    private void NoteEdge(long number, long from, long to) =>
        FirstNamesRecur |= number > 0 && Math.Min(from, to) < 2 && (from, to) != (0, 1);

    private bool HasRoom(int names, long bytes) => _sorter is null && _table!.HasRoomWithin(_memory, names, bytes);

    private NameSorter StartSorter()
    {
        _sorter = new NameSorter(_memory, options);
        _numberedEdges = Edges.Count;
        _numberedNames = _table!.Count;
        Twins = _table.Twins;
        _table.CopyTo(_sorter.Add);
        return _sorter;
    }

    private NameFile Renumber(NameSorter sorter, CancellationToken cancellationToken)
    {
        NameFile names = NameFile.Of(sink => sorter.Finish(_table!, sink, cancellationToken), options.TempFolder);
        Twins ??= sorter.Twins;
        for (long number = 0; number < _numberedNames; number++)
        {
            sorter.NextNumber();
        }

        using EdgeSpool listed = Edges;
        Edges = listed.StartAnother();
        for (listed.Rewind(); listed.TryRead(out ulong from, out ulong to, out long weight);)
        {
            if (Edges.Count < _numberedEdges)
            {
                Edges.Add(from, to, weight);
            }
            else
            {
                Add(sorter.NextNumber(), sorter.NextNumber(), weight);
            }
        }

        sorter.Dispose();
        _sorter = null;
        return names;
    }
}
