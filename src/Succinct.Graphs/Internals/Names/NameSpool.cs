using System.Buffers.Binary;
using Succinct.Graphs.Internals.External;

namespace Succinct.Graphs.Internals.Names;

/// <summary>Names, each after its length, written once and then read in order. Its memory does not grow with them.</summary>
internal sealed class NameSpool(string? folder) : IDisposable
{
    private const int LengthBytes = 2;

    private readonly SpillFile _file = new(folder, memoryBytes: 0);
    private byte[] _buffer = new byte[1 << 13];
    private bool _isReading;
    private int _next;
    private int _end;
    private long _offset;

    /// <summary>The text that <see cref="Read(Span{ValueTuple{int, int}})"/> points into.</summary>
    public ReadOnlySpan<byte> Text => _buffer;

    public void Add(ReadOnlySpan<byte> name)
    {
        int size = LengthBytes + name.Length;
        if (_next + size > _buffer.Length)
        {
            Flush();
            _buffer = _buffer.Length < size ? new byte[size] : _buffer;
        }

        BinaryPrimitives.WriteUInt16LittleEndian(_buffer.AsSpan(_next), (ushort)name.Length);
        name.CopyTo(_buffer.AsSpan(_next + LengthBytes));
        _next += size;
    }

    /// <summary>Ends the writing, and goes to the first name.</summary>
    public void Rewind()
    {
        if (!_isReading)
        {
            Flush();
        }

        _isReading = true;
        _offset = _next = _end = 0;
    }

    /// <summary>Gives the places of some more names, valid until the next call, and counts them. 0 is the end.</summary>
    public int Read(Span<(int Start, int Length)> names)
    {
        if (!HasWholeName())
        {
            _offset += _next;
            _next = 0;
            _end = _file.Read(_offset, _buffer);
        }

        int count = 0;
        for (; count < names.Length && HasWholeName(); count++)
        {
            names[count] = (_next + LengthBytes, NextLength());
            _next += LengthBytes + names[count].Length;
        }

        return count;
    }

    /// <summary>The next name, or an empty one after the last. It is valid until the next call.</summary>
    public ReadOnlySpan<byte> Read()
    {
        (int Start, int Length) name = default;
        Read(new Span<(int, int)>(ref name));
        return Text.Slice(name.Start, name.Length);
    }

    public void Dispose() => _file.Dispose();

    private int NextLength() => BinaryPrimitives.ReadUInt16LittleEndian(_buffer.AsSpan(_next));

    private bool HasWholeName() => _next + LengthBytes <= _end && _next + LengthBytes + NextLength() <= _end;

    private void Flush()
    {
        _file.Append(_buffer.AsSpan(0, _next));
        _next = 0;
    }
}
