using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Internals;

namespace Succinct.Partitioning.Multilevel.Internals.Memory;

/// <summary>A cluster or a block for each node, in as few bits as the largest needs.</summary>
/// <remarks>
/// The layout of <see cref="PackedIntVector"/>, but flat and in the arena, whose memory the next phase gets at once.
/// Neighbouring labels share words, so only one thread may write, and none read meanwhile.
/// </remarks>
internal readonly struct Labels
{
    private readonly ArenaArray<ulong> _words;
    private readonly uint _mask;

    public Labels(Arena arena, int count, int labelCount)
    {
        Count = count;
        Width = Bits.WidthFor(labelCount);
        _mask = (1u << Width) - 1;
        _words = arena.Take((int)((long)count * Width >> 6) + 2, 0UL);
    }

    public int Count { get; }

    public int Width { get; }

    public int this[int node]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if ((uint)node >= (uint)Count)
            {
                ArenaArray.ThrowOutside();
            }

            nuint bit = (nuint)(uint)node * (uint)Width;
            ref byte bytes = ref Unsafe.As<ulong, byte>(ref MemoryMarshal.GetReference(_words.Span));
            return (int)((uint)(Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref bytes, bit >> 3)) >> ((int)bit & 7)) & _mask);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            long bit = (long)node * Width;
            ref ulong low = ref _words[(int)(bit >> 6)];
            ref ulong high = ref _words[(int)(bit >> 6) + 1];
            low = (low & ~((ulong)_mask << (int)bit)) | ((ulong)(uint)value << (int)bit);
            high = (high & ~((ulong)_mask >> 1 >> ~(int)bit)) | ((ulong)(uint)value >> 1 >> ~(int)bit);
        }
    }

    /// <summary>The bytes that hold some labels, from a node that is a multiple of 64.</summary>
    public Span<byte> BytesOf(int first, int count) =>
        MemoryMarshal.AsBytes(_words.Part(first / 64 * Width, (int)((((long)count * Width) + 63) >> 6)).Span);

    /// <summary>A copy of the first labels.</summary>
    public Labels Copy(Arena arena, int count)
    {
        var copy = new Labels(arena, count, 1 << Width);
        BytesOf(0, count).CopyTo(copy.BytesOf(0, count));
        return copy;
    }

    /// <summary>Looks many nodes up in one tight loop, so that their cache misses overlap.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public void Gather(ReadOnlySpan<int> nodes, Span<int> labels)
    {
        Labels self = this;
        labels = labels[..nodes.Length];
        for (int i = 0; i < nodes.Length; i++)
        {
            labels[i] = self[nodes[i]];
        }
    }
}
