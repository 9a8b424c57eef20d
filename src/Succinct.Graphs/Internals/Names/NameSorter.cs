using Succinct.Graphs.Internals.External;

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

    private readonly long _memory;
    private readonly string? _folder;
    private readonly int _depth;
    private readonly Pile[] _piles;
    private readonly Spool _notes;

    /// <param name="memory">The bytes for a table, and half as many again for the piles.</param>
    /// <param name="folder">Where the files go.</param>
    /// <param name="depth">How many sorters this one works for.</param>
    public NameSorter(long memory, string? folder, int depth = 0)
    {
        _memory = memory;
        _folder = folder;
        _depth = depth;
        _notes = new Spool(folder, SpoolBytes);

        // Each pile has three files open, and a process may have as few as 256.
        _piles = [.. Enumerable.Range(0, (int)Math.Clamp(memory >> 17, 8, depth == 0 ? 48 : 12)).Select(_ => new Pile(folder))];
    }

    /// <summary>The first two names that were found to differ only in letter case or Unicode form.</summary>
    public (byte[] One, byte[] Other)? Twins { get; private set; }

    public void Add(ReadOnlySpan<byte> name)
    {
        // Twins have to meet in one pile. Deeper down they need not, or a file of nothing else would never be divided.
        int pile = (int)((uint)HashCode.Combine(NameTable.HashOf(name, folds: _depth < 3), _depth) % (uint)_piles.Length);
        _piles[pile].Names.Add(name);
        _notes.Write((ulong)pile);
    }

    /// <summary>Numbers the names, and returns each of them once, in that order.</summary>
    /// <param name="table">A table to work in, which is cleared.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public NameFile Finish(NameTable table, CancellationToken cancellationToken)
    {
        foreach (Pile pile in _piles)
        {
            NumberAlone(pile, table, cancellationToken);
        }

        var names = new NameFile(_folder);
        long[] seen = new long[_piles.Length];
        try
        {
            // A name is new where its number in its pile is the next one.
            for (_notes.Rewind(); _notes.TryRead(out ulong note, out _); )
            {
                cancellationToken.ThrowIfCancellationRequested();
                if (_piles[note].Numbers.ReadNumber() == seen[note])
                {
                    _piles[note].Firsts.Write((ulong)names.Count);
                    names.Add(_piles[note].Names.Spell((ulong)seen[note]++, default));
                }
            }

            NameTable.RequireRoom(names.Count);
            int[] translation = new int[seen.Max()];
            Array.ForEach(_piles, pile => pile.Translate(translation));
            _notes.Rewind();
            return names.Seal();
        }
        catch
        {
            names.Dispose();
            throw;
        }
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
        using NameFile listed = pile.Names.Seal();
        table.Clear();
        ulong next = 0;
        for (
            ;
            next < (ulong)listed.Count && (next == 0 || table.HasRoomWithin(_memory, 1, listed.Spell(next, default).Length));
            next++
        )
        {
            pile.Numbers.Write((ulong)table.Intern(listed.Spell(next, default)));
        }

        cancellationToken.ThrowIfCancellationRequested();
        if (next == (ulong)listed.Count)
        {
            Twins ??= table.Twins;
            pile.Names = table.ToFile(_folder);
        }
        else
        {
            MemoryLimits.Reclaim(_memory);
            using var inner = new NameSorter(_memory, _folder, _depth + 1);
            for (next = 0; next < (ulong)listed.Count; next++)
            {
                inner.Add(listed.Spell(next, default));
            }

            pile.Names = inner.Finish(table, cancellationToken);
            Twins ??= inner.Twins;
            pile.Numbers.Clear();
            for (next = 0; next < (ulong)listed.Count; next++)
            {
                pile.Numbers.Write((ulong)inner.NextNumber());
            }
        }

        pile.Names.HasOneReader = true;
        pile.Numbers.Rewind();
    }

    private sealed class Pile(string? folder) : IDisposable
    {
        public NameFile Names { get; set; } = new(folder) { HasOneReader = true };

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
            for (own.Rewind(); own.TryRead(out ulong number, out _); )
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
