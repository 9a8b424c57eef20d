using System.Numerics;

namespace Succinct.Graphs.Internals.WebGraph;

/// <summary>The instantaneous codes for numbers from 0 that a WebGraph may use.</summary>
internal enum Code
{
    Unary,
    Gamma,
    Delta,
    Zeta,
    Nibble,
}

/// <summary>Reads a stream of bits, highest first.</summary>
internal sealed class BitReader(Stream stream, int zetaK)
{
    /// <summary>No number of a graph is wider, and a buffered word always has that many bits.</summary>
    private const int MaxWidth = 56;

    private readonly byte[] _buffer = new byte[1 << 16];
    private int _next;
    private int _end;

    /// <summary>The next bits, from the top down.</summary>
    private ulong _word;
    private int _count;
    private long _bytesLoaded;

    /// <summary>The bits that were read.</summary>
    public long Position => (8 * _bytesLoaded) - _count;

    public long Read(Code code) =>
        code switch
        {
            Code.Unary => ReadUnary(),
            Code.Gamma => ReadAfterWidth(ReadUnary()),
            Code.Delta => ReadAfterWidth(Read(Code.Gamma)),
            Code.Zeta => ReadZeta(),
            _ => ReadNibbles(),
        };

    /// <summary>Whether all that is left is padding.</summary>
    public bool IsAtEnd()
    {
        for (; _word == 0; _count = 0)
        {
            Load();
            if (_count == 0)
            {
                return true;
            }

            if (_word != 0)
            {
                break;
            }
        }

        return false;
    }

    public GraphFormatException Fault(string cause) => new(0, $"byte {Position / 8}: {cause}");

    private long ReadAfterWidth(long width) => ReadBits(width) + (1L << (int)width) - 1;

    private long ReadZeta()
    {
        long lowest = Math.Min(ReadUnary(), MaxWidth) * zetaK;
        long value = ReadBits(lowest + zetaK - 1);
        long left = 1L << (int)lowest;
        return value < left ? value + left - 1 : (value << 1) + ReadBits(1) - 1;
    }

    private long ReadNibbles()
    {
        long value = 0;
        for (int width = 0; ; width += 3)
        {
            long nibble = ReadBits(width < MaxWidth ? 4 : long.MaxValue);
            value = (value << 3) | (nibble & 7);
            if (nibble >= 8)
            {
                return value;
            }
        }
    }

    private long ReadUnary()
    {
        long zeros = 0;
        for (; _word == 0; Require(1))
        {
            zeros += _count;
            _count = 0;
        }

        int lead = BitOperations.LeadingZeroCount(_word);
        _word = _word << lead << 1;
        _count -= lead + 1;
        return zeros + lead;
    }

    private long ReadBits(long width)
    {
        Require(
            width <= MaxWidth
                ? (int)width
                : throw Fault("a number is too large. Is this the graph that the .properties file describes?")
        );
        long value = (long)(_word >> 1 >> (63 - (int)width));
        _word <<= (int)width;
        _count -= (int)width;
        return value;
    }

    private void Require(int width)
    {
        if (_count < width)
        {
            Load();
            if (_count < width)
            {
                throw Fault("the WebGraph ends before its last node: it is truncated");
            }
        }
    }

    private void Load()
    {
        for (; _count <= MaxWidth; _count += 8, _bytesLoaded++)
        {
            if (_next == _end)
            {
                (_next, _end) = (0, stream.Read(_buffer));
                if (_end == 0)
                {
                    return;
                }
            }

            _word |= (ulong)_buffer[_next++] << (MaxWidth - _count);
        }
    }
}
