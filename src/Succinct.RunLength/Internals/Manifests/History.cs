using Succinct.Internals.Serialization;

namespace Succinct.RunLength.Internals.Manifests;

/// <summary>The elements that one opening of a log appended: from a position up to the next epoch.</summary>
internal readonly record struct Epoch(long Start, uint Id);

/// <summary>The epochs of a log, in order. Immutable.</summary>
/// <remarks>
/// Each id is random. So two copies of a log that have the same epoch at a position have the same elements up to there.
/// </remarks>
internal sealed class History
{
    private readonly Epoch[] _epochs;

    private History(Epoch[] epochs)
    {
        _epochs = epochs;
        var writer = new FrameWriter();
        Write(writer);
        SizeInBytes = writer.Length;
    }

    public int SizeInBytes { get; }

    public static uint NewId() => (uint)Random.Shared.NextInt64(1, 1L << 32);

    /// <summary>One epoch that has all elements.</summary>
    public static History Of(uint id) => new([new Epoch(0, id)]);

    public static History Read(FrameReader frame)
    {
        List<Epoch> epochs = [];
        long start = 0;
        while (!frame.Rest.IsEmpty)
        {
            start += frame.ReadNumber(0, long.MaxValue - start, "the start of an epoch");
            epochs.Add(new Epoch(start, BitConverter.ToUInt32(frame.ReadBytes(sizeof(uint)))));
        }

        return new History([.. epochs]);
    }

    public void Write(FrameWriter writer)
    {
        long start = 0;
        foreach (Epoch epoch in _epochs)
        {
            writer.WriteNumber(epoch.Start - start);
            writer.WriteBytes(BitConverter.GetBytes(epoch.Id));
            start = epoch.Start;
        }
    }

    /// <summary>The epoch of the element before a position, or null if there is none or it has been forgotten.</summary>
    public uint? IdBefore(long position) =>
        Array.FindLastIndex(_epochs, epoch => epoch.Start < position) is >= 0 and int found ? _epochs[found].Id : null;

    /// <summary>This history up to a position, and a new epoch from there on.</summary>
    public History Branch(long position) => new([.. _epochs.Where(epoch => epoch.Start < position), new(position, NewId())]);

    /// <summary>Forgets the epochs that no position from a log's first on needs, and the oldest beyond a count.</summary>
    public History Since(long start, int mostEpochs)
    {
        int first = Math.Max(Array.FindLastIndex(_epochs, epoch => epoch.Start < start), _epochs.Length - mostEpochs);
        return first > 0 ? new History(_epochs[first..]) : this;
    }
}
