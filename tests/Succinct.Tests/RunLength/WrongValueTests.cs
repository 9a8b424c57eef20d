using System.Runtime.CompilerServices;
using Succinct.Internals.Serialization;
using Succinct.RunLength;
using Succinct.RunLength.Internals.Saving;

namespace Succinct.Tests.RunLength;

/// <summary>The places where a value is most easily changed: the edges of a type, another runtime's layout, and sums.</summary>
[FsCheck.Xunit.Properties(Arbitrary = [typeof(EdgeColumns)])]
public sealed class WrongValueTests
{
    [Fact]
    public void Squares_above_the_least_long_come_back()
    {
        long[] values = [.. Enumerable.Range(0, 8193).Select(i => long.MinValue + ((long)i * i))];
        Assert.True(values.SequenceEqual(RunLengthVector.CreateRange(values.Select(value => value))));
    }

    [SeededProperty(40)]
    public void Every_type_comes_back_from_the_edges(EdgeColumn first, EdgeColumn second)
    {
        long[] values = [.. first.Values, .. second.Values, .. first.Values];
        Check(value => value);
        Check(value => (ulong)value);
        Check(value => (uint)value);
        Check(value => ((int)value, (int)(value >> 32)));
        Check(value => new Int128((ulong)value, (ulong)~value));
        Check(value => value % 5 == 0 ? null : (long?)value);

        void Check<T>(Func<long, T> create)
        {
            T[] expected = Array.ConvertAll(values, value => create(value));
            Assert.All(
                [RunLengthVector.Create<T>(expected), RunLengthVector.CreateRange(expected.Select(value => value))],
                vector =>
                    Assert.True(expected.SequenceEqual(vector) && expected.SequenceEqual(Reload<T, T>(vector)), $"{typeof(T)}")
            );
        }
    }

    [Fact]
    [Trait("Needs", "shared")]
    public void Negative_offsets_from_NET_8_are_read() =>
        Assert.All(
            RunLengthVector<DateTimeOffset>
                .Load(Repository.Shared("faults/offsets-from-net8.rlv"))
                .Select((item, index) => (Index: index, Item: item)),
            own =>
                Assert.True(
                    DateTimeOffset
                        .UnixEpoch.AddHours(own.Index)
                        .ToOffset(TimeSpan.FromMinutes((own.Index % 49 * 30) - 720))
                        .EqualsExact(own.Item)
                )
        );

    [Fact]
    public void A_struct_whose_fields_were_swapped_or_retyped_is_refused_and_a_renamed_one_opens()
    {
        RunLengthVector<Layout1> vector = [new(1, 2)];
        Assert.Contains("Time", Assert.Throws<InvalidDataException>(() => Reload<Layout1, Layout2>(vector)).Message);
        Assert.Contains("Level", Assert.Throws<InvalidDataException>(() => Reload<Layout1, Layout3>(vector)).Message);
        Assert.Equal([new(1, 2)], Reload<Layout1, Layout4>(vector));
    }

    [Fact]
    public void A_sum_overflows_only_where_the_running_sum_does()
    {
        Assert.Equal(1e308, RunLengthVector.Create([-1e308, 1e308, 1e308]).Snapshot().Sum());
        Assert.Equal(
            decimal.MaxValue,
            RunLengthVector.Create([decimal.MinValue, decimal.MaxValue, decimal.MaxValue]).Snapshot().Sum()
        );
        Assert.Equal(
            Int128.MaxValue - 1,
            RunLengthVector.Create([Int128.MinValue, Int128.MaxValue, Int128.MaxValue]).Snapshot().Sum()
        );
        Assert.Throws<OverflowException>(() => RunLengthVector.Create([decimal.MaxValue, decimal.MaxValue]).Snapshot().Sum());
    }

    [Fact]
    public void Contains_uses_the_comparer()
    {
        var vector = new RunLengthVector<string>(StringComparer.OrdinalIgnoreCase) { "a" };
        Assert.Equal((true, true), (vector.Contains("A"), vector.Snapshot().Contains("A")));
    }

    [Fact]
    public void A_long_sum_of_both_signs_is_known_to_stay_in_range_without_a_walk()
    {
        var vector = RunLengthVector.CreateRange(Enumerable.Range(0, 4_000_000).Select(i => i % 2 == 0 ? 1000 + (i % 7) : -1003));
        Assert.False(vector.Snapshot().Summarize<Succinct.RunLength.Internals.Summaries.Total<int>>().MayStray(int.MaxValue));
        Assert.Equal(vector.AsEnumerable().Sum(), vector.Sum());
    }

    [Fact]
    public void RemoveLast_lets_go_of_strings()
    {
        RunLengthVector<string> vector = ["a"];
        WeakReference text = AddNew(vector);
        vector.RemoveLast(1);
        GC.Collect();
        Assert.Equal((false, 1), (text.IsAlive, vector.Length));

        [MethodImpl(MethodImplOptions.NoInlining)]
        static WeakReference AddNew(RunLengthVector<string> vector)
        {
            vector.Add(new string('b', 9));
            return new WeakReference(vector[1]);
        }
    }

    /// <summary>
    /// Loads a vector as if the next version of an app had given its type's name to another of the same length.
    /// </summary>
    internal static RunLengthVector<TNew> Reload<TOld, TNew>(RunLengthVector<TOld> vector)
    {
        using var saved = new MemoryStream(Patterns.Bytes(vector.Save));
        if (typeof(TOld) == typeof(TNew))
        {
            return RunLengthVector<TNew>.Load(saved);
        }

        using var reader = new VectorReader(Transport.Blocking(saved));
        Transport.Wait(reader.OpenAsync());
        var header = reader.Header with { Schema = new(typeof(TNew).ToString(), reader.Header.Schema.Fields) };
        using var renamed = new MemoryStream();
        Transport.Wait(
            VectorWriter.WriteAsync(
                Transport.Blocking(renamed),
                header,
                VectorWriter.Encode(header, vector.Snapshot().Source.Fields, 0)
            )
        );
        return RunLengthVector<TNew>.Load(new MemoryStream(renamed.ToArray()));
    }

    private readonly record struct Layout1(int Time, int Level);

    private readonly record struct Layout2(int Level, int Time);

    private readonly record struct Layout3(int Time, float Level);

    private readonly record struct Layout4(int Moment, int Height);
}
