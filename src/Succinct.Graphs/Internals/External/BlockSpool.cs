using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Succinct.Graphs.Internals.External;

/// <summary>Numbers, written once and then read in order any number of times, a block at a time.</summary>
/// <remarks>
/// A block takes 4 bytes a number if all of its numbers fit, and else 8. That is seldom more than a <see cref="Spool"/> takes
/// for ids, and no number has to wait for the length of the one before.
/// </remarks>
internal sealed class BlockSpool : IDisposable
{
    /// <summary>Even, so that pairs are never torn apart.</summary>
    private const int BlockSize = 1 << 13;

    private readonly SpillFile _file;
    private readonly List<bool> _isNarrow;
    private readonly ulong[] _numbers = GC.AllocateUninitializedArray<ulong>(BlockSize);
    private readonly uint[] _narrow = GC.AllocateUninitializedArray<uint>(BlockSize);
    private bool _isReading;
    private int _next;
    private int _end;
    private int _block;
    private long _offset;

    public BlockSpool(string? folder)
        : this(new SpillFile(folder, memoryBytes: 1 << 16), []) { }

    private BlockSpool(SpillFile file, List<bool> isNarrow)
    {
        _file = file;
        _isNarrow = isNarrow;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(ulong number)
    {
        _numbers[_next++] = number;
        if (_next == BlockSize)
        {
            Flush();
        }
    }

    public void Write(ReadOnlySpan<ulong> numbers)
    {
        for (int count; !numbers.IsEmpty; numbers = numbers[count..])
        {
            count = Math.Min(numbers.Length, BlockSize - _next);
            numbers[..count].CopyTo(_numbers.AsSpan(_next));
            if ((_next += count) == BlockSize)
            {
                Flush();
            }
        }
    }

    /// <summary>Ends the writing, and goes to the first number.</summary>
    public void Rewind()
    {
        if (!_isReading)
        {
            Flush();
        }

        _isReading = true;
        _offset = _next = _end = _block = 0;
    }

    /// <summary>A second reader from where this one stands, for any thread. It is not to be disposed of.</summary>
    public BlockSpool Fork()
    {
        var fork = new BlockSpool(_file, _isNarrow)
        {
            _isReading = true,
            _next = _next,
            _end = _end,
            _block = _block,
            _offset = _offset,
        };
        _numbers.CopyTo(fork._numbers, 0);
        return fork;
    }

    /// <summary>The next numbers, up to so many, or none after the last. They are valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<ulong> Read(long most = BlockSize)
    {
        if (_next == _end)
        {
            Refill();
        }

        int count = (int)Math.Min(most, _end - _next);
        _next += count;
        return _numbers.AsSpan(_next - count, count);
    }

    /// <summary>Fills a span, and then passes over some more numbers. All are known to follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(Span<long> numbers, long skipped)
    {
        while (!numbers.IsEmpty)
        {
            ReadOnlySpan<long> some = MemoryMarshal.Cast<ulong, long>(Read(numbers.Length));
            some.CopyTo(numbers);
            numbers = numbers[some.Length..];
        }

        while (skipped > 0)
        {
            skipped -= Read(skipped).Length;
        }
    }

    public void Dispose() => _file.Dispose();

    private void Flush()
    {
        Vector<ulong> all = default;
        _numbers.AsSpan(_next).Clear();
        for (int i = 0; i < _next; i += Vector<uint>.Count)
        {
            Vector<ulong> low = new(_numbers, i);
            Vector<ulong> high = new(_numbers, i + Vector<ulong>.Count);
            all |= low | high;
            Vector.Narrow(low, high).CopyTo(_narrow, i);
        }

        _isNarrow.Add(all >>> 32 == default);
        _file.Append(
            _isNarrow[^1] ? MemoryMarshal.AsBytes(_narrow.AsSpan(0, _next)) : MemoryMarshal.AsBytes(_numbers.AsSpan(0, _next))
        );
        _next = 0;
    }

    private void Refill()
    {
        bool isNarrow = _block < _isNarrow.Count && _isNarrow[_block++];
        int bytes = _file.Read(
            _offset,
            isNarrow ? MemoryMarshal.AsBytes(_narrow.AsSpan()) : MemoryMarshal.AsBytes(_numbers.AsSpan())
        );
        _offset += bytes;
        _next = 0;
        _end = bytes / (isNarrow ? sizeof(uint) : sizeof(ulong));
        for (int i = 0; isNarrow && i < _end; i += Vector<uint>.Count)
        {
            Vector.Widen(new Vector<uint>(_narrow, i), out Vector<ulong> low, out Vector<ulong> high);
            low.CopyTo(_numbers, i);
            high.CopyTo(_numbers, i + Vector<ulong>.Count);
        }
    }
}
