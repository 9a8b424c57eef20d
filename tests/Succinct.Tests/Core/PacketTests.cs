using Succinct.Internals.Serialization;

namespace Succinct.Tests.Core;

public sealed class PacketTests
{
    private const int FullPacketBytes = 2 + PacketReader.MaxBodyBytes + 4;

    [SeededProperty(20)]
    public void Fields_of_every_kind_read_back_across_packets(int seed)
    {
        var random = new Random(seed);
        (int Width, ulong Bits, long Zeros)[] fields =
        [
            .. Enumerable.Range(0, 3000).Select(_ => (random.Next(65), (ulong)random.NextInt64() * 3, random.Geometric(30) - 1)),
        ];
        byte[] bytes = Write(writer =>
        {
            foreach ((int width, ulong bits, long zeros) in fields)
            {
                writer.WriteBits(bits, width);
                writer.WriteUnary(zeros);
                writer.WriteNumber((long)(bits >> 1 >> width));
            }
        });

        Assert.InRange(bytes.Length, 2 * FullPacketBytes, int.MaxValue);
        PacketReader reader = Open(bytes);
        foreach ((int width, ulong bits, long zeros) in fields)
        {
            Assert.Equal((ulong)(bits & ((UInt128.One << width) - 1)), reader.ReadBits(width));
            Assert.Equal(zeros, reader.ReadUnary());
            Assert.Equal((long)(bits >> 1 >> width), reader.ReadNumber(0, long.MaxValue, "a number"));
        }

        reader.Finish();
    }

    [Fact]
    public void Numbers_at_the_edge_of_a_group_read_back()
    {
        long[] numbers = [127, 128, 129, (1 << 14) - 1, 1 << 14, long.MaxValue];
        PacketReader reader = Open(Write(writer => Array.ForEach(numbers, writer.WriteNumber)));
        Assert.All(numbers, number => Assert.Equal(number, reader.ReadNumber(number, number, "a number")));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(PacketReader.MaxBodyBytes, 1)]
    [InlineData(PacketReader.MaxBodyBytes + 1, 2)]
    public void One_empty_packet_closes_the_data(int count, int packets)
    {
        byte[] bytes = Zeros(count);
        Assert.Equal(Envelope.HeaderBytes + count + (6 * (packets + 1)), bytes.Length);
        ReadZeros(bytes, count);
    }

    [Fact]
    public void Damage_is_named_with_its_place()
    {
        const int Count = PacketReader.MaxBodyBytes + 100;
        const int Second = Envelope.HeaderBytes + FullPacketBytes;
        Assert.Contains("not a saved Succinct vector", Refusal(Changed(1), Count));
        Assert.Contains($"at byte {Second}: it claims 65380 bytes", Refusal(Changed(Second + 1), Count));
        Assert.Contains($"at byte {Second}: its checksum is wrong", Refusal(Changed(Second + 2), Count));
        Assert.Contains($"ends after {Second + 9} bytes", Refusal(Zeros(Count)[..(Second + 9)], Count));

        static byte[] Changed(int index)
        {
            byte[] bytes = Zeros(Count);
            bytes[index] ^= 0xFF;
            return bytes;
        }
    }

    [Fact]
    public void Nothing_may_follow_the_last_field()
    {
        Assert.Contains("data follows", Refusal(Zeros(2), 1));
        Assert.Contains("data follows", Refusal(Zeros(PacketReader.MaxBodyBytes + 1), PacketReader.MaxBodyBytes));
        PacketReader reader = Open(Write(writer => writer.WriteBits(0b10, 2)));
        reader.ReadBits(1);
        Assert.Contains("data follows", Assert.Throws<InvalidDataException>(reader.Finish).Message);
    }

    [Fact]
    public void A_number_of_ten_groups_is_refused()
    {
        PacketReader reader = Open(
            Write(writer =>
            {
                writer.WriteBits(0x8080808080808080, 64);
                writer.WriteBits(0x0080, 16);
            })
        );
        Assert.Contains(
            "the count has more than 63 bits",
            Assert.Throws<InvalidDataException>(() => reader.ReadNumber(0, long.MaxValue, "the count")).Message
        );
    }

    private static byte[] Write(Action<PacketWriter> write) =>
        Patterns.Bytes(stream =>
        {
            var writer = new PacketWriter(stream, SavedKind.BitVector);
            write(writer);
            writer.Finish();
        });

    private static PacketReader Open(byte[] bytes) =>
        Transport.Result(new SavedStream(Transport.Blocking(new MemoryStream(bytes)), SavedKind.BitVector).OpenAsync())!;

    private static byte[] Zeros(int count) => Write(writer => Array.ForEach(new long[count], writer.WriteNumber));

    private static void ReadZeros(byte[] bytes, int count)
    {
        PacketReader reader = Open(bytes);
        Assert.Equal(new ulong[count], Enumerable.Range(0, count).Select(_ => reader.ReadBits(8)).ToArray());
        reader.Finish();
    }

    private static string Refusal(byte[] bytes, int count) =>
        Assert.Throws<InvalidDataException>(() => ReadZeros(bytes, count)).Message;
}
