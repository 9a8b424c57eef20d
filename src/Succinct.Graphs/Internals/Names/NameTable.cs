using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Internals.Storage;
using Succinct.IO.Internals.Output;

namespace Succinct.Graphs.Internals.Names;

/// <summary>Numbers names in order of first appearance. It holds their bytes, and some 30 more a name.</summary>
/// <param name="onMemoryReleased">Is called when many slots have been outgrown.</param>
internal sealed class NameTable(Action? onMemoryReleased = null) : ISpelling
{
    public const int MaxNameBytes = (1 << 15) - 1;

    private const int MaxCount = 1 << 29;
    private const int PageBits = 16;

    /// <summary>
    /// A name lies in a page as <c>| number (4) | length (2) | bytes |</c>, so that one cache miss finds all three.
    /// </summary>
    private const int EntryHeader = 6;

    /// <summary>Entries start at even places, so these bits reach 32 GB. The other 30 tell a slot in the largest table.</summary>
    private const int PlaceBits = 34;

    /// <summary>The names whose cache misses overlap.</summary>
    private const int BatchSize = 128;

    /// <summary>Chosen at random, so that no file can be made to collide. The numbers do not depend on it.</summary>
    private static readonly ulong Seed = (ulong)Random.Shared.NextInt64() | 1;

    private readonly List<byte[]> _pages = [];
    private PagedList<long> _places = new();

    /// <summary>Open addressing: <c>| the top of the hash (30) | half the place in the pages, plus 1 (34) |</c>.</summary>
    /// <remarks>The top of the hash also chooses the slot, so the table grows in one ordered pass that reads no name.</remarks>
    private long[] _slots = new long[1024];
    private long _nextPlace;

    public long Count => _places.Length;

    public long SizeInBytes => ((long)_pages.Count << PageBits) + _places.HeapBytes + (8L * _slots.Length);

    /// <summary>The first two names that differ only in letter case or Unicode form.</summary>
    /// <remarks>Until they are found, names are hashed as folded, so that such a pair meets in the table at no cost.</remarks>
    public (byte[] One, byte[] Other)? Twins { get; private set; }

    public ReadOnlySpan<byte> this[long number] => NameAt(_places[number]);

    public static void RequireRoom(long count)
    {
        if (count > MaxCount)
        {
            throw new GraphFormatException(
                0,
                $"there are more names than the limit of {MaxCount}; integer ids have no such limit"
            );
        }
    }

    /// <param name="name">Any bytes.</param>
    /// <param name="folds">Whether names that differ only in letter case or Unicode form get the same hash.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong HashOf(ReadOnlySpan<byte> name, bool folds)
    {
        ulong hash = Mix(name, folds, out bool isAscii);
        return folds && !isAscii ? Mix(NameFolding.Fold(name), folds, out _) : hash;
    }

    /// <summary>Whether so many more names and bytes would keep within some memory, also while the slots grow.</summary>
    public bool HasRoomWithin(long memory, int names, long bytes) =>
        _nextPlace + bytes + (8 * (Count + (2 * names))) + (8L * _slots.Length * (2 * (Count + names) > _slots.Length ? 3 : 1))
        <= Math.Min(memory, 1L << (PlaceBits + 1));

    public ReadOnlySpan<byte> Spell(ulong id, Span<byte> buffer) => this[(long)id];

    public ulong? Find(ReadOnlySpan<byte> name) =>
        Find(name, HashOf(name, Twins is null)) is >= 0 and long number ? (ulong)number : null;

    /// <summary>The number of a name, which gets the next one if it is new.</summary>
    public long Intern(ReadOnlySpan<byte> name) => Intern(name, HashOf(name, Twins is null));

    /// <summary>Gives the numbers of some names of a text. Any number of threads may do so while none adds a name.</summary>
    /// <remarks>An unknown name gets the complement of its hash, whose lowest bit says whether it was folded.</remarks>
    [SkipLocalsInit]
    public void LookUp(ReadOnlySpan<byte> text, ReadOnlySpan<(int Start, int Length)> names, Span<long> numbers)
    {
        Span<ulong> hashes = stackalloc ulong[BatchSize];
        bool folds = Twins is null;
        for (int count; !names.IsEmpty; names = names[count..], numbers = numbers[count..])
        {
            count = Math.Min(names.Length, BatchSize);
            for (int i = 0; i < count; i++)
            {
                hashes[i] = HashOf(text.Slice(names[i].Start, names[i].Length), folds);
            }

            Touch(hashes[..count], numbers);
            for (int i = 0; i < count; i++)
            {
                long number = Find(text.Slice(names[i].Start, names[i].Length), hashes[i]);
                numbers[i] = number >= 0 ? number : ~(long)((hashes[i] >> 2 << 1) | (folds ? 1u : 0));
            }
        }
    }

    /// <summary>Numbers the names that <see cref="LookUp"/> did not know.</summary>
    public void Intern(ReadOnlySpan<byte> text, ReadOnlySpan<(int Start, int Length)> names, Span<long> numbers)
    {
        for (int i = 0; i < names.Length; i++)
        {
            if (~numbers[i] is >= 0 and long note)
            {
                ReadOnlySpan<byte> name = text.Slice(names[i].Start, names[i].Length);
                numbers[i] = long.IsOddInteger(note) == (Twins is null) ? Intern(name, (ulong)note << 1) : Intern(name);
            }
        }
    }

    /// <summary>Forgets the names, and keeps the memory for the next ones.</summary>
    public void Clear()
    {
        Array.Clear(_slots);
        _places.Clear();
        _nextPlace = 0;
        Twins = null;
    }

    /// <summary>Hands on each name, in the order of the numbers.</summary>
    public void CopyTo(ByteSink names)
    {
        for (long number = 0; number < Count; number++)
        {
            names(this[number]);
        }
    }

    private static long PlaceOf(long slot) => 2 * ((slot & ((1L << PlaceBits) - 1)) - 1);

    private static long SlotOf(ulong hash, long place) => (long)(hash >> PlaceBits << PlaceBits) | ((place / 2) + 1);

    private static bool MayHold(long slot, ulong hash) => ((ulong)slot ^ hash) >> PlaceBits == 0;

    private static int HomeOf(ulong hash, long[] slots) => (int)(((hash >> PlaceBits) * (ulong)slots.Length) >> (64 - PlaceBits));

    private static void Insert(long slot, long[] slots)
    {
        int index = HomeOf((ulong)slot, slots);
        while (slots[index] != 0)
        {
            index = (index + 1) & (slots.Length - 1);
        }

        slots[index] = slot;
    }

    /// <summary>Multiplies word after word into the hash, and folds each product's halves together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ReadOnlySpan<byte> name, bool lowers, out bool isAscii)
    {
        const ulong Bytes = 0x0101010101010101;
        ulong hash = Seed + (ulong)name.Length;
        ulong all = 0;
        for (int next = 0; next < name.Length; next += 8)
        {
            ulong word = name.Length >= 8 ? MemoryMarshal.Read<ulong>(name[Math.Min(next, name.Length - 8)..]) : ShortWord(name);
            all |= word;

            // In ASCII, the top bit of a byte is set by the first sum from 'A' on, and by the second after 'Z'.
            word |= lowers ? ((word + ((0x80 - 'A') * Bytes)) & ~(word + ((0x7F - 'Z') * Bytes)) & (0x80 * Bytes)) >> 2 : 0;
            ulong high = Math.BigMul(hash ^ word, 0x9E3779B97F4A7C15 ^ (Seed << 1), out ulong low);
            hash = high ^ low;
        }

        isAscii = (all & (0x80 * Bytes)) == 0;
        return Math.BigMul(hash, 0xD6E8FEB86659FD93, out ulong last) ^ last;
    }

    private static ulong ShortWord(ReadOnlySpan<byte> name) =>
        name.Length >= 4
            ? MemoryMarshal.Read<uint>(name) | ((ulong)MemoryMarshal.Read<uint>(name[^4..]) << 32)
            : name[0] | ((ulong)name[name.Length / 2] << 8) | ((ulong)name[^1] << 16);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> EntryAt(long place) => _pages[(int)(place >> PageBits)].AsSpan((int)place & ((1 << PageBits) - 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<byte> NameAt(long place) =>
        EntryAt(place) is var entry ? entry.Slice(EntryHeader, BinaryPrimitives.ReadUInt16LittleEndian(entry[4..])) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Intern(ReadOnlySpan<byte> name, ulong hash) =>
        Find(name, hash) is long found && found >= 0 ? found : Add(name, hash, (int)~found);

    /// <summary>Reads the slots of some hashes and then their entries, with no branch, so that the cache misses overlap.</summary>
    private void Touch(ReadOnlySpan<ulong> hashes, Span<long> scratch)
    {
        long[] slots = _slots;
        for (int i = 0; i < hashes.Length; i++)
        {
            scratch[i] = slots[HomeOf(hashes[i], slots)];
        }

        long touched = 0;
        for (int i = 0; i < hashes.Length && Count > 0; i++)
        {
            long place = (PlaceOf(scratch[i]) + 2) & ((long)(((ulong)scratch[i] ^ hashes[i]) >> PlaceBits) - 1) >> 63;
            touched += _pages[(int)(place >> PageBits)][place & ((1 << PageBits) - 1)];
        }

        Volatile.Write(ref scratch[0], touched);
    }

    /// <summary>The number of a name, or the complement of the free slot for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Find(ReadOnlySpan<byte> name, ulong hash)
    {
        long[] slots = _slots;
        int index = HomeOf(hash, slots);
        for (; slots[index] != 0; index = (index + 1) & (slots.Length - 1))
        {
            if (MayHold(slots[index], hash) && NameAt(PlaceOf(slots[index])).SequenceEqual(name))
            {
                return BinaryPrimitives.ReadInt32LittleEndian(EntryAt(PlaceOf(slots[index])));
            }
        }

        return ~index;
    }

    private long Add(ReadOnlySpan<byte> name, ulong hash, int free)
    {
        RequireRoom(Count + 1);
        int size = (EntryHeader + name.Length + 1) & ~1;
        long place = Math.Max(_nextPlace, (_nextPlace + size - 1) >> PageBits << PageBits);
        if (place >> PageBits == _pages.Count)
        {
            _pages.Add(GC.AllocateUninitializedArray<byte>(1 << PageBits));
        }

        Span<byte> entry = EntryAt(place);
        BinaryPrimitives.WriteInt32LittleEndian(entry, (int)Count);
        BinaryPrimitives.WriteUInt16LittleEndian(entry[4..], (ushort)name.Length);
        name.CopyTo(entry[EntryHeader..]);
        _places.Add(place);
        _nextPlace = place + size;
        _slots[free] = SlotOf(hash, place);
        for (int index = HomeOf(hash, _slots); index != free && Twins is null; index = (index + 1) & (_slots.Length - 1))
        {
            if (MayHold(_slots[index], hash))
            {
                NoteIfTwins(NameAt(PlaceOf(_slots[index])), name);
            }
        }

        if (2 * Count > _slots.Length)
        {
            Grow();
            if (_slots.Length > 1 << 16)
            {
                onMemoryReleased?.Invoke();
            }
        }

        return Count - 1;
    }

    /// <summary>The first twins end the folding, so all names are hashed anew.</summary>
    private void NoteIfTwins(ReadOnlySpan<byte> one, ReadOnlySpan<byte> other)
    {
        if (!NameFolding.Fold(one).AsSpan().SequenceEqual(NameFolding.Fold(other)))
        {
            return;
        }

        Twins = (one.ToArray(), other.ToArray());
        Array.Clear(_slots);
        for (long number = 0; number < Count; number++)
        {
            Insert(SlotOf(HashOf(this[number], folds: false), _places[number]), _slots);
        }
    }

    private void Grow()
    {
        long[] larger = new long[2 * _slots.Length];
        foreach (long slot in _slots)
        {
            if (slot != 0)
            {
                Insert(slot, larger);
            }
        }

        _slots = larger;
    }
}
