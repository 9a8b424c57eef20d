using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.RunLength;

namespace Succinct.Tests.RunLength;

public sealed class PaddingTests
{
    [Fact]
    public void Padding_splits_no_run_and_reaches_no_file()
    {
        Check<double?>(1.5);
        Check<long?>(7);
        Check<long?>(null);
        Check<int?>(-7);
        Check<short?>(-7);
        Check(((byte)1, 2L));
        Check(((byte)1, (short)-2));
        Check(new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.FromHours(2)));
        Check<DateTimeOffset?>(DateTimeOffset.UnixEpoch);
        Check(new Reading(true, 2.5m, (1, 2)));

        static void Check<T>(T value)
        {
            T[] values = new T[1000];
            values.AsSpan().Fill(value);
            int dirtied = 0;
            for (int place = 0; place < Unsafe.SizeOf<T>(); place++)
            {
                // A byte is padding if the value prints the same with its lowest bit flipped. A higher one may be a hidden flag.
                ref byte probe = ref BytesOf(values, 0)[place];
                byte own = probe;
                probe ^= 1;
                bool isPadding = Prints(values[0]) == Prints(value) && (value is not null || place is > 0 and < 8);
                probe = own;
                for (int index = 0; isPadding && index < values.Length; index++, dirtied++)
                {
                    BytesOf(values, index)[place] = (byte)(index + 1);
                }
            }

            var single = new RunLengthVector<T>();
            Array.ForEach(values, single.Add);
            RunLengthVector<T> bulk = RunLengthVector.Create<T>(values);
            var clean = new RunLengthVector<T> { { value, 1000 } };
            Assert.NotEqual(0, dirtied);
            Assert.Equal((1, 1), (single.RunCount, bulk.RunCount));
            Assert.Equal(Patterns.Bytes(clean.Save), Patterns.Bytes(bulk.Save));
        }

        static Span<byte> BytesOf<T>(T[] values, int index) =>
            MemoryMarshal.CreateSpan(ref Unsafe.As<T, byte>(ref values[index]), Unsafe.SizeOf<T>());

        static string Prints<T>(T value) =>
            value switch
            {
                null => "null",
                DateTimeOffset time => $"{time.UtcTicks} {time.Offset}",
                Reading reading => $"{reading.IsOn} {string.Join(' ', decimal.GetBits(reading.Amount))} {reading.Place}",
                _ => $"{value}",
            };
    }

    [Fact]
    public void What_Equals_overlooks_is_kept()
    {
        Check<double?>(0.0, -0.0);
        Check<decimal?>(1.0m, 1.00m);
        Check(DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch.ToOffset(TimeSpan.FromHours(1)));
        Check<DateTime?>(new DateTime(5, DateTimeKind.Utc), new DateTime(5, DateTimeKind.Local));
        Check(new Keyed(1, 1), new Keyed(1, 2));
        Check((0.0, "a"), (-0.0, "a"));
        Pairs first = default;
        Pairs second = default;
        second[1] = (0, 1);
        Check(first, second);

        static void Check<T>(T a, T b) =>
            Assert.Equal(
                200,
                RunLengthVector.Create<T>([.. Enumerable.Range(0, 200).Select(index => index % 2 == 0 ? a : b)]).RunCount
            );
    }

    [Fact]
    public void Structs_with_references_are_compared_by_their_fields()
    {
        RunLengthVector<(byte, string)> vector = [(1, "aa"), (1, new string('a', 2)), (2, "aa")];
        Assert.Equal(2, vector.RunCount);
    }

    private readonly record struct Reading(bool IsOn, decimal Amount, (byte, int) Place);

    private readonly record struct Keyed(long Key, byte Note)
    {
        public bool Equals(Keyed other) => Key == other.Key;

        public override int GetHashCode() => Key.GetHashCode();
    }

    [InlineArray(2)]
    private struct Pairs
    {
        private (byte, int) _first;
    }
}
