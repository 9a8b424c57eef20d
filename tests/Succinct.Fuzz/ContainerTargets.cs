using System.Buffers.Binary;
using Succinct.Partitioning;
using Succinct.RunLength;
using Succinct.Tests.Nested;
using Succinct.Tests.Records;

namespace Succinct.Fuzz;

[RunLengthRecord]
internal partial record struct Reading(DateTime Time, string? Sensor, double? Celsius, decimal Price, int Count);

/// <summary>The targets for appending, and for what is stored in format 4.</summary>
internal static class ContainerTargets
{
    private const int StepBytes = 20;

    /// <summary>Stands for 256 zeros in a log's input, so that the journal's room does not make it long.</summary>
    private const byte Zeros = 0xFD;

    private static readonly string Folder = Path.Join(Path.GetTempPath(), $"succinct-fuzz-{Environment.ProcessId}");
    private static readonly RunLengthLogOptions Small = new() { MaxBytes = 1 << 18 };

    public static IEnumerable<byte[]> AppendSeeds() =>
        from shape in Enumerable.Range(0, 7)
        from first in (long[])[long.MinValue, 12_345]
        select (byte[])[(byte)shape, (byte)shape, 40, 9, .. BitConverter.GetBytes(first), .. BitConverter.GetBytes(3L)];

    public static IEnumerable<byte[]> SavedSeeds() =>
        from count in (int[])[5, 300]
        from save in (Action<Stream>[])
            [
                RunLengthVector.CreateRange(Readings(count)).Save,
                RunLengthVector.CreateRange(Enumerable.Range(0, count / 5).Select(i => EveryField.Of(i, 300 * i))).Save,
                RunLengthVector.CreateRange(Enumerable.Range(0, count / 5).Select(i => new NestedSamples(i, 2).Next())).Save,
                RunLengthVector.CreateRange(Readings(count).Select(reading => reading.Celsius)).Save,
                RunLengthVector.CreateRange(Readings(count).Select(reading => $"{reading.Time:O}")).Save,
                RunLengthVector.CreateRange(Enumerable.Range(0, 9 * count).Select(index => (long)index * index % 37 / 9)).Save,
            ]
        select Targets.Bytes(save);

    public static IEnumerable<byte[]> StateSeeds() =>
        new[]
        {
            IncrementalPartitioner.Growing(3, 9),
            new(new(99, 99), 3, new() { MemoryBudget = 400, BlockShares = [1, 2, 3] }),
        }.Select(partitioner =>
        {
            Enumerable.Range(0, 60).ToList().ForEach(node => partitioner.Assign([node / 2]));
            return Targets.Bytes(partitioner.Save);
        });

    /// <summary>The length of the manifest's file, that file, and a file of parts.</summary>
    public static IEnumerable<byte[]> LogSeeds() =>
        ((int[])[3, 9000]).Select(count =>
        {
            using (var log = RunLengthLog<Reading>.Open(EmptyFolder(), Small))
            {
                log.AddRange(Readings(count).Select(reading => count > 99 ? new Reading { Time = reading.Time } : reading));
                log.Flush();
                log.Add(default);
                log.RemoveFirst(1);
            }

            byte[] head = Shrink(Path.Join(Folder, "succinct.head"));
            return (byte[])
                [
                    .. BitConverter.GetBytes((ushort)head.Length),
                    .. head,
                    .. Directory.GetFiles(Folder, "*.parts").Take(1).SelectMany(Shrink),
                ];
        });

    /// <summary>
    /// Each step of the input is a shape, a count, a first value and a parameter. Every way of reading has to give them back.
    /// </summary>
    public static void Append(byte[] input)
    {
        List<long> values = [];
        foreach (byte[] step in input.Skip(1).Chunk(StepBytes - 1).Where(step => step.Length == StepBytes - 1).Take(8))
        {
            (long first, long parameter) = (BitConverter.ToInt64(step, 3), BitConverter.ToInt64(step, 11));
            for (long i = 0; i < (step[1] % 41 * 256) + step[2] && values.Count < 20_000; i++)
            {
                long noise = (long)(((ulong)(i * i) + (ulong)parameter) * 0x9E3779B97F4A7C15 >> (int)(63 - (parameter & 63)));
                values.Add(
                    first
                        + (step[0] % 7) switch
                        {
                            0 => i * parameter,
                            1 => i * i * parameter,
                            2 => noise,
                            3 => (noise & 7) * parameter,
                            4 => i % 97 == 0 ? parameter : noise & 3,
                            5 => (i >> (int)(parameter & 7)) * (parameter >> 3),
                            _ => (i * (parameter >> 6)) + noise,
                        }
                );
            }
        }

        switch (input.FirstOrDefault() % 6)
        {
            case 0:
                RequireRoundTrip([.. values], (a, b) => a == b);
                break;
            case 1:
                RequireRoundTrip([.. values.Select(value => value / 100.0)], (a, b) => a == b);
                break;
            case 2:
                RequireRoundTrip([.. values.Select(BitConverter.Int64BitsToDouble)], (a, b) =>
                    BitConverter.DoubleToInt64Bits(a) == BitConverter.DoubleToInt64Bits(b)
                );
                break;
            case 3:
                RequireRoundTrip([.. values.Select(value => ((int)value, (int)(value >> 32)))], (a, b) => a == b);
                break;
            case 4:
                RequireRoundTrip([.. values.Select(value => value % 5 == 0 ? null : (float?)(value / 10f))], (a, b) => a == b);
                break;
            default:
                RequireRoundTrip([.. values.Select(value => value / 100m)], (a, b) => a == b && a.Scale == b.Scale);
                break;
        }
    }

    public static void LoadSaved(byte[] input)
    {
        string path = Path.Join(EmptyFolder(), "saved");
        File.WriteAllBytes(path, input);
        Try<Reading>();
        Try<EveryField>();
        Try<EveryNested>();
        Try<double?>();
        Try<string>();
        Try<long>();
        RunLengthInspector.Verify(path);

        void Try<T>()
        {
            MayRefuse(() => Walk(RunLengthVector<T>.Load(new MemoryStream(input)).Snapshot()));
            MayRefuse(() =>
            {
                using var file = RunLengthFile<T>.Open(path);
                Walk(file.View);
            });
        }
    }

    public static void LoadState(byte[] input)
    {
        var partitioner = IncrementalPartitioner.Load(new MemoryStream(input));
        try
        {
            Targets.Require(partitioner.Assign([0]) == partitioner.BlockOf(partitioner.AssignedCount - 1));
        }
        catch (Succinct.Graphs.GraphFormatException)
        {
            // The graph has all its nodes, or wants edge weights.
        }
    }

    public static void OpenLog(byte[] input)
    {
        int split = input.Length < 2 ? input.Length : Math.Min(input.Length, 2 + BinaryPrimitives.ReadUInt16LittleEndian(input));
        File.WriteAllBytes(Path.Join(EmptyFolder(), "succinct.head"), Expand(input.Take(split).Skip(2)));
        File.WriteAllBytes(Path.Join(Folder, $"{0:x16}.v4.parts"), Expand(input.Skip(split)));
        MayRefuse(() => RunLengthInspector.Verify(Folder));
        MayRefuse(() =>
        {
            using var reader = RunLengthLogReader<Reading>.Open(Folder);
            Walk(reader.Snapshot());
        });
        using var log = RunLengthLog<Reading>.Open(Folder);
        if (log.RemovedCount + log.Length < long.MaxValue)
        {
            log.Add(new Reading { Count = 7 });
            Targets.Require(log.Snapshot()[log.Length - 1].Count == 7);
        }
    }

    private static IEnumerable<Reading> Readings(int count) =>
        Enumerable
            .Range(0, count)
            .Select(i => new Reading(
                DateTime.UnixEpoch.AddSeconds(i),
                i % 7 == 0 ? null : $"s{i % 3}",
                i % 5 == 0 ? null : i * i % 31 / 10.0,
                i / 4m,
                i / 50
            ));

    private static void Walk<T>(RunLengthView<T> view)
    {
        RunLengthView<T> end = view.Slice(Math.Max(0, view.Length - 400), Math.Min(400, view.Length));
        Targets.Require(end.Runs.All(run => EqualityComparer<T>.Default.Equals(end[run.End - 1], run.Value)));
        foreach (Run<T> run in end.Runs)
        {
            UsedValues.Use(run.Value);
        }

        _ = (view as RunLengthView<Reading>)?.Field(Reading.Fields.Celsius).Max();
        _ = end.Length == 0 ? null : end.MatchesValue(end[0]);
    }

    private static void RequireRoundTrip<T>(T[] values, Func<T, T, bool> areSame)
    {
        var vector = RunLengthVector.Create<T>(values);
        vector.TrimExcess();
        var copy = new T[values.Length];
        RunLengthVector<T>.Load(new MemoryStream(Targets.Bytes(vector.Save))).CopyTo(copy);
        int index = 0;
        foreach (T value in vector)
        {
            Targets.Require(
                areSame(value, values[index]) && areSame(copy[index], value) && (index % 7 > 0 || areSame(vector[index], value))
            );
            index++;
        }

        Targets.Require(index == values.Length);
    }

    private static void MayRefuse(Action read)
    {
        try
        {
            read();
        }
        catch (InvalidDataException) { }
    }

    private static string EmptyFolder()
    {
        Array.ForEach(Directory.CreateDirectory(Folder).GetFiles(), file => file.Delete());
        return Folder;
    }

    /// <summary>A byte of the file that equals the sign for zeros is written as the sign and 0.</summary>
    private static byte[] Shrink(string path)
    {
        List<byte> input = [];
        for (ReadOnlySpan<byte> rest = File.ReadAllBytes(path); !rest.IsEmpty;)
        {
            int blocks = Math.Min(255, (rest.IndexOfAnyExcept((byte)0) is >= 0 and int found ? found : rest.Length) / 256);
            input.AddRange(blocks > 0 || rest[0] == Zeros ? [Zeros, (byte)blocks] : rest[..1]);
            rest = rest[Math.Max(1, 256 * blocks)..];
        }

        return [.. input];
    }

    private static byte[] Expand(IEnumerable<byte> input)
    {
        List<byte> bytes = [];
        bool isCount = false;
        foreach (byte code in input.TakeWhile(_ => bytes.Count < 1 << 20))
        {
            bytes.AddRange(
                isCount
                    ? code == 0
                        ? [Zeros]
                        : new byte[256 * code]
                    : code == Zeros
                        ? []
                        : [code]
            );
            isCount = !isCount && code == Zeros;
        }

        return [.. bytes];
    }
}
