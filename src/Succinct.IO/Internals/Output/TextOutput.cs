using System.Buffers.Text;
using System.Runtime.CompilerServices;

namespace Succinct.IO.Internals.Output;

internal delegate void ByteSink(ReadOnlySpan<byte> bytes);

/// <summary>Writes numbers and bytes through one buffer. Nothing is written on disposal: call <see cref="Flush"/>.</summary>
internal sealed class TextOutput(ByteSink sink)
{
    public const int Capacity = 1 << 16;

    private readonly byte[] _buffer = new byte[Capacity];
    private int _length;

    public TextOutput(Stream stream)
        : this(stream.Write) { }

    /// <summary>
    /// At least that many free bytes, of at most <see cref="Capacity"/>, to be kept with <see cref="Advance"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<byte> Reserve(int bytes)
    {
        if (Capacity - _length < bytes)
        {
            Flush();
        }

        return _buffer.AsSpan(_length);
    }

    public void Advance(int bytes) => _length += bytes;

    /// <summary>Writes a number and the byte after it.</summary>
    public void Write(long number, char separator)
    {
        Span<byte> free = Reserve(21);
        Utf8Formatter.TryFormat(number, free, out int length);
        free[length] = (byte)separator;
        _length += length + 1;
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Reserve(bytes.Length));
        _length += bytes.Length;
    }

    public void Flush()
    {
        sink(_buffer.AsSpan(0, _length));
        _length = 0;
    }
}
