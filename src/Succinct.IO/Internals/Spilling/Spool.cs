using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Succinct.IO.Internals.Spilling;

/// <summary>Numbers or short texts, written once and then read in order any number of times, a block at a time.</summary>
/// <remarks>
/// <code>block:  | count (32) | bytes a number (32) | numbers |</code>
/// A block's numbers take 1, 2, 4 or 8 bytes each, as its largest needs, so none has to wait for the length of the one before.
/// A text is its length in two bytes and its own bytes, padded to whole numbers of one block.
/// </remarks>
internal sealed class Spool : IDisposable
{
    private const int TextLengthBytes = 2;

    /// <summary>The numbers after a block, for whole vectors and for the next block's header.</summary>
    private const int Slack = 32;

    private readonly SpillFile _file;

    /// <summary>A header, and then the block from place 1 on.</summary>
    private ulong[] _numbers;
    private int _next = 1;
    private int _end;
    private bool _isReading;
    private long _offset;
    private ulong _nextHeader;

    /// <param name="folder">Where the file goes.</param>
    /// <param name="blockSize">The numbers in a block. It is even, so that pairs are never torn apart.</param>
    /// <param name="memoryBytes">The first bytes, which need no file.</param>
    public Spool(string? folder, int blockSize = 1 << 13, int memoryBytes = 1 << 16)
        : this(new SpillFile(folder, memoryBytes), blockSize) { }

    private Spool(SpillFile file, int blockSize)
    {
        _file = file;
        _numbers = GC.AllocateUninitializedArray<ulong>(1 + blockSize + Slack);
        _end = Capacity;
    }

    /// <summary>The bytes that <see cref="ReadTexts"/> points into.</summary>
    public ReadOnlySpan<byte> Text => MemoryMarshal.AsBytes(_numbers.AsSpan());

    private int Capacity => _numbers.Length - Slack;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(ulong number)
    {
        if (_next == _end)
        {
            Flush();
        }

        _numbers[_next++] = number;
    }

    public void Write(ReadOnlySpan<ulong> numbers)
    {
        for (int count; !numbers.IsEmpty; numbers = numbers[count..], _next += count)
        {
            if (_next == _end)
            {
                Flush();
            }

            count = Math.Min(numbers.Length, _end - _next);
            numbers[..count].CopyTo(_numbers.AsSpan(_next));
        }
    }

    /// <summary>Writes a text of up to 65,535 bytes. A spool holds texts or numbers, not both.</summary>
    public void WriteText(ReadOnlySpan<byte> text)
    {
        int count = NumbersFor(text.Length);
        if (count > _end - _next)
        {
            Flush();
            _numbers = 1 + count > Capacity ? new ulong[1 + count + Slack] : _numbers;
            _end = Capacity;
        }

        _numbers[_next + count - 1] = 0;
        _numbers[_next] = (ushort)text.Length;
        text.CopyTo(MemoryMarshal.AsBytes(_numbers.AsSpan(_next))[TextLengthBytes..]);
        _next += count;
    }

    /// <summary>Ends the writing, and goes to the start.</summary>
    public void Rewind()
    {
        if (!_isReading)
        {
            Flush();
        }

        (_isReading, _next, _end, _nextHeader) = (true, 0, 0, 0);
        _offset = _file.Read(0, MemoryMarshal.AsBytes(new Span<ulong>(ref _nextHeader)));
    }

    /// <summary>Forgets everything, and goes back to writing.</summary>
    public void Clear()
    {
        _file.Clear();
        (_isReading, _next, _end) = (false, 1, Capacity);
    }

    /// <summary>A second reader from where this one stands, for any thread. It is not to be disposed of.</summary>
    public Spool Fork()
    {
        var fork = (Spool)MemberwiseClone();
        fork._numbers = [.. _numbers];
        return fork;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRead(out ulong number)
    {
        bool hasMore = _next < _end || Refill();
        number = hasMore ? _numbers[_next++] : 0;
        return hasMore;
    }

    /// <summary>A number that is known to follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long ReadNumber() =>
        TryRead(out ulong number) ? (long)number : throw new InvalidOperationException("The spool has ended.");

    /// <summary>The next numbers, up to so many, or none after the last. They are valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<ulong> Read(long most = int.MaxValue)
    {
        int count = _next < _end || Refill() ? (int)Math.Min(most, _end - _next) : 0;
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

    /// <summary>Gives the places of some more texts, valid until the next call, and counts them. 0 is the end.</summary>
    public int ReadTexts(Span<(int Start, int Length)> texts)
    {
        int count = 0;
        for (bool hasMore = _next < _end || Refill(); hasMore && count < texts.Length; hasMore = _next < _end)
        {
            int length = (ushort)_numbers[_next];
            texts[count++] = ((sizeof(ulong) * _next) + TextLengthBytes, length);
            _next += NumbersFor(length);
        }

        return count;
    }

    /// <summary>The next text, or an empty one after the last. It is valid until the next call.</summary>
    public ReadOnlySpan<byte> ReadText()
    {
        (int Start, int Length) text = default;
        ReadTexts(new Span<(int, int)>(ref text));
        return Text.Slice(text.Start, text.Length);
    }

    public void Dispose() => _file.Dispose();

    private static int NumbersFor(int textLength) => (TextLengthBytes + textLength + 7) >> 3;

    private void Flush()
    {
        int count = _next - 1;
        if (count > 0)
        {
            _numbers.AsSpan(_next, Slack).Clear();
            int width = ByteWidths.Narrow(_numbers.AsSpan(1), count);
            _numbers[0] = ((ulong)width << 32) | (uint)count;
            _file.Append(Text[..(sizeof(ulong) + (count * width))]);
        }

        _next = 1;
    }

    private bool Refill()
    {
        (int count, int width) = ((int)_nextHeader, (int)(_nextHeader >> 32));
        if (count == 0)
        {
            return false;
        }

        // Narrow numbers are read to the end of the buffer, from where they can be widened in place.
        Span<byte> all = MemoryMarshal.AsBytes(_numbers.AsSpan(1));
        Span<byte> stored = all[(width == sizeof(ulong) ? 0 : all.Length - (count * width) - (4 * Slack))..];
        int read = _file.Read(_offset, stored[..((count * width) + sizeof(ulong))]);
        _offset += read;
        _nextHeader = read > count * width ? MemoryMarshal.Read<ulong>(stored[(count * width)..]) : 0;
        ByteWidths.Widen(stored, width, _numbers.AsSpan(1), count);
        (_next, _end) = (1, 1 + count);
        return true;
    }
}
