using System.Runtime.CompilerServices;
using Succinct.Internals;

namespace Succinct.Graphs.Internals.External;

/// <summary>Pairs of numbers, written once and then read in order any number of times.</summary>
/// <remarks>A pair is a byte with the two lengths, then each number without its leading zero bytes.</remarks>
/// <param name="folder">Where the file goes.</param>
/// <param name="capacity">The bytes that are written and read at once. Up to four times as many need no file.</param>
internal sealed class Spool(string? folder, int capacity = 1 << 16) : IDisposable
{
    private const int MaxPairBytes = 17;

    private readonly SpillFile _file = new(folder, 4 * capacity);
    private readonly byte[] _buffer = new byte[capacity + MaxPairBytes];
    private bool _isReading;
    private int _next;
    private int _end;
    private long _offset;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(ulong first, ulong second = 0)
    {
        int firstBytes = (Bits.Width(first) + 7) >> 3,
            secondBytes = (Bits.Width(second) + 7) >> 3;
        ref byte place = ref _buffer[_next];
        place = (byte)(firstBytes | (secondBytes << 4));
        Unsafe.WriteUnaligned(ref Unsafe.Add(ref place, 1), first);
        Unsafe.WriteUnaligned(ref Unsafe.Add(ref place, 1 + firstBytes), second);
        _next += 1 + firstBytes + secondBytes;
        if (_next >= capacity)
        {
            Flush();
        }
    }

    /// <summary>Forgets all pairs, and goes back to writing.</summary>
    public void Clear()
    {
        _file.Clear();
        _isReading = false;
        _next = 0;
    }

    /// <summary>Ends the writing, and goes to the first pair.</summary>
    public void Rewind()
    {
        if (!_isReading)
        {
            Flush();
        }

        (_isReading, _next, _end, _offset) = (true, 0, 0, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRead(out ulong first, out ulong second)
    {
        if (_end - _next < MaxPairBytes && !Refill())
        {
            first = second = 0;
            return false;
        }

        ref byte place = ref _buffer[_next];
        int firstBytes = place & 15,
            secondBytes = place >> 4;
        first = Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref place, 1)) & MaskOf(firstBytes);
        second = Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref place, 1 + firstBytes)) & MaskOf(secondBytes);
        _next += 1 + firstBytes + secondBytes;
        return true;
    }

    /// <summary>The first number of a pair that is known to follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long ReadNumber() =>
        TryRead(out ulong number, out _) ? (long)number : throw new InvalidOperationException("The spool has ended.");

    public void Dispose() => _file.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong MaskOf(int bytes) => (1UL << (4 * bytes) << (4 * bytes)) - 1;

    private void Flush()
    {
        _file.Append(_buffer.AsSpan(0, _next));
        _next = 0;
    }

    private bool Refill()
    {
        if (_offset + _end < _file.Length)
        {
            _offset += _next;
            (_next, _end) = (0, _file.Read(_offset, _buffer.AsSpan(0, capacity)));
        }

        return _next < _end;
    }
}
