using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using Succinct.RunLength;
using Succinct.Stress;

// What the containers have to do on each runtime, under Native AOT, and on ARM64, where the test runner does not go.
// The argument is the least number of seconds for which snapshots are read beside their writer.
// With 'kill TIMES' it kills the writer of a log instead, which is this program with 'write FOLDER'.
// 'backups COUNT' and 'threads SECONDS' try a log in a service. 'snapshots SECONDS' has a reader that never rests.
// .ci/disk runs 'save PATH', 'fill FOLDER' and 'backup FOLDER TARGET' on unusual disks.
switch (args)
{
    case ["write", string folder]:
        LogWriter.Write(folder);
        return;
    case ["kill", string times]:
        LogWriter.KillRepeatedly(int.Parse(times, null));
        return;
    case ["backups", string count]:
        InFolder(folder =>
            Console.WriteLine(
                $"{count} backups were right, while {LogBackups.Run(folder, int.Parse(count, null))} elements went by"
            )
        );
        return;
    case ["threads", string seconds]:
        InFolder(folder => Threads(folder, int.Parse(seconds, null)));
        return;
    case ["snapshots", string seconds]:
        InFolder(folder => BusyReader.Run(folder, int.Parse(seconds, null)));
        return;
    case ["backup", string folder, string target]:
        LogWriter.BackUp(folder, target);
        return;
    case ["save", string path]:
        RunLengthVector.Create([1, 2, 3]).Save(path);
        return;
    case ["fill", string folder]:
        LogWriter.FillAndFree(folder);
        return;
}
RequireOneRun<double?>(1.5, padding: 1..8);
RequireOneRun<long?>(7, padding: 1..8);
RequireOneRun(((byte)1, 2L), padding: 9..16);
RequireOneRun(KeyValuePair.Create((byte)1, 2L), padding: 1..8);
RequireOneRun(DateTimeOffset.UnixEpoch, padding: 4..8);
RequireOneRun(new Sample(1, 2), padding: 1..8);
Require(
    RunLengthVector.Create([DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch.ToOffset(TimeSpan.FromHours(1))]).RunCount == 2,
    "two offsets"
);
Require(
    JsonSerializer.Serialize(
        JsonSerializer.Deserialize("[3,3,5]", Json.Default.RunLengthVectorInt32)!,
        Json.Default.RunLengthVectorInt32
    ) == "[3,3,5]",
    "JSON"
);
RequireSmall(index => (12_000 + (index % 500)) / 100.0);
RequireSmall(index => (12_000 + (index % 500)) / 100m);
RequireSmall(index => (DateTimeOffset.UnixEpoch.AddSeconds(index), index * index % 7 / 10f));
RequireSmall(index => new Sample((byte)(index % 3), 1000L * index));

InFolder(folder => Threads(folder, seconds: 0));
InFolder(Dashboard.Ask);
InFolder(Events.Find);

var clock = Stopwatch.StartNew();
long snapshots = 0;
do
{
    snapshots += SnapshotStress.Run(200_000) + ListStress.Run(10_000);
} while (args.Length > 0 && clock.Elapsed.TotalSeconds < int.Parse(args[0], null));
Console.WriteLine($"{snapshots} snapshots were whole on {RuntimeInformation.FrameworkDescription}");

static void InFolder(Action<string> work)
{
    DirectoryInfo folder = Directory.CreateTempSubdirectory();
    work(folder.FullName);
    folder.Delete(recursive: true);
}

static void Threads(string folder, int seconds)
{
    (Stopwatch clock, long count) = (Stopwatch.StartNew(), 0);
    do
    {
        count += LogThreads.Run(RunLengthLog<Message>.Open(folder), steps: 1000);
    } while (clock.Elapsed.TotalSeconds < seconds);
    Console.WriteLine($"Eight threads logged {count} records on {RuntimeInformation.FrameworkDescription}");
}

static void RequireOneRun<T>(T value, Range padding)
{
    T[] values = [.. Enumerable.Repeat(value, 1000)];
    for (int index = 0; index < values.Length; index++)
    {
        MemoryMarshal.CreateSpan(ref Unsafe.As<T, byte>(ref values[index]), Unsafe.SizeOf<T>())[padding].Fill((byte)index);
    }

    Require(RunLengthVector.Create<T>(values).RunCount == 1, $"the padding of {typeof(T)}");
}

static void RequireSmall<T>(Func<int, T> valueOf)
{
    T[] values = [.. Enumerable.Range(0, 40_000).Select(valueOf)];
    var vector = RunLengthVector.Create<T>(values);
    vector.TrimExcess();
    using var saved = new MemoryStream();
    vector.Save(saved);
    saved.Position = 0;
    Require(values.SequenceEqual(vector) && values.SequenceEqual(RunLengthVector<T>.Load(saved)), $"the values of {typeof(T)}");
    Require(Math.Max(vector.SizeInBytes, saved.Length) < 3 * values.Length, $"the size of {typeof(T)}");
}

static void Require(bool holds, string what)
{
    if (!holds)
    {
        throw new InvalidOperationException($"Wrong: {what}.");
    }
}

internal readonly record struct Sample(byte Channel, long Value);

[JsonSerializable(typeof(RunLengthVector<int>))]
internal sealed partial class Json : JsonSerializerContext;
