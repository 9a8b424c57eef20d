using Succinct.IO.Internals.Output;
using Succinct.IO.Internals.Spilling;

namespace Succinct.Graphs.Internals.Names;

/// <summary>
/// Numbers names in order of first appearance, as <see cref="NameTable"/> does, where they do not fit the memory.
/// </summary>
/// <remarks>
/// Each name that comes is dealt by its hash to one of several buckets on disk, and the bucket is noted. Each bucket is then numbered
/// alone: in a table if it fits, and else by a sorter of its own. Following the notes meets the buckets' names in their first
/// order again, so nothing is ever sorted.
/// </remarks>
internal sealed class NameSorter : IDisposable
{
    private readonly GraphReadOptions _options;
    private readonly long _memory;
    private readonly string? _folder;
    private readonly int _depth;

    /// <summary>
    /// Odd, and another for each sorter, so that the names of one bucket spread over a table and over further buckets.
    /// </summary>
    private readonly ulong _factor = (2 * (ulong)Random.Shared.NextInt64()) + 1;
    private readonly Bucket[] _buckets;
    private readonly Spool _notes;

    /// <param name="memory">The bytes for a table. The buckets take up to a fifth as many again.</param>
    /// <param name="options">The folder, and whom to tell of memory that is released.</param>
    /// <param name="depth">How many sorters this one works for.</param>
    public NameSorter(long memory, GraphReadOptions options, int depth = 0)
    {
        _memory = memory;
        _options = options;
        string? folder = _folder = options.TempFolder;
        _depth = depth;
        _notes = SmallSpool(folder);

        // Each bucket has three files open, and a process may have as few as 256.
        _buckets =
        [
            .. Enumerable.Range(0, (int)Math.Clamp(memory >> 17, 8, depth == 0 ? 64 : 12)).Select(_ => new Bucket(folder)),
        ];
    }

    /// <summary>The first two names that were found to differ only in letter case or Unicode form.</summary>
    public (byte[] One, byte[] Other)? Twins { get; private set; }

    public void Add(ReadOnlySpan<byte> name)
    {
        // Twins have to meet in one bucket. Deeper down they need not, or a file of nothing else would never be divided.
        ulong hash = NameTable.HashOf(name, folds: _depth < 3);
        int bucket = (int)(((ulong)(uint)((hash * _factor) >> 32) * (uint)_buckets.Length) >> 32);
        _buckets[bucket].Names.WriteText(name);
        _notes.Write((ulong)bucket);
    }

    /// <summary>Numbers the names.</summary>
    /// <param name="table">A table to work in, which is cleared.</param>
    /// <param name="names">Gets each name once, in the order of the numbers.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public void Finish(NameTable table, ByteSink names, CancellationToken cancellationToken)
    {
        foreach (Bucket bucket in _buckets)
        {
            NumberAlone(bucket, table, cancellationToken);
        }

        // A name is new where its number in its bucket is the next one.
        long[] seen = new long[_buckets.Length];
        long count = 0;
        for (_notes.Rewind(); _notes.TryRead(out ulong note);)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (_buckets[note].Numbers.ReadNumber() == seen[note])
            {
                seen[note]++;
                _buckets[note].Firsts.Write((ulong)count++);
                names(_buckets[note].Names.ReadText());
            }
        }

        NameTable.RequireRoom(count);
        int[] translation = new int[seen.Max()];
        Array.ForEach(_buckets, bucket => bucket.Translate(translation));
        _notes.Rewind();
    }

    /// <summary>After <see cref="Finish"/>, gives the number of each name that was added, in turn.</summary>
    public long NextNumber() => _buckets[_notes.ReadNumber()].Numbers.ReadNumber();

    public void Dispose()
    {
        Array.ForEach(_buckets, bucket => bucket.Dispose());
        _notes.Dispose();
    }

    private static Spool SmallSpool(string? folder) => new(folder, blockSize: 1 << 11, memoryBytes: 0);

    /// <summary>Leaves the bucket with each of its names once, and with the number of each that it had.</summary>
    private void NumberAlone(Bucket bucket, NameTable table, CancellationToken cancellationToken)
    {
        using Spool listed = bucket.Names;
        bucket.Names = SmallSpool(_folder);
        if (TryNumberInTable(listed, table, bucket.Numbers, cancellationToken))
        {
            Twins ??= table.Twins;
            table.CopyTo(bucket.Names.WriteText);
        }
        else
        {
            _options.ReportMemoryReleased();
            using var inner = new NameSorter(_memory, _options, _depth + 1);
            long count = 0;
            for (listed.Rewind(); listed.ReadText() is { IsEmpty: false } name; count++)
            {
                inner.Add(name);
            }

            inner.Finish(table, bucket.Names.WriteText, cancellationToken);
            Twins ??= inner.Twins;
            for (bucket.Numbers.Clear(); count > 0; count--)
            {
                bucket.Numbers.Write((ulong)inner.NextNumber());
            }
        }

        bucket.Names.Rewind();
        bucket.Numbers.Rewind();
    }

    private bool TryNumberInTable(Spool listed, NameTable table, Spool numbers, CancellationToken cancellationToken)
    {
        Span<(int Start, int Length)> names = stackalloc (int, int)[128];
        Span<long> found = stackalloc long[names.Length];
        table.Clear();
        for (listed.Rewind(); listed.ReadTexts(names) is > 0 and int count;)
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

    private sealed class Bucket(string? folder) : IDisposable
    {
        public Spool Names { get; set; } = SmallSpool(folder);

        /// <summary>The number of each name that came: at first within the bucket, and in the end among all.</summary>
        public Spool Numbers { get; private set; } = SmallSpool(folder);

        /// <summary>The number among all of each of the bucket's names.</summary>
        public Spool Firsts { get; } = SmallSpool(folder);

        public void Translate(int[] translation)
        {
            Names.Dispose();
            Firsts.Rewind();
            for (int number = 0; Firsts.TryRead(out ulong first); number++)
            {
                translation[number] = (int)first;
            }

            Firsts.Dispose();
            using Spool own = Numbers;
            Numbers = SmallSpool(folder);
            for (own.Rewind(); own.TryRead(out ulong number);)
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
