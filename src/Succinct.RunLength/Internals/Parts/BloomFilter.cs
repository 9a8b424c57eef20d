using System.Buffers.Binary;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Parts;

/// <summary>
/// Tells of most values that a part does not have them, in 1.94 bytes a different value and with one small read.
/// </summary>
/// <remarks>
/// It is a split-block Bloom filter. A value's hash chooses a bucket, and sets one bit in each of its eight words.
/// <code>
/// bucket:  | 8 words (64) | CRC-32C of the bucket's number and its words (4) |
/// </code>
/// </remarks>
internal static class BloomFilter
{
    public const int BlockTag = 1;
    public const int BucketBytes = WordBytes + sizeof(uint);

    private const int WordBytes = 64;

    /// <summary>With this many, about one part in 700 is read in vain.</summary>
    private const int ValuesPerBucket = 35;

    /// <summary>Writes the filter of a batch, whose strings are normalised. Nulls are left out.</summary>
    public static void Write(FrameWriter writer, RunBatch batch, FieldKind kind)
    {
        HashSet<ulong> hashes = new(batch.Count);
        for (int run = 0; run < batch.Count; run++)
        {
            if (!batch.IsNull(run))
            {
                hashes.Add(ValueHash.Of(kind, batch.HeadAt(run, kind)));
            }
        }

        int count = 1 + (hashes.Count / ValuesPerBucket);
        Span<byte> buckets = writer.Reserve(count * BucketBytes)[..(count * BucketBytes)];
        buckets.Clear();
        foreach (ulong hash in hashes)
        {
            Span<byte> bucket = buckets[(BucketOf(hash, count) * BucketBytes)..];
            for (int word = 0; word < 8; word++)
            {
                int bit = BitOf(hash, word);
                bucket[bit >> 3] |= (byte)(1 << (bit & 7));
            }
        }

        for (int number = 0; number < count; number++)
        {
            Span<byte> bucket = buckets[(number * BucketBytes)..];
            BinaryPrimitives.WriteUInt32LittleEndian(bucket[WordBytes..], ChecksumOf(bucket, number));
        }

        writer.Advance(buckets.Length);
    }

    public static int BucketOf(ulong hash, int count) => (int)(((hash >> 48) * (uint)count) >> 16);

    public static bool IsWhole(ReadOnlySpan<byte> bucket, int number) =>
        BinaryPrimitives.ReadUInt32LittleEndian(bucket[WordBytes..]) == ChecksumOf(bucket, number);

    public static bool MayHave(ReadOnlySpan<byte> bucket, ulong hash)
    {
        int all = 1;
        for (int word = 0; word < 8; word++)
        {
            int bit = BitOf(hash, word);
            all &= bucket[bit >> 3] >> (bit & 7);
        }

        return all != 0;
    }

    private static int BitOf(ulong hash, int word) => (64 * word) + ((int)(hash >> (6 * word)) & 63);

    private static uint ChecksumOf(ReadOnlySpan<byte> bucket, int number) =>
        Envelope.Checksum(BlockTag, number, bucket[..WordBytes]);
}
