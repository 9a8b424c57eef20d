using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Internals.Storage;

namespace Succinct.Graphs.Internals.Names;

/// <summary>Numbers names in order of first appearance. It holds their bytes, and some 30 more a name.</summary>
internal sealed class NameTable : ISpelling
{
    public const int MaxNameBytes = (1 << 15) - 1;

    private const int MaxCount = 1 << 29;
    private const int PageBits = 16;

    /// <summary>
    /// A name lies in a page as <c>| number (4) | length (2) | bytes |</c>, so that one cache miss finds all three.
    /// </summary>
    private const int EntryHeader = 6;
    private const int PlaceBits = 40;

    /// <summary>Chosen at random, so that no file can be made to collide. The numbers do not depend on it.</summary>
    private static readonly ulong Seed = (ulong)Random.Shared.NextInt64() | 1;

    private readonly List<byte[]> _pages = [];
    private PagedList<long> _places = new();

    /// <summary>Open addressing: <c>| the top of the hash (24) | the place in the pages, plus 1 (40) |</c>.</summary>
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

    /// <summary>
    /// Whether so many more names and bytes would keep within some memory, with all the slots that were outgrown.
    /// </summary>
    public bool HasRoomWithin(long memory, int names, long bytes) =>
        _nextPlace + bytes + (8 * (Count + (2 * names))) + (8L * _slots.Length * (2 * (Count + names) > _slots.Length ? 4 : 2))
        <= memory;

    public ReadOnlySpan<byte> Spell(ulong id, Span<byte> buffer) => this[(long)id];

    public ulong? Find(ReadOnlySpan<byte> name) =>
        Find(name, HashOf(name, Twins is null), out _) is >= 0 and long number ? (ulong)number : null;

    /// <summary>The number of a name, which gets the next one if it is new.</summary>
    public long Intern(ReadOnlySpan<byte> name) => Intern(name, HashOf(name, Twins is null));

    /// <summary>Interns some names of a text. They are first touched all together, so that their cache misses overlap.</summary>
    [SkipLocalsInit]
    public void Intern(ReadOnlySpan<byte> text, ReadOnlySpan<(int Start, int Length)> names, Span<long> numbers)
    {
        Span<ulong> hashes = stackalloc ulong[names.Length];
        bool folds = Twins is null;
        long[] slots = _slots;
        long touched = 0;
        for (int i = 0; i < names.Length; i++)
        {
            hashes[i] = HashOf(text.Slice(names[i].Start, names[i].Length), folds);
        }

        for (int i = 0; i < names.Length; i++)
        {
            numbers[i] = slots[(int)hashes[i] & (slots.Length - 1)];
        }

        for (int i = 0; i < names.Length && Count > 0; i++)
        {
            long place = (PlaceOf(numbers[i]) + 1) & ((long)(((ulong)numbers[i] ^ hashes[i]) >> PlaceBits) - 1) >> 63;
            touched += _pages[(int)(place >> PageBits)][place & ((1 << PageBits) - 1)];
        }

        Volatile.Write(ref numbers[0], touched);
        for (int i = 0; i < names.Length; i++)
        {
            ReadOnlySpan<byte> name = text.Slice(names[i].Start, names[i].Length);
            numbers[i] = folds == (Twins is null) ? Intern(name, hashes[i]) : Intern(name);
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

    public NameFile ToFile(string? folder)
    {
        var file = new NameFile(folder);
        try
        {
            for (long number = 0; number < Count; number++)
            {
                file.Add(this[number]);
            }

            return file.Seal();
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static long PlaceOf(long slot) => (slot & ((1L << PlaceBits) - 1)) - 1;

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
        Find(name, hash, out long similar) is long found && found >= 0 ? found : Add(name, hash, (int)~found, similar);

    /// <summary>The number of a name, or the complement of the free slot for it and the place of a name with a like hash.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Find(ReadOnlySpan<byte> name, ulong hash, out long similar)
    {
        similar = -1;
        int slot = (int)hash & (_slots.Length - 1);
        for (; _slots[slot] != 0; slot = (slot + 1) & (_slots.Length - 1))
        {
            if (((ulong)_slots[slot] ^ hash) >> PlaceBits == 0 && NameAt(similar = PlaceOf(_slots[slot])).SequenceEqual(name))
            {
                return BinaryPrimitives.ReadInt32LittleEndian(EntryAt(similar));
            }
        }

        return ~slot;
    }

    private long Add(ReadOnlySpan<byte> name, ulong hash, int slot, long similar)
    {
        RequireRoom(Count + 1);

        // An entry never ends a page, so that the byte after it can be touched.
        long place =
            (_nextPlace + EntryHeader + name.Length) >> PageBits > _nextPlace >> PageBits
                ? ((_nextPlace >> PageBits) + 1) << PageBits
                : _nextPlace;
        if (place >> PageBits == _pages.Count)
        {
            _pages.Add(GC.AllocateUninitializedArray<byte>(1 << PageBits));
        }

        Span<byte> entry = EntryAt(place);
        BinaryPrimitives.WriteInt32LittleEndian(entry, (int)Count);
        BinaryPrimitives.WriteUInt16LittleEndian(entry[4..], (ushort)name.Length);
        name.CopyTo(entry[EntryHeader..]);
        _places.Add(place);
        _nextPlace = place + EntryHeader + name.Length;
        _slots[slot] = (long)(hash >> PlaceBits << PlaceBits) | (place + 1);

        bool hasTwin =
            Twins is null && similar >= 0 && NameFolding.Fold(name).AsSpan().SequenceEqual(NameFolding.Fold(NameAt(similar)));
        Twins = hasTwin ? (NameAt(similar).ToArray(), name.ToArray()) : Twins;
        if (hasTwin || 2 * Count > _slots.Length)
        {
            Rehash();
        }

        return Count - 1;
    }

    [SkipLocalsInit]
    private void Rehash()
    {
        if (2 * Count > _slots.Length)
        {
            _slots = new long[2 * _slots.Length];
        }
        else
        {
            Array.Clear(_slots);
        }

        // Hashing a batch first leaves a loop whose cache misses overlap.
        Span<ulong> hashes = stackalloc ulong[256];
        for (long first = 0; first < Count; first += hashes.Length)
        {
            int count = (int)Math.Min(hashes.Length, Count - first);
            for (int i = 0; i < count; i++)
            {
                hashes[i] = HashOf(this[first + i], Twins is null);
            }

            for (int i = 0; i < count; i++)
            {
                int slot = (int)hashes[i] & (_slots.Length - 1);
                while (_slots[slot] != 0)
                {
                    slot = (slot + 1) & (_slots.Length - 1);
                }

                _slots[slot] = (long)(hashes[i] >> PlaceBits << PlaceBits) | (_places[first + i] + 1);
            }
        }
    }
}
