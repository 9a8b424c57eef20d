using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using Succinct.Internals.Segments;

namespace Succinct.Internals.Roaring;

/// <summary>Reads Roaring's portable format. No count in it can make the reader take more than a megabyte.</summary>
internal sealed class RoaringReader(Stream stream)
{
    private readonly Stream _stream = stream ?? throw new ArgumentNullException(nameof(stream));
    private readonly LearnedBitVector _bits = new();
    private byte[] _buffer = [];
    private long _offset;

    public LearnedBitVector Read32()
    {
        ReadBitmap(0);
        return _bits;
    }

    public LearnedBitVector Read64()
    {
        ulong count = BinaryPrimitives.ReadUInt64LittleEndian(Read(8));
        Require(count <= uint.MaxValue, "there are more buckets than keys");
        for (long previous = -1; count > 0; count--)
        {
            long key = ReadWord();
            Require(key > previous, "the buckets are out of order");
            Require(key <= int.MaxValue, "it has a value of 2^63 or more, which no vector can hold");
            ReadBitmap((previous = key) << 32);
        }

        return _bits;
    }

    private void ReadBitmap(long origin)
    {
        long start = _offset;
        uint cookie = ReadWord();
        bool hasRuns = (ushort)cookie == RoaringFormat.CookieWithRuns;
        Require(hasRuns || cookie == RoaringFormat.CookieWithoutRuns, "it does not start as a portable 32-bit bitmap does");
        uint count = hasRuns ? (cookie >> 16) + 1 : ReadWord();
        Require(count <= RoaringFormat.ContainerLength, "there are more containers than keys");
        byte[] runFlags = hasRuns ? Read((int)(count + 7) / 8).ToArray() : [];
        ushort[] keysAndCounts = MemoryMarshal.Cast<byte, ushort>(Read(4 * (int)count)).ToArray();
        uint[] offsets = RoaringFormat.HasOffsets(hasRuns, (int)count)
            ? MemoryMarshal.Cast<byte, uint>(Read(4 * (int)count)).ToArray()
            : [];
        for (int number = 0; number < count; number++)
        {
            Require(
                number == 0 || keysAndCounts[2 * number] > keysAndCounts[(2 * number) - 2],
                "the containers are out of order"
            );
            Require(
                offsets.Length == 0 || offsets[number] == (uint)(_offset - start),
                "a container is not where its offset says"
            );
            (long first, int ones) = (origin + ((long)keysAndCounts[2 * number] << 16), keysAndCounts[(2 * number) + 1] + 1);
            long before = _bits.OneCount;
            if (hasRuns && ((runFlags[number >> 3] >> (number & 7)) & 1) != 0)
            {
                ReadRuns(first);
            }
            else if (ones > RoaringFormat.MostInArray)
            {
                ReadWords(first);
            }
            else
            {
                ReadArray(first, ones);
            }

            Require(_bits.OneCount - before == ones, "a container has another count of values than its header");
        }
    }

    private void ReadArray(long first, int count)
    {
        foreach (ushort value in MemoryMarshal.Cast<byte, ushort>(Read(2 * count)))
        {
            RequireNext(first, value, value);
            _bits.AppendOneUnchecked(first + value);
        }
    }

    private void ReadWords(long first)
    {
        ReadOnlySpan<ulong> words = MemoryMarshal.Cast<byte, ulong>(Read(RoaringFormat.BitmapBytes));
        RequireNext(first, 0, RoaringFormat.ContainerLength - 1 - BitOperations.LeadingZeroCount(words[^1]));
        _bits.AppendWords(first, words);
    }

    private void ReadRuns(long first)
    {
        ReadOnlySpan<ushort> pairs = MemoryMarshal.Cast<byte, ushort>(Read(4 * BinaryPrimitives.ReadUInt16LittleEndian(Read(2))));
        var writer = new OneRunWriter(_bits, stackalloc OneRun[OneRunWriter.MaxBatch]);
        for (int i = 0, last = -1; i < pairs.Length; i += 2)
        {
            Require(pairs[i] > last, "the runs of a container overlap");
            RequireNext(first, pairs[i], last = pairs[i] + pairs[i + 1]);
            writer.Add(first + pairs[i], first + last + 1);
        }

        writer.Flush();
    }

    private void RequireNext(long first, int least, int greatest)
    {
        Require(first + least >= _bits.Length, "the values of a container are out of order");
        Require(greatest < RoaringFormat.ContainerLength, "a run leaves its container");
        Require(first + greatest < long.MaxValue, "it has the value 2^63 - 1, which no vector can hold");
    }

    private uint ReadWord() => BinaryPrimitives.ReadUInt32LittleEndian(Read(4));

    private Span<byte> Read(int count)
    {
        _buffer = count > _buffer.Length ? new byte[BitOperations.RoundUpToPowerOf2((uint)count)] : _buffer;
        int read = count == 0 ? 0 : _stream.ReadAtLeast(_buffer.AsSpan(0, count), count, throwOnEndOfStream: false);
        _offset += read;
        Require(read == count, "it is truncated");
        return _buffer.AsSpan(0, count);
    }

    private void Require(bool holds, string cause)
    {
        if (!holds)
        {
            throw new InvalidDataException($"The Roaring bitmap cannot be read after {_offset} bytes: {cause}.");
        }
    }
}
