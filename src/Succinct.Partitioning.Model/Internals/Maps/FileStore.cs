using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.IO.Internals.Spilling;

namespace Succinct.Partitioning.Model.Internals.Maps;

/// <summary>One <typeparamref name="T"/> a node in a temporary file, which lasts as long as the result that reads it.</summary>
/// <remarks>A single look-up is a system call. One pass makes none, since the queue brings it what it needs.</remarks>
internal readonly struct FileStore<T>(SpillFile file, int memory) : IBlockStore, IDisposable
    where T : unmanaged, IBinaryInteger<T>
{
    private const int StretchLength = 1 << 10;

    public long SizeInBytes => memory;

    public int this[long node]
    {
        get
        {
            int block = 0;
            CopyTo(node, new Span<int>(ref block));
            return block;
        }
    }

    public void Append(ReadOnlySpan<int> blocks)
    {
        Span<T> narrow = stackalloc T[blocks.Length];
        for (int i = 0; i < blocks.Length; i++)
        {
            narrow[i] = T.CreateTruncating(blocks[i]);
        }

        file.Append(MemoryMarshal.AsBytes(narrow));
    }

    public void CopyTo(long firstNode, Span<int> blocks)
    {
        Span<T> narrow = stackalloc T[Math.Min(blocks.Length, StretchLength)];
        for (int i = 0; i < blocks.Length; i++)
        {
            if (i % StretchLength == 0)
            {
                file.Read((firstNode + i) * Unsafe.SizeOf<T>(), MemoryMarshal.AsBytes(narrow));
            }

            blocks[i] = int.CreateTruncating(narrow[i % StretchLength]);
        }
    }

    public void Resolve(long[] nodes, Span<long> places) => BlockMap.Resolve(this, nodes, places);

    public void Dispose() => file.Dispose();
}
