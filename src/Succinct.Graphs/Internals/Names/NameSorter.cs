using Succinct.Graphs.Internals.External;
using Succinct.Graphs.Internals.Output;

namespace Succinct.Graphs.Internals.Names;

/// <summary>
/// Numbers names in order of first appearance, as <see cref="NameTable"/> does, where they do not fit the memory.
/// </summary>
/// <remarks>
/// Each name that comes is dealt by its hash to one of several piles on disk, and the pile is noted. Each pile is then numbered
/// alone: in a table if it fits, and else by a sorter of its own. Following the notes meets the piles' names in their first
/// order again, so nothing is ever sorted.
/// </remarks>
internal sealed class NameSorter : IDisposable
{
    private const int SpoolBytes = 1 << 12;

    private readonly GraphReadOptions _options;
    private readonly long _memory;
    private readonly string? _folder;
    private readonly int _depth;

    /// <summary>
    /// Odd, and another for each sorter, so that the names of one pile spread over a table and over further piles.
    /// </summary>
    private readonly ulong _factor = (2 * (ulong)Random.Shared.NextInt64()) + 1;
    private readonly Pile[] _piles;
    private readonly Spool _notes;

    /// <param name="memory">The bytes for a table. The piles take up to a fifth as many again.</param>
    /// <param name="options">The folder, and whom to tell of memory that is released.</param>
    /// <param name="depth">How many sorters this one works for.</param>
    public NameSorter(long memory, GraphReadOptions options, int depth = 0)
    {
        _memory = memory;
        _options = options;
        string? folder = _folder = options.TempFolder;
        _depth = depth;
        _notes = new Spool(folder, SpoolBytes);

        // Each pile has three files open, and a process may have as few as 256.
        _piles = [.. Enumerable.Range(0, (int)Math.Clamp(memory >> 17, 8, depth == 0 ? 64 : 12)).Select(_ => new Pile(folder))];
    }

    /// <summary>The first two names that were found to differ only in letter case or Unicode form.</summary>
    public (byte[] One, byte[] Other)? Twins { get; private set; }

    public void Add(ReadOnlySpan<byte> name)
    {
        // Twins have to meet in one pile. Deeper down they need not, or a file of nothing else would never be divided.
        ulong hash = NameTable.HashOf(name, folds: _depth < 3);
        int pile = (int)(((ulong)(uint)((hash * _factor) >> 32) * (uint)_piles.Length) >> 32);
        _piles[pile].Names.Add(name);
        _notes.Write((ulong)pile);
    }

    /// <summary>Numbers the names.</summary>
    /// <param name="table">A table to work in, which is cleared.</param>
    /// <param name="names">Gets each name once, in the order of the numbers.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public void Finish(NameTable table, ByteSink names, CancellationToken cancellationToken)
    {
        foreach (Pile pile in _piles)
        {
            NumberAlone(pile, table, cancellationToken);
        }

        // A name is new where its number in its pile is the next one.
        long[] seen = new long[_piles.Length];
        long count = 0;
        for (_notes.Rewind(); _notes.TryRead(out ulong note, out _);)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (_piles[note].Numbers.ReadNumber() == seen[note])
            {
                seen[note]++;
                _piles[note].Firsts.Write((ulong)count++);
                names(_piles[note].Names.Read());
            }
        }

        NameTable.RequireRoom(count);
        int[] translation = new int[seen.Max()];
        Array.ForEach(_piles, pile => pile.Translate(translation));
        _notes.Rewind();
    }

    /// <summary>After <see cref="Finish"/>, gives the number of each name that was added, in turn.</summary>
    public long NextNumber() => _piles[_notes.ReadNumber()].Numbers.ReadNumber();

    public void Dispose()
    {
        Array.ForEach(_piles, pile => pile.Dispose());
        _notes.Dispose();
    }

    /// <summary>Leaves the pile with each of its names once, and with the number of each that it had.</summary>
    private void NumberAlone(Pile pile, NameTable table, CancellationToken cancellationToken)
    {
        using NameSpool listed = pile.Names;
        pile.Names = new NameSpool(_folder);
        if (TryNumberInTable(listed, table, pile.Numbers, cancellationToken))
        {
            Twins ??= table.Twins;
            table.CopyTo(pile.Names.Add);
        }
        else
        {
            _options.ReportMemoryReleased();
            using var inner = new NameSorter(_memory, _options, _depth + 1);
            long count = 0;
            for (listed.Rewind(); listed.Read() is { IsEmpty: false } name; count++)
            {
                inner.Add(name);
            }

            inner.Finish(table, pile.Names.Add, cancellationToken);
            Twins ??= inner.Twins;
            for (pile.Numbers.Clear(); count > 0; count--)
            {
                pile.Numbers.Write((ulong)inner.NextNumber());
            }
        }

        pile.Names.Rewind();
        pile.Numbers.Rewind();
    }

    private bool TryNumberInTable(NameSpool listed, NameTable table, Spool numbers, CancellationToken cancellationToken)
    {
        Span<(int Start, int Length)> names = stackalloc (int, int)[128];
        Span<long> found = stackalloc long[names.Length];
        table.Clear();
        for (listed.Rewind(); listed.Read(names) is > 0 and int count;)
        {
            cancellationToken.ThrowIfCancellationRequested();

            // A single name always fits, which ends the dividing.
            if (table.Count > 1 && !table.HasRoomWithin(_memory, count, listed.Text.Length))
            {
                return false;
            }

            table.LookUp(listed.Text, names[..count], found);
            table.Intern(listed.Text, names[..count], found);
            foreach (long number in found[..count])
            {
                numbers.Write((ulong)number);
            }
        }

        return true;
    }

    private sealed class Pile(string? folder) : IDisposable
    {
        public NameSpool Names { get; set; } = new(folder);

        /// <summary>The number of each name that came: at first within the pile, and in the end among all.</summary>
        public Spool Numbers { get; private set; } = new(folder, SpoolBytes);

        /// <summary>The number among all of each of the pile's names.</summary>
        public Spool Firsts { get; } = new(folder, SpoolBytes);

        public void Translate(int[] translation)
        {
            Names.Dispose();
            Firsts.Rewind();
            for (int number = 0; Firsts.TryRead(out ulong first, out _); number++)
            {
                translation[number] = (int)first;
            }

            Firsts.Dispose();
            using Spool own = Numbers;
            Numbers = new Spool(folder, SpoolBytes);
            for (own.Rewind(); own.TryRead(out ulong number, out _);)
            {
                Numbers.Write((ulong)translation[number]);
            }

            Numbers.Rewind();
        }

        public void Dispose()
        {
            Names.Dispose();
            Numbers.Dispose();
            Firsts.Dispose();
        }
    }
}
