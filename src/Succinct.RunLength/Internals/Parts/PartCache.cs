using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Parts;

/// <summary>
/// What all views of one file or log have read lately. Its size is bounded, and its memory is used again. Thread-safe.
/// </summary>
/// <param name="fieldCount">The fields of an element.</param>
internal sealed class PartCache(int fieldCount)
{
    /// <summary>The entries of an index that are read at once. They are few, since a query may skip most parts.</summary>
    public const int PageEntries = 16;

    private const int PageCount = 256;
    private const int DirectoryCount = 1024;

    /// <summary>The decoded chunks of one field that are kept.</summary>
    private readonly int _chunksPerField = Math.Max(3, 8 / fieldCount);
    private readonly int _mostChunks = Math.Max(64, 3 * fieldCount);
    private readonly List<Chunk> _chunks = [];
    private readonly IndexPage?[] _pages = new IndexPage?[PageCount];
    private DirectorySlot[] _directories = new DirectorySlot[1];
    private long _clock;
    private bool _isClosed;

    /// <summary>Guards all but the batch of a pinned chunk.</summary>
    public object Gate { get; } = new();

    /// <summary>From now on every read of a saved vector throws.</summary>
    public void Close() => _isClosed = true;

    /// <summary>Pins the chunk of a field that holds a position, if it is here.</summary>
    public Chunk? Find(FieldBinding binding, long position)
    {
        lock (Gate)
        {
            RequireOpen();
            foreach (Chunk chunk in _chunks)
            {
                if (chunk.Binding == binding && chunk.IsFilled && position >= chunk.Batch.Start && position < chunk.Batch.End)
                {
                    return chunk.Pin(++_clock);
                }
            }

            return null;
        }
    }

    /// <summary>Pins a chunk that nobody else reads, to be filled: as a rule the field's oldest.</summary>
    public Chunk Reserve(FieldBinding binding)
    {
        lock (Gate)
        {
            (Chunk? ofField, Chunk? ofAny, int count) = (null, null, 0);
            foreach (Chunk chunk in _chunks)
            {
                bool isOwn = ReferenceEquals(chunk.Binding.Wanted, binding.Wanted);
                count += isOwn ? 1 : 0;
                ofField = isOwn && chunk.IsOlderThan(ofField) ? chunk : ofField;
                ofAny = chunk.IsOlderThan(ofAny) ? chunk : ofAny;
            }

            Chunk? free =
                count >= _chunksPerField ? ofField
                : _chunks.Count >= _mostChunks ? ofAny
                : null;
            if (free is null)
            {
                _chunks.Add(free = new Chunk { Binding = binding });
            }

            (free.Binding, free.IsFilled) = (binding, false);
            return free.Pin(++_clock);
        }
    }

    /// <summary>The page that is to hold some entries. It has none if it held others.</summary>
    public IndexPage PageFor(PartFile file, long number)
    {
        IndexPage page = _pages[(file.GetHashCode() + number) & (PageCount - 1)] ??= new();
        (page.Count, page.File, page.Number) = (page.File == file && page.Number == number ? page.Count : 0, file, number);
        return page;
    }

    public ref DirectorySlot SlotFor(PartFile file, long number)
    {
        RequireOpen();
        if (
            _directories.Length == 1
            && _directories[0].File is not null
            && (_directories[0].File, _directories[0].Number) != (file, number)
        )
        {
            _directories = new DirectorySlot[DirectoryCount];
        }

        // Neighbouring files take neighbouring slots where their parts have 8,192 elements, as those of records with a clock do.
        return ref _directories[((file.Start.Position >> 13) + number) & (_directories.Length - 1)];
    }

    private void RequireOpen() => ObjectDisposedException.ThrowIf(_isClosed, typeof(RunLengthFile<>));

    internal struct DirectorySlot
    {
        public PartFile? File;
        public long Number;
        public PartDirectory? Directory;
    }

    internal sealed class IndexPage
    {
        public byte[] Bytes { get; } = new byte[16 * PageEntries];

        public PartFile? File { get; set; }

        public long Number { get; set; }

        public int Count { get; set; }
    }

    /// <summary>One field of one part, decoded. Disposing of it takes one pin off.</summary>
    internal sealed class Chunk : IDisposable
    {
        private int _pins;
        private long _lastUse;
        private volatile bool _isFilled;

        public required FieldBinding Binding { get; set; }

        public RunBatch Batch { get; } = new();

        public bool IsFilled
        {
            get => _isFilled;
            set => _isFilled = value;
        }

        public bool IsOlderThan(Chunk? other) => Volatile.Read(ref _pins) == 0 && (other is null || _lastUse < other._lastUse);

        public Chunk Pin(long time)
        {
            Interlocked.Increment(ref _pins);
            _lastUse = time;
            return this;
        }

        public void Dispose() => Interlocked.Decrement(ref _pins);
    }
}
