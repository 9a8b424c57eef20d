using Succinct.RunLength;
using Succinct.Tests.Log;

namespace Succinct.Tests.Records;

public sealed partial class EnumChangeTests
{
    private enum First
    {
        Running,
        Stopped,
    }

    private enum Inserted
    {
        Running,
        Paused,
        Stopped,
    }

    private enum Renamed
    {
        Active,
        Stopped,
        Paused,
    }

    [Fact]
    public void A_member_that_has_another_number_is_refused_by_name()
    {
        byte[] saved = Patterns.Bytes(RunLengthVector.Create([new Machine(First.Stopped)]).Save);
        string message = Assert
            .Throws<InvalidDataException>(() => RunLengthVector<Shifted>.Load(new MemoryStream(saved)))
            .Message;
        Assert.Contains("State", message);
        Assert.Contains("Stopped = 1", message);
        Assert.Equal(Renamed.Stopped, RunLengthVector<Extended>.Load(new MemoryStream(saved))[0].State);
    }

    [Fact]
    public void A_log_remembers_each_version_of_its_enum()
    {
        var disk = new SimulatedFolder();
        using (var first = new RunLengthLog<Machine>(disk))
        {
            first.Add(new Machine(First.Stopped));
        }

        Assert.Throws<InvalidDataException>(() => new RunLengthLog<Shifted>(disk));
        using (var second = new RunLengthLog<Extended>(disk))
        {
            second.Add(new Extended(Renamed.Paused));
            Assert.Equal([Renamed.Stopped, Renamed.Paused], second.Snapshot().Select(machine => machine.State!.Value));
        }

        Assert.Throws<InvalidDataException>(() => new RunLengthLogReader<Shifted>(disk));
    }

    [Fact]
    public void The_names_of_a_large_enum_do_not_raise_the_least_cap()
    {
        var disk = new SimulatedFolder();
        disk.OnStep = () => Assert.InRange(disk.Size, 0, 1 << 18);
        using var log = new RunLengthLog<(System.Net.HttpStatusCode, ConsoleKey, long)>(disk, 1 << 18);
        log.AddRange(UnattendedLogTests.Noise(0, 60_000).Select(value => (System.Net.HttpStatusCode.OK, ConsoleKey.A, value)));
        Assert.InRange(log.Length, 10_000, 30_000);
    }

    [RunLengthRecord]
    private partial record struct Machine(First State);

    [RunLengthRecord]
    private partial record struct Shifted(Inserted State);

    [RunLengthRecord]
    private partial record struct Extended(Renamed? State);
}
