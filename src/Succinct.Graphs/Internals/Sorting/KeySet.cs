using System.Runtime.CompilerServices;

namespace Succinct.Graphs.Internals.Sorting;

/// <summary>
/// Ascending 64-bit keys as the ones of bit vectors, so that a key's node is its rank and a node's key a select.
/// </summary>
internal sealed class KeySet
{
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
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long NodeOf(ulong key) =>
        _isIdentity ? (long)key : _before[key >> PartShift] + _parts[key >> PartShift].Rank((long)(key & PartMask));

    public ulong KeyOf(long node)
    {
        int part = 3;
        while (_before[part] > node)
        {
            part--;
        }

        return ((ulong)part << PartShift) | (ulong)_parts[part].Select(node - _before[part]);
    }
}
