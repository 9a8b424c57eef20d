using System.Runtime.CompilerServices;

namespace Succinct.Graphs.Internals.Sorting;

/// <summary>
/// Ascending 64-bit keys as the ones of bit vectors, so that a key's node is its rank and a node's key a select.
/// </summary>
internal sealed class KeySet(long? memoryLimit)
{
    /// <summary>The percent of a memory limit that the keys may take. </summary>
    private const int Share = 30;

    /// <summary>A bit vector ends before 2^63, so the top two bits of a key choose among four.</summary>
    private const int PartShift = 62;
    private const ulong PartMask = (1UL << PartShift) - 1;

    private readonly LearnedBitVector[] _parts =
    [
        .. Enumerable.Range(0, 4).Select(_ => new LearnedBitVector(new() { FavorsSpeed = true })),
    ];
    private readonly long[] _before = new long[4];
    private bool _isIdentity = true;

    public long Count { get; private set; }

    public long SizeInBytes => _parts.Sum(part => part.SizeInBytes);

    public bool Contains(ulong key) =>
        (long)(key & PartMask) < _parts[key >> PartShift].Length && _parts[key >> PartShift][(long)(key & PartMask)];

    public void Append(ulong key)
    {
        _isIdentity &= key == (ulong)Count;
        _parts[key >> PartShift].AppendOne((long)(key & PartMask));
        Count++;
        _before.AsSpan((int)(key >> PartShift) + 1).Fill(Count);
        if ((Count & 0xFFF) == 0 && SizeInBytes > MemoryLimits.ShareOf(memoryLimit, Share))
        {
            throw MemoryLimits.TooSmall(
                memoryLimit!.Value,
                MemoryLimits.LimitFor(2 * SizeInBytes, Share),
                $"{Count} or more integer ids this far apart"
            );
        }
    }

    /// <summary>Moves the keys of another set, which are all greater, to this one.</summary>
    public void Append(KeySet higher)
    {
        for (int part = 0; part < _parts.Length; part++)
        {
            foreach (long key in higher._parts[part].Ones)
            {
                Append(((ulong)part << PartShift) | (ulong)key);
            }

            higher._parts[part].Clear();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long NodeOf(ulong key) =>
        _isIdentity ? (long)key : _before[key >> PartShift] + _parts[key >> PartShift].Rank((long)(key & PartMask));

    /// <summary>Replaces keys with their nodes.</summary>
    public void ToNodes(Span<long> keys)
    {
        if (_isIdentity)
        {
            return;
        }

        if (_before[1] < Count)
        {
            foreach (ref long key in keys)
            {
                key = NodeOf((ulong)key);
            }

            return;
        }

        _parts[0].CountThrough(keys, offset: -1, keys);
    }

    /// <summary>The keys of consecutive nodes.</summary>
    public void CopyKeys(long node, Span<long> keys)
    {
        if (!_isIdentity && _before[1] == Count)
        {
            _parts[0].CopyOnes(node, keys);
            return;
        }

        foreach (ref long key in keys)
        {
            key = (long)KeyOf(node++);
        }
    }

    public ulong KeyOf(long node)
    {
        if (_isIdentity)
        {
            return (ulong)node;
        }

        int part = 3;
        while (_before[part] > node)
        {
            part--;
        }

        return ((ulong)part << PartShift) | (ulong)_parts[part].Select(node - _before[part]);
    }
}
