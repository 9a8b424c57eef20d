using System.Buffers;
using System.Text;
using Succinct.Internals.Storage;

namespace Succinct.Graphs.Internals.Names;

/// <summary>Numbers names in order of first appearance. It holds their bytes, and some 25 more a name.</summary>
internal sealed class NameTable : ISpelling
{
    public const int MaxNameBytes = (1 << LengthBits) - 1;

    private const int MaxCount = 1 << 29;
    private const int LengthBits = 15;
    private const int PageBits = 18;

    private readonly List<byte[]> _pages = [];

    /// <summary>For each name: <c>| page | offset | length |</c>.</summary>
    private PagedList<long> _places = new();

    /// <summary>Open addressing, with a name's hash above its number plus 1.</summary>
    private long[] _slots = new long[1024];
    private int _pageUsed = 1 << PageBits;

    public long Count => _places.Length;

    public ReadOnlySpan<byte> this[long number] =>
        _places[number] is long place
            ? _pages[(int)(place >> (PageBits + LengthBits))]
                .AsSpan((int)(place >> LengthBits) & ((1 << PageBits) - 1), (int)place & MaxNameBytes)
            : default;

    /// <summary>The first two names that differ only in letter case or Unicode form.</summary>
    /// <remarks>Until they are found, names are hashed as folded, so that such a pair meets in the table at no cost.</remarks>
    public (long One, long Other)? Twins { get; private set; }

    public long SizeInBytes => ((long)_pages.Count << PageBits) + _places.HeapBytes + (8L * _slots.Length);

    public ReadOnlySpan<byte> Spell(ulong id, Span<byte> buffer) => this[(long)id];

    public ulong? Find(ReadOnlySpan<byte> name) => Find(name, HashOf(name), out _) is >= 0 and long number ? (ulong)number : null;

    /// <summary>The number of a name, which gets the next one if it is new.</summary>
    public long Intern(ReadOnlySpan<byte> name)
    {
        int hash = HashOf(name);
        long found = Find(name, hash, out long similar);
        if (found >= 0)
        {
            return found;
        }

        int slot = (int)~found;
        Store(name);
        _slots[slot] = ((long)hash << 32) | Count;
        if (Twins is null && similar >= 0 && NameFolding.Fold(name).AsSpan().SequenceEqual(NameFolding.Fold(this[similar])))
        {
            Twins = (similar, Count - 1);
            foreach (ref long entry in _slots.AsSpan())
            {
                entry = entry == 0 ? 0 : ((long)HashOf(this[(int)entry - 1]) << 32) | (uint)entry;
            }

            Rehash(_slots.Length);
        }

        if (4 * Count > 3L * _slots.Length)
        {
            Rehash(2 * _slots.Length);
        }

        return Count - 1;
    }

    private int HashOf(ReadOnlySpan<byte> name)
    {
        // HashCode is seeded at random, so no file can be made to collide. The numbers do not depend on it.
        var hasher = default(HashCode);
        Span<byte> lower = stackalloc byte[128];
        hasher.AddBytes(
            Twins is not null ? name
            : Ascii.ToLower(name, lower, out int length) == OperationStatus.Done ? lower[..length]
            : NameFolding.Fold(name)
        );
        return hasher.ToHashCode();
    }

    private long Find(ReadOnlySpan<byte> name, int hash, out long similar)
    {
        similar = -1;
        int slot = hash & (_slots.Length - 1);
        for (; _slots[slot] != 0; slot = (slot + 1) & (_slots.Length - 1))
        {
            if (_slots[slot] >> 32 == hash && this[similar = (int)_slots[slot] - 1].SequenceEqual(name))
            {
                return similar;
            }
        }

        return ~slot;
    }

    private void Store(ReadOnlySpan<byte> name)
    {
        if (Count == MaxCount)
        {
            throw new GraphFormatException(
                0,
                $"there are more names than the limit of {MaxCount}; integer ids have no such limit"
            );
        }

        if (_pageUsed + name.Length >= 1 << PageBits)
        {
            _pages.Add(new byte[1 << PageBits]);
            _pageUsed = 0;
        }

        name.CopyTo(_pages[^1].AsSpan(_pageUsed));
        _places.Add(((((long)(_pages.Count - 1) << PageBits) + _pageUsed) << LengthBits) + name.Length);
        _pageUsed += name.Length;
    }

    private void Rehash(int size)
    {
        long[] old = _slots;
        _slots = new long[size];
        foreach (long entry in old.Where(entry => entry != 0))
        {
            int slot = (int)(entry >> 32) & (_slots.Length - 1);
            while (_slots[slot] != 0)
            {
                slot = (slot + 1) & (_slots.Length - 1);
            }

            _slots[slot] = entry;
        }
    }
}
