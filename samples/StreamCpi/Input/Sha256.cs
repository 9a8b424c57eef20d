using System.Buffers.Binary;
using System.Numerics;
using System.Security.Cryptography;

namespace StreamCpi.Input;

/// <summary>SHA-256 (FIPS 180-4), as xz's check. The runtime's own ends the process on a Linux without OpenSSL.</summary>
internal sealed class Sha256 : HashAlgorithm
{
    private const int BlockBytes = 64;

    private static readonly uint[] RoundConstants = FractionsOfRoots(count: 64, degree: 3);

    private readonly byte[] _block = new byte[BlockBytes];
    private uint[] _state = FractionsOfRoots(count: 8, degree: 2);
    private long _length;

    public override void Initialize() => (_state, _length) = (FractionsOfRoots(count: 8, degree: 2), 0);

    protected override void HashCore(byte[] array, int ibStart, int cbSize)
    {
        for (int count; cbSize > 0; ibStart += count, cbSize -= count)
        {
            int used = (int)(_length % BlockBytes);
            count = Math.Min(cbSize, BlockBytes - used);
            array.AsSpan(ibStart, count).CopyTo(_block.AsSpan(used));
            if ((_length += count) % BlockBytes == 0)
            {
                Compress();
            }
        }
    }

    protected override byte[] HashFinal()
    {
        byte[] padding = new byte[9 + ((-9 - _length) & (BlockBytes - 1))];
        padding[0] = 0x80;
        BinaryPrimitives.WriteInt64BigEndian(padding.AsSpan(^8), 8 * _length);
        HashCore(padding, 0, padding.Length);
        return [.. _state.SelectMany(word => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(word)))];
    }

    /// <summary>The first 32 bits after the point of the roots of the first primes.</summary>
    private static uint[] FractionsOfRoots(int count, int degree) =>
        [
            .. Enumerable
                .Range(2, 310)
                .Where(number => Enumerable.Range(2, number - 2).All(divisor => number % divisor != 0))
                .Take(count)
                .Select(prime => (uint)(long)Math.ScaleB(double.RootN(prime, degree), 32)),
        ];

    private static uint Mix(uint word, int first, int second) =>
        BitOperations.RotateRight(word, first) ^ BitOperations.RotateRight(word, second);

    private void Compress()
    {
        Span<uint> words = stackalloc uint[RoundConstants.Length];
        (uint a, uint b, uint c, uint d) = (_state[0], _state[1], _state[2], _state[3]);
        (uint e, uint f, uint g, uint h) = (_state[4], _state[5], _state[6], _state[7]);
        for (int i = 0; i < words.Length; i++)
        {
            words[i] =
                i < 16
                    ? BinaryPrimitives.ReadUInt32BigEndian(_block.AsSpan(4 * i))
                    : words[i - 16]
                        + (Mix(words[i - 15], 7, 18) ^ (words[i - 15] >> 3))
                        + words[i - 7]
                        + (Mix(words[i - 2], 17, 19) ^ (words[i - 2] >> 10));
            uint first =
                h + (Mix(e, 6, 11) ^ BitOperations.RotateRight(e, 25)) + ((e & f) ^ (~e & g)) + RoundConstants[i] + words[i];
            uint second = (Mix(a, 2, 13) ^ BitOperations.RotateRight(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
            (h, g, f, e, d, c, b, a) = (g, f, e, d + first, c, b, a, first + second);
        }

        ReadOnlySpan<uint> sums = [a, b, c, d, e, f, g, h];
        for (int i = 0; i < sums.Length; i++)
        {
            _state[i] += sums[i];
        }
    }
}
